/// msr/exact: branch and price over balls. Parameter: heuristic_effort.
#include "clustering/components.hpp"
#include "geometry/domain.hpp"
#include "msr/exact/first_order/first_order_node.hpp"
#include "msr/exact/first_order/radial_start.hpp"
#include "msr/exact/line_bound.hpp"
#include "msr/exact/node_solver.hpp"
#include "msr/exact/rounder.hpp"
#include "msr/exact/tuning.hpp"
#include "msr/free/free_search.hpp"
#include "msr/sites/radii.hpp"
#include "msr/solvers.hpp"
#include "msr/thesis/graphs/no_singletons.hpp"
#include "search/cost_grid.hpp"
#include "search/portfolio.hpp"
#include "search/tree.hpp"

namespace circa::msr {
namespace {

/// Starts from the best cover, the points that shaped it, and an even sample.
Node root_node(const SearchData& data, const Incumbent& incumbent, std::vector<Index> witnesses) {
    if (std::optional<Estimate> radial = radial_start(data, incumbent.value())) {
        return {.estimate = std::make_shared<const Estimate>(std::move(*radial))};
    }
    for (const auto* cell : data.tree.parts(master_tuning.most_first_rows.cap(
             master_tuning.first_rows_per_ball * size_of(incumbent.value())))) {
        witnesses.push_back(cell->pivot);
    }
    std::ranges::sort(witnesses);
    witnesses.erase(std::ranges::unique(witnesses).begin(), witnesses.end());
    WarmStart start{.witnesses = witnesses, .balls = incumbent.value()};
    for (const Index witness : witnesses) {
        start.balls.push_back({witness, 0});
    }
    return {.start = std::make_shared<const WarmStart>(std::move(start))};
}

void branch_and_price(const ClusteringInstance& instance, Context& context) {
    const std::optional<Solution> first = engines::submit_first_solution(instance, context);
    if (!first) {
        return;
    }
    context.state_bound(0);
    if (context.should_stop()) {
        return;
    }
    std::atomic<bool> ended = false;
    const SearchData data(instance, context.until(ended));
    Incumbent incumbent(data, balls_of(data.instance.metric, *first));
    LocalSearch search(data, incumbent, context.seed());
    search.seed();
    if (context.should_stop()) {
        return;
    }

    const engines::CostGrid grid(instance);
    // Pricing ignores the balls that cost more than the best cover, so its bounds stop there.
    const auto report = [&](double bound) {
        context.state_bound(std::min(grid.round_up(bound), incumbent.cost()));
    };
    report(line_bound(data));
    Rounder rounder(data, incumbent, search);
    std::atomic<bool> mostly_prices = false;
    std::atomic<bool> is_long = false;
    const auto expand = [&](const Node& node, const engines::Raise& raise,
                            const engines::Turn& turn) {
        if (node.bound >= grid.cutoff(incumbent.cost()) || incumbent.cost() == 0) {
            return std::vector<Node>{};
        }
        const Listener listener = [&](double bound, const WeightedBalls& support,
                                      double pricing_work, double serial_work) {
            raise(bound);
            rounder.hear(support);
            mostly_prices = pricing_work > serial_work;
            engines::count_work(pricing_work);
            is_long = turn.search_work + turn.clock.elapsed() > ending_tuning.work_for_last_digits;
            turn.give_way();
        };
        if (node.estimate && node.branches.empty() && instance.power > 1) {
            rounder.hear(node.estimate);
        }
        return node.estimate ? solve_by_first_order(data, incumbent, node, listener)
                             : NodeSolver(data, incumbent, node, listener).run();
    };
    engines::Tree<Node> tree(root_node(data, incumbent, search.critical_points()),
                             engines::NodeOrder::best_first, report);
    engines::Worker proof = tree.worker(expand);
    proof.spreads = [&] { return mostly_prices || tree.is_narrow(); };
    const auto gap = [&] {
        const double negligible = is_long ? ending_tuning.negligible_gap * incumbent.cost() : 0;
        return tree.is_exhausted() ? 0 : grid.cutoff(incumbent.cost()) - negligible - tree.bound();
    };
    engines::run_portfolio({proof, rounder.worker(engines::effort_in(context.arguments()))},
                           {gap, [&] { return context.should_stop(); }, context.seed(), &ended});
    report(tree.bound());
    context.log(std::to_string(tree.node_count()) + " nodes");
}

void solve_any_form(const Instance& instance, Context& context) {
    if (instance.clustering().sites) {
        engines::until_given_up(solve_on_sites)(instance, context);
    } else if (instance.extras().is_set("free-centers")) {
        solve_with_free_centers(instance, context);
    } else {
        branch_and_price(instance, context);
    }
}

void check_any_form(const ClusteringInstance& instance, const Arguments& arguments) {
    constexpr std::int64_t most_pairs = 100'000'000;  // 800 MB.
    if (std::int64_t{instance.site_count()} * instance.size() > most_pairs) {
        throw Refusal("it takes at most 100 million pairs of a site and a point");
    }
    check_singleton_rule(instance, arguments);
}

}  // namespace

Solver exact_solver() {
    return {
        .name = "exact",
        .problem = Problem::msr,
        .summary =
            "Proves the optimum by branch and price; has a solution and a bound at all times",
        .source =
            "The cover program of Charikar and Panigrahy 2001 (Behsaz 2012, section 2.1.2), with "
            "rows and columns generated",
        .guarantee =
            "Optimal if it finishes, and a proved lower bound if not, on any distances. With "
            "--free-centers it is a local search with a bound",
        .requirements = "None",
        .practical_size =
            "Proofs on 100,000 points and more; with --power 2 on evenly spread points, "
            "proofs for 1000 points and k = 15, and a gap of 2% to 8% for k from 20 to 100",
        .options = engines::cost_options | option::no_singletons,
        .parameters = {engines::effort_parameter()},
        .check = check_any_form,
        .solve = solve_any_form,
        .honours = {"facilities", "free-centers"}};
}

}  // namespace circa::msr
