#pragma once

#include "search/portfolio.hpp"
#include "search/threshold.hpp"

#include <map>
#include <mutex>
#include <optional>
#include <set>

namespace circa::engines {

enum class NodeOrder : std::uint8_t {
    best_first,  ///< The bound rises soonest.
    depth_first  ///< Each lane goes on with its newest node, for which its state is still warm.
};

/// Lets a node in work raise its bound.
using Raise = std::function<void(double)>;

/// Branch and bound, on any number of threads. It keeps the open nodes, and the one invariant that
/// matters: bound() is the least bound over all nodes that are open, in work or closed.
///
/// A Node has a `bound` and a method `bytes()`.
template <class Node>
class Tree {
public:
    /// `report` hears the rises of bound(), on any thread and so not always in order.
    Tree(Node root, NodeOrder order, std::function<void(double)> report = {})
        : order_(order), report_(std::move(report)) {
        add(std::move(root), 0);
        note_bound();
    }

    /// Takes an open node, if there is one. expand(node, raise) returns its children, the most
    /// promising last. Without any, the node is closed at the last bound that it raised, whether or
    /// not that settles it.
    template <class Expand>
    bool expand_next(int lane, const Expand& expand) {
        std::unique_lock lock(mutex_);
        if (open_.empty()) {
            return false;
        }
        const Node node = take(lane);
        auto place = in_work_.insert(node.bound);
        lock.unlock();
        std::vector<Node> children = expand(node, Raise([&](double raised) {
                                                std::unique_lock raising(mutex_);
                                                if (raised > *place) {
                                                    in_work_.erase(place);
                                                    place = in_work_.insert(raised);
                                                    report(raising);
                                                }
                                            }));
        lock.lock();
        if (children.empty()) {
            least_closed_ = std::min(least_closed_, *place);
        }
        for (Node& child : children) {
            child.bound = std::max(child.bound, *place);
            add(std::move(child), lane);
        }
        in_work_.erase(place);
        report(lock);
        return true;
    }

    /// Expands nodes until the turn is over.
    template <class Expand>
    void grow(const Turn& turn, const Expand& expand) {
        while (expand_next(turn.lane, expand) && !turn.is_over()) {
        }
    }

    /// A worker that grows the tree by expand(node, raise, turn).
    template <class Expand>
    Worker worker(Expand expand) {
        return {.run =
                    [this, expand](const Turn& turn) {
                        grow(turn, [&](const Node& node, const Raise& raise) {
                            return expand(node, raise, turn);
                        });
                    },
                .width = [this] { return width(); },
                .progress = [this] { return bound(); },
                .spreads = [this] { return is_narrow(); }};
    }

    /// The nodes that are open or in work.
    int width() const { return width_; }
    /// Whether most threads have no node, and had better help within one.
    bool is_narrow() const { return 2 * width_ < thread_count(); }
    bool is_exhausted() const { return width_ == 0; }
    double bound() const { return bound_; }
    std::int64_t node_count() const { return count_; }

private:
    /// Beyond this the search goes depth first, which stops the growth.
    static constexpr Threshold most_bytes{"open_node_bytes", std::int64_t{256} * 1024 * 1024};

    using Key = std::pair<double, std::int64_t>;  ///< The bound; of equals, the newest.

    void add(Node node, int lane) {
        bytes_ += node.bytes();
        const Key key{node.bound, -++count_};
        if (order_ == NodeOrder::depth_first || most_bytes.is_passed_by(bytes_)) {
            newest_[lane].push_back(key);
        }
        open_.emplace(key, std::move(node));
    }

    /// The lane's newest node that no other has taken, or else the best: of equals the oldest if
    /// the order is depth first, since that has the largest subtree.
    Node take(int lane) {
        std::vector<Key>& own = newest_[lane];
        auto place = open_.end();
        for (; place == open_.end() && !own.empty(); own.pop_back()) {
            place = open_.find(own.back());
        }
        if (place == open_.end()) {
            place = order_ == NodeOrder::best_first
                        ? open_.begin()
                        : std::prev(open_.upper_bound({open_.begin()->first.first, 0}));
        }
        auto entry = open_.extract(place);
        bytes_ -= entry.mapped().bytes();
        return std::move(entry.mapped());
    }

    /// Returns whether the bound rose.
    bool note_bound() {
        const double least =
            std::min({open_.empty() ? infinity : open_.begin()->first.first,
                      in_work_.empty() ? infinity : *in_work_.begin(), least_closed_});
        const bool rose = least > bound_.exchange(least);
        width_ = size_of(open_) + size_of(in_work_);
        return rose;
    }

    void report(std::unique_lock<std::mutex>& lock) {
        const bool rose = note_bound();
        const double least = bound_;
        lock.unlock();
        if (rose && report_) {
            report_(least);
        }
    }

    NodeOrder order_;
    std::function<void(double)> report_;
    std::mutex mutex_;
    std::map<Key, Node> open_;
    std::map<int, std::vector<Key>> newest_;  ///< By lane.
    std::multiset<double> in_work_;
    double least_closed_ = infinity;
    std::size_t bytes_ = 0;
    std::atomic<std::int64_t> count_ = 0;
    std::atomic<double> bound_ = -infinity;
    std::atomic<int> width_ = 0;
};

}  // namespace circa::engines
