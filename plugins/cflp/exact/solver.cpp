/// cflp/exact: Lagrangian branch and bound on the sites, in turns with a search for plans.
#include "cflp/exact/region_search.hpp"
#include "cflp/exact/tuning.hpp"
#include "cflp/solvers.hpp"
#include "common/best_first.hpp"
#include "common/capacity/diagnosis.hpp"
#include "common/capacity/model_builder.hpp"
#include "common/capacity/tuning.hpp"
#include "common/domain.hpp"
#include "common/parallel.hpp"

#include <tbb/enumerable_thread_specific.h>

namespace circa::cflp {
namespace {

double pair_count(const Task& task) {
    return 1.0 * task.client_count() * task.facility_count();
}

/// Every plan that splits no demand is a plan here too. If there is none, ucflp must not ask cflp
/// in turn.
void start_without_splits(const Instance& instance, Shared& shared) {
    const Task& task = shared.task;
    Reply reply;
    try {
        reply = shared.context.solve(
            "ucflp/local-search", {Problem::ucflp, task.given, instance.extras()},
            {.settings = {"effort=0", "try_splits=false"},
             .time_limit = std::max(Tuning::whole_start_share * shared.context.seconds_left(),
                                    pair_count(task) / Tuning::pairs_per_start_second)});
    } catch (const Refusal&) {
        return;  // That plugin is not installed.
    }
    if (reply.solved()) {
        std::vector<Index> used = reply.solution.assignment;
        std::erase(used, outlier);
        shared.best.offer(
            {open_in(task.facilities, used, task.min_open), reply.solution, reply.objective});
    }
}

void find_first_plan(const Instance& instance, Shared& shared, Flows& flows) {
    const Task& task = shared.task;
    if (const std::optional<Solution> start = shared.context.start()) {
        std::vector<Index> used = start->open;
        std::ranges::for_each(start->shares,
                              [&](const Share& share) { used.push_back(share.facility); });
        shared.best.offer({open_in(task.facilities, used, 0), *start, shared.context.best_cost()});
    }
    if (Tuning::pairs_for_whole_start.is_passed_by(pair_count(task))) {
        start_without_splits(instance, shared);
    }
    if (!shared.best.open()) {
        shared.best.try_sites(first_sites(task, shared.context), flows);
    }
}

/// Returns the bound.
double search_tree(const Root& root, Shared& shared, Random& random) {
    using Turns = Tuning::Turns;
    const Context& context = shared.context;
    std::atomic<std::uint64_t> streams = 0;
    const auto stream = [&, seed = random.bits()] { return Random(seed, streams++); };
    tbb::enumerable_thread_specific<Brancher> branchers([&] {
        Brancher brancher(root.model, shared, stream());
        brancher.use_quotas();
        return brancher;
    });
    tbb::enumerable_thread_specific<RegionSearch> regions(
        [&] { return RegionSearch(root, shared, stream()); });
    common::BestFirst<Node> tree(
        context,
        [&](const Node& node, const auto& raise) {
            Brancher::Outcome outcome = branchers.local().expand(node);
            raise(outcome.bound);
            return std::move(outcome.children);
        },
        [&](double bound) { shared.best.state_bound(bound); });
    tree.start(root.node);
    const auto should_stop = [&] { return context.should_stop(); };
    double share = 1;
    for (double seconds = Turns::first; !should_stop(); seconds *= Turns::growth) {
        tree.run(common::time_slice(seconds, should_stop));
        if (tree.exhausted() || tree.bound() >= shared.best.limit()) {
            break;
        }
        const double before = shared.best.cost();
        const common::ShouldStop ended = common::time_slice(share * seconds, should_stop);
        common::for_each_index(tbb::this_task_arena::max_concurrency(),
                               [&](Index /*thread*/) { regions.local().run(ended); });
        share = shared.best.cost() < before
                    ? 1
                    : std::max(Turns::least_share, share * Turns::share_decay);
    }
    return tree.bound();
}

void solve_task(const Instance& instance, const Task& task, const Context& context) {
    BestSites best(context);
    Shared shared{task, context, best, common::PseudoCosts(task.facility_count())};
    Flows flows(task, context);
    Random random(context.seed());
    context.state_bound(0);
    find_first_plan(instance, shared, flows);
    const std::optional<std::vector<bool>> open = best.open();
    if (const auto obstacle = open ? std::nullopt : find_obstacle(task, context)) {
        context.state_infeasible(*obstacle);
        return;
    }
    const std::int64_t arcs =
        open ? arcs_needed(task, static_cast<Index>(std::ranges::count(*open, true))) : INT64_MAX;
    const std::optional<Model> model =
        context.should_stop() && open
            ? std::nullopt
            : build_model(
                  task, context,
                  {std::max(model_tuning.usual_arcs.value(), model_tuning.largest_arcs.cap(arcs))});
    if (!model) {
        return;
    }
    best.set_ceiling(model->ceiling());
    const Root root = solve_root(*model, shared, flows, random);
    const double bound =
        root.node.bound < best.limit() ? search_tree(root, shared, random) : root.node.bound;
    best.state_bound(bound);
    if (best.open() || bound < best.limit()) {
        return;
    }
    if (model->is_complete()) {
        context.state_infeasible(packing_obstacle(task));
    } else {
        context.warn(
            "it found no plan among each client's cheapest sites, and cannot hold all pairs");
    }
}

void solve_exactly(const Instance& instance, Context& context) {
    try {
        solve_task(instance, Task(instance, Demands::splittable), context);
    } catch (const common::GiveUp&) {
        return;  // A flow was stopped; all that is known has been stated.
    }
}

}  // namespace

Solver exact_solver() {
    return {
        .name = "exact",
        .problem = "cflp",
        .summary = "Lagrangian branch and bound on the sites; has a plan and a bound at all times",
        .source =
            "After Görtz and Klose 2012, with the volume algorithm of Barahona and Anbil 2000",
        .guarantee = "Optimal if it finishes, and a proved lower bound if not",
        .requirements = "None",
        .practical_size =
            "Proofs for about 300 clients and 300 sites, or 1000 and 100; a small gap on far more",
        .options = task_options,
        .solve = solve_exactly,
        .honours = task_extras(Demands::splittable)};
}

}  // namespace circa::cflp
