#include "io/roads/contraction.hpp"

#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

#include <numeric>

namespace circa::host {
namespace {

using Link = Hierarchy::Link;

struct ContractionTuning {
    /// A search for a witness gives up after so many vertices. That only adds a needless shortcut.
    static constexpr int most_settled = 60;
    /// The nanoseconds that a later search spends on each vertex and each link of the core.
    static constexpr double search_per_vertex = 45;
    static constexpr double search_per_link = 1.2;
    /// Those of contracting: for each vertex that a witness search settles, and each link that is
    /// scanned or changed.
    static constexpr double work_per_settled = 40;
    static constexpr double work_per_link = 2;
    /// One poor round may be followed by better ones.
    static constexpr int poor_rounds = 3;
};

struct Shortcut {
    Index from;
    Index to;
    double length;
};

/// Finds the shortcuts that keep all distances once a vertex is gone. One object serves one thread.
class WitnessSearch {
public:
    /// `ranks` is above 0 for the vertices that go in this round, and gives their order.
    WitnessSearch(const Hierarchy& graph, const std::vector<Index>& ranks)
        : links_(graph.links), ranks_(ranks), distances_(ranks.size(), infinity) {}

    double work = 0;

    /// In a `symmetric` graph it lists each pair only once.
    std::vector<Shortcut> shortcuts_around(Index vertex, bool symmetric) {
        std::vector<Shortcut> needed;
        const std::span<const Link> own = links_[vertex];
        for (std::size_t i = 0; i < own.size(); ++i) {
            open_.clear();
            for (std::size_t j = symmetric ? i : 0; j < own.size(); ++j) {
                if (const double length = own[i].in + own[j].out; j != i && length < infinity) {
                    open_.push_back({own[i].other, own[j].other, length});
                }
            }
            // In a chain, a needless shortcut is still one link for two.
            if (own.size() > 2 && !open_.empty()) {
                drop_witnessed(vertex);
            }
            needed.insert(needed.end(), open_.begin(), open_.end());
        }
        return needed;
    }

private:
    using Entry = std::pair<double, Index>;

    /// A path through a vertex that goes earlier in this round is a witness only if it is shorter,
    /// or the two might rely on each other.
    void drop_witnessed(Index skipped) {
        double longest = std::ranges::max(open_, {}, &Shortcut::length).length;
        const double margin = 1e-12 * longest + std::numeric_limits<double>::min();
        reach(open_[0].from, 0);
        for (int settled = 0; !heap_.empty() && settled < ContractionTuning::most_settled;) {
            std::ranges::pop_heap(heap_, std::greater());
            auto [distance, vertex] = heap_.back();
            heap_.pop_back();
            if (distance > longest) {
                break;
            }
            if (distance > distances_[vertex]) {
                continue;
            }
            ++settled;
            distance += ranks_[vertex] > 0 && ranks_[vertex] < ranks_[skipped] ? margin : 0;
            for (const Link& link : links_[vertex]) {
                if (const double longer = distance + link.out;
                    longer <= longest && longer < distances_[link.other] && link.other != skipped) {
                    reach(link.other, longer);
                }
            }
            work += ContractionTuning::work_per_settled +
                    ContractionTuning::work_per_link * size_of(links_[vertex]);
            if (std::erase_if(open_, [&](const Shortcut& each) {
                    return distances_[each.to] <= each.length;
                }) > 0) {
                longest =
                    open_.empty() ? -1 : std::ranges::max(open_, {}, &Shortcut::length).length;
            }
        }
        heap_.clear();
        std::ranges::for_each(touched_, [&](Index vertex) { distances_[vertex] = infinity; });
        touched_.clear();
    }

    void reach(Index vertex, double distance) {
        touched_.push_back(vertex);
        distances_[vertex] = distance;
        heap_.emplace_back(distance, vertex);
        std::ranges::push_heap(heap_, std::greater());
    }

    const std::vector<std::vector<Link>>& links_;
    const std::vector<Index>& ranks_;
    std::vector<double> distances_;
    std::vector<Index> touched_;
    std::vector<Entry> heap_;
    std::vector<Shortcut> open_;  ///< Those from one neighbour that have no witness yet.
};

/// Each round contracts, at once, the vertices that have fewer links than all of their neighbours.
class Contraction {
public:
    explicit Contraction(const RoadGraph& graph)
        : core_(graph.vertex_count),
          ranks_(core_.size()),
          keys_(core_.size()),
          depths_(core_.size()),
          symmetric_(std::ranges::all_of(
              graph.roads, [](const Road& road) { return road.forward == road.backward; })) {
        std::iota(core_.begin(), core_.end(), 0);
        hierarchy_.links.resize(core_.size());
        for (const Road& road : graph.roads) {
            if (road.from != road.to) {
                join(road.from, {road.to, road.forward, road.backward});
            }
        }
        std::ranges::for_each(core_, [&](Index vertex) { update_key(vertex); });
    }

    Index core_size() const { return size_of(core_); }
    double search_work() const {
        return ContractionTuning::search_per_vertex * core_size() +
               ContractionTuning::search_per_link * link_count_;
    }
    Hierarchy result() && { return std::move(hierarchy_); }

    /// Returns its work.
    double run_round() {
        const std::vector<Index> chosen = choose();
        std::vector<std::vector<Shortcut>> shortcuts(chosen.size());
        tbb::parallel_for(0, size_of(chosen), [&](Index i) {
            shortcuts[i] = searches_.local().shortcuts_around(chosen[i], symmetric_);
        });
        double work = ContractionTuning::work_per_link * link_count_;
        std::ranges::for_each(
            searches_, [&](WitnessSearch& search) { work += std::exchange(search.work, 0); });
        for (Index i = 0; i < size_of(chosen); ++i) {
            remove(chosen[i], shortcuts[i]);
        }
        std::erase_if(core_, [&](Index vertex) { return std::exchange(ranks_[vertex], 0) > 0; });
        return work;
    }

private:
    void join(Index from, const Link& link) {
        const auto add = [&](Index owner, const Link& added) {
            std::vector<Link>& own = hierarchy_.links[owner];
            if (const auto known = std::ranges::find(own, added.other, &Link::other);
                known != own.end()) {
                *known = {added.other, std::min(known->out, added.out),
                          std::min(known->in, added.in)};
            } else {
                own.push_back(added);
                ++link_count_;
            }
        };
        add(from, link);
        add(link.other, {from, link.in, link.out});
    }

    /// The depth spreads the contraction evenly, and a hash breaks the ties.
    void update_key(Index vertex) {
        constexpr std::uint32_t golden_ratio = 0x9e3779b1;
        const std::uint64_t priority = 2 * hierarchy_.links[vertex].size() + depths_[vertex];
        keys_[vertex] = priority << 32U | static_cast<std::uint32_t>(
                                              golden_ratio * static_cast<std::uint32_t>(vertex));
    }

    std::vector<Index> choose() {
        tbb::parallel_for(0, core_size(), [&](Index i) {
            const Index vertex = core_[i];
            ranks_[vertex] = std::ranges::all_of(hierarchy_.links[vertex],
                                                 [&](const Link& link) {
                                                     return keys_[vertex] < keys_[link.other];
                                                 })
                                 ? i + 1
                                 : 0;
        });
        std::vector<Index> chosen;
        std::ranges::copy_if(core_, std::back_inserter(chosen),
                             [&](Index vertex) { return ranks_[vertex] > 0; });
        return chosen;
    }

    void remove(Index vertex, const std::vector<Shortcut>& shortcuts) {
        const std::vector<Link>& own = hierarchy_.links[vertex];
        hierarchy_.order.push_back(vertex);
        link_count_ -= 2.0 * size_of(own);
        for (const Link& link : own) {
            std::vector<Link>& theirs = hierarchy_.links[link.other];
            *std::ranges::find(theirs, vertex, &Link::other) = theirs.back();
            theirs.pop_back();
        }
        for (const auto& [from, to, length] : shortcuts) {
            join(from, {to, length, symmetric_ ? length : infinity});
        }
        for (const Link& link : own) {
            depths_[link.other] = std::max(depths_[link.other], depths_[vertex] + 1);
            update_key(link.other);
        }
    }

    Hierarchy hierarchy_;
    std::vector<Index> core_;
    std::vector<Index> ranks_;
    std::vector<std::uint64_t> keys_;
    std::vector<Index> depths_;
    bool symmetric_;
    double link_count_ = 0;  ///< In the core.
    tbb::enumerable_thread_specific<WitnessSearch> searches_{
        [this] { return WitnessSearch(hierarchy_, ranks_); }};
};

}  // namespace

Hierarchy contract(const RoadGraph& graph, double searches, const ReadWatch& watch) {
    Contraction contraction(graph);
    for (int poor = 0; poor < ContractionTuning::poor_rounds && contraction.core_size() > 0;) {
        watch("preparing the roads", 1 - 1.0 * contraction.core_size() / graph.vertex_count);
        const double before = contraction.search_work();
        const double work = contraction.run_round();
        poor = work > searches * (before - contraction.search_work()) ? poor + 1 : 0;
    }
    return std::move(contraction).result();
}

}  // namespace circa::host
