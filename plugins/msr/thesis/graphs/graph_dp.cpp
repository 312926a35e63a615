/// msr/graph-dp (Behsaz 2012, Theorem 2.2.1 and Corollary 2.3.1). Parameter: singletons.
#include "clustering/components.hpp"
#include "geometry/domain.hpp"
#include "msr/solvers.hpp"
#include "msr/thesis/graphs/ball_chains.hpp"
#include "msr/thesis/graphs/subgraph.hpp"

#include <set>

namespace circa::msr {
namespace {

constexpr Index largest_component = 5000;

std::vector<Index> given_singletons(const Arguments& arguments) {
    const std::span<const Index> given = arguments.points("singletons");
    const std::set<Index> distinct(given.begin(), given.end());
    return {distinct.begin(), distinct.end()};
}

/// Proposition 2.3.1: how many of the `spare` balls each component gets beyond its first.
std::vector<Index> share_balls(const std::vector<GraphCovers>& components, Index spare,
                               double opening_cost) {
    std::vector<double> best{0};  // By the number of spare balls used.
    std::vector<std::vector<std::uint16_t>> taken(components.size());
    for (std::size_t part = 0; part < components.size(); ++part) {
        const std::vector<GraphCover>& covers = components[part].by_count;
        if (covers.size() == 1) {
            continue;
        }
        std::vector<double> next(std::min(size_of(best) + size_of(covers) - 1, spare + 1),
                                 infinity);
        taken[part].resize(next.size());
        for (Index used = 0; used < size_of(best); ++used) {
            for (Index more = 0; more < std::min(size_of(covers), size_of(next) - used); ++more) {
                const double cost = best[used] + covers[more].radii + more * opening_cost;
                if (cost < next[used + more]) {
                    next[used + more] = cost;
                    taken[part][used + more] = static_cast<std::uint16_t>(more);
                }
            }
        }
        best = std::move(next);
    }
    std::vector<Index> shares(components.size());
    auto used = static_cast<Index>(std::ranges::min_element(best) - best.begin());
    for (std::size_t part = components.size(); part-- > 0;) {
        shares[part] = taken[part].empty() ? 0 : taken[part][used];
        used -= shares[part];
    }
    return shares;
}

void solve_graph_dp(const ClusteringInstance& instance, Context& context) {
    if (instance.no_singletons && !engines::submit_first_solution(instance, context)) {
        return;
    }
    const std::vector<Index> singletons = given_singletons(context.arguments());
    const std::vector<Component> components =
        components_without(unweighted_graph_of(instance), singletons);
    const Index spare = instance.k - size_of(singletons) - size_of(components);
    std::vector<GraphCovers> covers;
    covers.reserve(components.size());
    for (const Component& component : components) {
        covers.push_back(best_covers(component.graph(), spare + 1, context));
    }
    const std::vector<Index> shares = share_balls(covers, spare, instance.opening_cost);
    GraphSolution balls(instance.size(), singletons);
    for (std::size_t part = 0; part < components.size(); ++part) {
        balls.add(components[part], covers[part].by_count[shares[part]].balls);
    }
    const double cost = context.submit(balls.solution());
    // Nothing tells whether given singletons are those of an optimum.
    if (instance.no_singletons && std::ranges::all_of(covers, &GraphCovers::optimal)) {
        context.state_bound(cost);
    }
}

void check_graph_dp(const ClusteringInstance& instance, const Arguments& arguments) {
    const Graph graph = unweighted_graph_of(instance);
    const std::vector<Index> singletons = given_singletons(arguments);
    if (instance.no_singletons != singletons.empty()) {
        throw Refusal(singletons.empty()
                          ? "it needs --no-singletons, or the singletons by --set singletons=IDS"
                          : "--no-singletons contradicts the parameter singletons");
    }
    const std::vector<Component> components = components_without(graph, singletons);
    const Index needed = size_of(singletons) + size_of(components);
    if (!singletons.empty() && needed > instance.k) {
        throw Refusal("these singletons and the components that they leave need " +
                      std::to_string(needed) + " clusters, but k is " + std::to_string(instance.k));
    }
    if (std::ranges::any_of(
            components, [](const Component& part) { return part.size() > largest_component; })) {
        throw Refusal("it takes components of at most " + std::to_string(largest_component) +
                      " vertices");
    }
}

}  // namespace

Solver graph_dp_solver() {
    return {
        .name = "graph-dp",
        .problem = Problem::msr,
        .summary = "Exact in polynomial time on unweighted graphs without singletons",
        .source = "Behsaz 2012, Theorem 2.2.1, Algorithms 2.3.1 and 2.3.2, Corollary 2.3.1",
        .guarantee =
            "Optimal if it finishes. With the parameter singletons, optimal if they are those "
            "of an optimum with the fewest balls; a result then states no bound",
        .requirements =
            "An unweighted graph with components of at most 5000 vertices, and either "
            "--no-singletons or the parameter singletons",
        .practical_size = "A ring of 100 vertices in 12 s; a sparse random graph of 300 in 1 s",
        .options = option::no_singletons | option::opening_cost,
        .parameters = {{.name = "singletons",
                        .type = ParameterType::points,
                        .default_value = "",
                        .help = "vertices that are clusters by themselves, named as in the input"}},
        .check = check_graph_dp,
        .solve = solve_graph_dp};
}

}  // namespace circa::msr
