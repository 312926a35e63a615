#include "io/roads/many_paths.hpp"

#include "io/roads/contraction.hpp"
#include "io/roads/routes.hpp"

#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <array>
#include <ranges>

namespace circa::host {
namespace {

using TakePaths = std::function<void(const FoundPaths&)>;

/// Contracting takes at least as long as so many searches of the whole graph.
constexpr double searches_worth_contracting = 12;

/// The results of one source, while they are collected.
struct PathList {
    std::vector<Index> targets{};
    std::vector<double> distances{};

    void add(Index target, double distance) {
        targets.push_back(target);
        distances.push_back(distance);
    }

    void pass_on(Index source, const TakePaths& take) {
        take({source, targets, distances});
        targets.clear();
        distances.clear();
    }
};

/// Calls body(0), ..., body(count - 1) in parallel, and the watch in between.
void in_watched_batches(Index count, const std::function<void(Index)>& body,
                        const ReadWatch& watch) {
    const Index batch = std::max(8 * tbb::this_task_arena::max_concurrency(), count / 200);
    for (Index first = 0; first < count; first += batch) {
        watch("finding the shortest paths", 1.0 * first / count);
        tbb::parallel_for(first, std::min(count, first + batch), body);
    }
}

void renumber_locally(RoadGraph& graph, std::vector<Index>& sources, std::vector<Index>& targets) {
    const std::vector<Index> numbers = Routes(graph, true).local_numbers();
    for (Road& road : graph.roads) {
        road.from = numbers[road.from];
        road.to = numbers[road.to];
    }
    for (std::vector<Index>* places : {&sources, &targets}) {
        std::ranges::for_each(*places, [&](Index& vertex) { vertex = numbers[vertex]; });
    }
}

/// The share of the graph that a search sees, from a sample.
double share_searched(const Routes& routes, std::span<const Index> sources,
                      std::span<const Index> targets, double limit) {
    constexpr Index sample = 3;
    Routes::Search search(routes, targets);
    double seen = 0;
    for (Index i = 0; i < sample && limit < infinity; ++i) {
        search.run(sources[sources.size() * i / sample], limit);
        seen += search.effort();
    }
    return limit < infinity ? seen / sample / routes.size() : 1;
}

void search_from_each(const Routes& routes, std::span<const Index> sources,
                      std::span<const Index> targets, double limit, const TakePaths& take,
                      const ReadWatch& watch) {
    // The targets at each vertex, as a linked list.
    std::vector<Index> first(routes.size(), -1);
    std::vector<Index> next(targets.size());
    for (Index target = 0; target < size_of(next); ++target) {
        next[target] = std::exchange(first[targets[target]], target);
    }
    tbb::enumerable_thread_specific<Routes::Search> searches(
        [&] { return Routes::Search(routes, targets); });
    in_watched_batches(
        size_of(sources),
        [&](Index source) {
            Routes::Search& search = searches.local();
            PathList found;
            for (const Index vertex : search.run(sources[source], limit)) {
                for (Index target = first[vertex]; target >= 0; target = next[target]) {
                    found.add(target, search.distance(vertex));
                }
            }
            found.pass_on(source, take);
        },
        watch);
}

/// Restricted PHAST (Delling, Goldberg and Werneck 2011). A search climbs from the source and
/// covers the core. One sweep then descends through the vertices above the targets, for several
/// sources at once.
class Sweeps {
public:
    static constexpr Index lanes = 8;  // Their distances fill a cache line.

    Sweeps(const Hierarchy& hierarchy, std::span<const Index> targets)
        : places_(hierarchy.links.size(), -1), upward_(upward_graph(hierarchy)) {
        std::vector<bool> is_needed(places_.size());
        std::ranges::for_each(targets, [&](Index vertex) { is_needed[vertex] = true; });
        std::vector<bool> is_core(places_.size(), true);
        for (const Index vertex : hierarchy.order) {
            is_core[vertex] = false;
            for (const Hierarchy::Link& link : hierarchy.links[vertex]) {
                is_needed[link.other] =
                    is_needed[link.other] || (is_needed[vertex] && link.in < infinity);
            }
        }
        for (Index vertex = 0; vertex < size_of(places_); ++vertex) {
            if (is_core[vertex] && is_needed[vertex]) {
                add_to_sweep(vertex, {});
            }
        }
        for (const Index vertex : hierarchy.order | std::views::reverse) {
            if (is_needed[vertex]) {
                add_to_sweep(vertex, hierarchy.links[vertex]);
            }
        }
        std::ranges::transform(targets, std::back_inserter(targets_),
                               [&](Index vertex) { return places_[vertex]; });
    }

    /// One thread's memory.
    struct State {
        Routes::Search search;
        std::vector<std::array<double, lanes>> distances{};
    };

    State new_state() const { return {Routes::Search(upward_, swept_)}; }

    /// For the sources from `first` on.
    void run(State& state, std::span<const Index> sources, Index first, double limit,
             const TakePaths& take) const {
        const Index count = std::min(lanes, size_of(sources) - first);
        std::array<double, lanes> unreached{};
        unreached.fill(infinity);
        state.distances.assign(swept_.size(), unreached);
        for (Index lane = 0; lane < count; ++lane) {
            for (const Index vertex : state.search.run(sources[first + lane], limit)) {
                state.distances[places_[vertex]][lane] = state.search.distance(vertex);
            }
        }
        for (std::size_t place = 0; place < swept_.size(); ++place) {
            std::array<double, lanes> best = state.distances[place];
            for (std::size_t arc = starts_[place]; arc < starts_[place + 1]; ++arc) {
                const std::array<double, lanes>& above = state.distances[arcs_[arc].end];
                for (Index lane = 0; lane < lanes; ++lane) {
                    best[lane] = std::min(best[lane], above[lane] + arcs_[arc].length);
                }
            }
            state.distances[place] = best;
        }
        std::array<PathList, lanes> found;
        for (Index target = 0; target < size_of(targets_); ++target) {
            for (Index lane = 0; lane < count; ++lane) {
                if (const double distance = state.distances[targets_[target]][lane];
                    distance <= limit && distance < infinity) {
                    found[lane].add(target, distance);
                }
            }
        }
        for (Index lane = 0; lane < count; ++lane) {
            found[lane].pass_on(first + lane, take);
        }
    }

private:
    static Routes upward_graph(const Hierarchy& hierarchy) {
        RoadGraph graph{size_of(hierarchy.links)};
        for (Index vertex = 0; vertex < graph.vertex_count; ++vertex) {
            for (const Hierarchy::Link& link : hierarchy.links[vertex]) {
                graph.roads.push_back({vertex, link.other, link.out, infinity});
            }
        }
        return Routes(graph);
    }

    void add_to_sweep(Index vertex, std::span<const Hierarchy::Link> links) {
        places_[vertex] = size_of(swept_);
        swept_.push_back(vertex);
        for (const Hierarchy::Link& link : links) {
            if (link.in < infinity) {
                arcs_.push_back({places_[link.other], link.in});
            }
        }
        starts_.push_back(arcs_.size());
    }

    std::vector<Index> places_;  ///< Of each vertex in the sweep, or -1.
    Routes upward_;
    std::vector<Index> swept_;
    std::vector<std::size_t> starts_{0};
    std::vector<Routes::Arc> arcs_;  ///< From above, by places in the sweep.
    std::vector<Index> targets_;     ///< Their places.
};

}  // namespace

void find_paths(RoadGraph graph, std::vector<Index> sources, std::vector<Index> targets,
                double limit, const TakePaths& take, const ReadWatch& watch) {
    if (sources.empty() || targets.empty()) {
        return;
    }
    renumber_locally(graph, sources, targets);
    double searches = 0;
    {
        const Routes routes(graph);
        const double share = share_searched(routes, sources, targets, limit);
        searches = share * size_of(sources);
        // A sweep visits every target, and takes about as long for ten as a search for one vertex.
        constexpr double targets_per_vertex = 10;
        if (searches < searches_worth_contracting ||
            targets_per_vertex * share * routes.size() < size_of(targets)) {
            search_from_each(routes, sources, targets, limit, take, watch);
            return;
        }
    }
    const Sweeps sweeps(contract(graph, searches, watch), targets);
    tbb::enumerable_thread_specific<Sweeps::State> states([&] { return sweeps.new_state(); });
    in_watched_batches((size_of(sources) + Sweeps::lanes - 1) / Sweeps::lanes,
                       [&](Index group) {
                           sweeps.run(states.local(), sources, group * Sweeps::lanes, limit, take);
                       },
                       watch);
}

}  // namespace circa::host
