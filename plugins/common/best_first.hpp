#pragma once

#include "common/threshold.hpp"

#include <tbb/task_arena.h>
#include <tbb/task_group.h>
#include <circa/context.hpp>

#include <functional>
#include <map>
#include <mutex>
#include <set>

namespace circa::common {

/// Parallel best-first branch and bound. It keeps the open nodes, and the one invariant that
/// matters: bound() is the least bound over all nodes that are open, in work or closed.
///
/// A Node has a `bound` and a method `bytes()`.
template <class Node>
class BestFirst {
public:
    /// Lets a node in work raise its bound.
    using Raise = std::function<void(double)>;

    /// Works on a node, on any thread, and returns its children. Without any, the node is closed
    /// at the last bound that it raised, whether or not that settles it.
    using Expand = std::function<std::vector<Node>(const Node&, const Raise&)>;

    /// `report` hears each new value of bound().
    BestFirst(const Context& context, Expand expand, std::function<void(double)> report)
        : context_(context), expand_(std::move(expand)), report_(std::move(report)) {}

    void start(Node root) { add(std::move(root)); }

    /// Returns when no node is left, the host asks for a stop, or `pause` says so. A paused search
    /// goes on with the next call.
    void run(std::function<bool()> pause = [] { return false; }) {
        pause_ = std::move(pause);
        std::unique_lock lock(mutex_);
        add_workers();
        lock.unlock();
        tasks_.wait();
    }

    /// Not while it runs.
    bool exhausted() const { return open_.empty(); }

    double bound() const {
        const std::scoped_lock lock(mutex_);
        return std::min(open_.empty() ? infinity : open_.begin()->first.first,
                        others_.empty() ? infinity : *others_.begin());
    }

    std::int64_t node_count() const { return count_; }

private:
    /// Beyond this the newest node goes first, which stops the growth.
    static constexpr Threshold most_bytes{"open_node_bytes", std::int64_t{256} * 1024 * 1024};

    using Key = std::pair<double, std::int64_t>;  ///< The bound; of equals, the newest.

    void add(Node node) {
        bytes_ += node.bytes();
        const Key key{node.bound, -++count_};
        if (most_bytes.is_passed_by(bytes_)) {
            newest_.push_back(key);
        }
        open_.emplace(key, std::move(node));
    }

    Node take() {
        auto entry = open_.extract(newest_.empty() ? open_.begin()->first : newest_.back());
        if (!newest_.empty()) {
            newest_.pop_back();
        }
        bytes_ -= entry.mapped().bytes();
        return std::move(entry.mapped());
    }

    void add_workers() {
        for (std::size_t spare = open_.size();
             spare > 0 && workers_ < tbb::this_task_arena::max_concurrency(); --spare) {
            ++workers_;
            tasks_.run([this] {
                std::unique_lock lock(mutex_);
                while (!open_.empty() && !context_.should_stop() && !pause_()) {
                    work_on_next(lock);
                }
                --workers_;
            });
        }
    }

    void work_on_next(std::unique_lock<std::recursive_mutex>& lock) {
        const Node node = take();
        auto place = others_.insert(node.bound);
        lock.unlock();
        std::vector<Node> children = expand_(node, [&](double raised) {
            const std::scoped_lock raising(mutex_);
            if (raised > *place) {
                others_.erase(place);
                place = others_.insert(raised);
                report_(bound());
            }
        });
        lock.lock();
        // Of the closed nodes only the least bound is kept.
        if (children.empty() && *place < least_closed_) {
            least_closed_ = *place;
        } else {
            others_.erase(place);
        }
        for (Node& child : children) {
            add(std::move(child));
        }
        if (open_.size() > 1) {
            add_workers();
        }
        report_(bound());
    }

    Context context_;
    Expand expand_;
    std::function<void(double)> report_;
    mutable std::recursive_mutex mutex_;
    std::map<Key, Node> open_;
    std::vector<Key> newest_;
    std::multiset<double> others_;  ///< The bounds of nodes in work, and of closed ones.
    double least_closed_ = infinity;
    std::function<bool()> pause_;
    int workers_ = 0;
    std::size_t bytes_ = 0;
    std::int64_t count_ = 0;
    tbb::task_group tasks_;
};

}  // namespace circa::common
