/// cflp/exact: Lagrangian branch and bound on the sites, with a search for plans.
#include "capacitated/diagnosis.hpp"
#include "capacitated/first_sites.hpp"
#include "capacitated/model_builder.hpp"
#include "capacitated/tuning.hpp"
#include "capacitated/without_capacities.hpp"
#include "cflp/exact/neighbourhood_search.hpp"
#include "cflp/exact/tuning.hpp"
#include "cflp/solvers.hpp"
#include "geometry/domain.hpp"
#include "search/parallel.hpp"
#include "search/tree.hpp"

#include <climits>
#include <cmath>

namespace circa::cflp {
namespace {

double pair_count(const Task& task) {
    return 1.0 * task.client_count() * task.facility_count();
}

/// The user's plan that breaks a row, with each client at the site of its largest share.
std::optional<Solution> whole_draft(const Context& context) {
    std::optional<Solution> draft = context.draft();
    if (draft) {
        draft->shares.clear();
    }
    return draft;
}

/// A plan that the host has verified. `used` are its open sites.
SplitPlan verified_plan(const Task& task, std::span<const Index> used, const Solution& solution,
                        double cost) {
    SplitPlan plan{open_in(task.facilities, used, task.min_open), solution, cost};
    mark_plants(task, plan);
    return plan;
}

/// Every plan that splits no demand is a plan here too. If there is none, ucflp must not ask cflp
/// in turn.
void start_without_splits(const Instance& instance, Shared& shared) {
    const Task& task = shared.task;
    Reply reply;
    try {
        reply = shared.context.solve(
            "ucflp/local-search", {Problem::ucflp, instance.facility(), instance.extras()},
            {.settings = {"effort=0", "try_splits=false"},
             .time_limit = std::max(Tuning::whole_start_share * shared.context.seconds_left(),
                                    pair_count(task) / Tuning::pairs_per_start_second),
             .draft = whole_draft(shared.context)});
    } catch (const Refusal&) {
        return;  // That plugin is not installed.
    }
    if (reply.solved()) {
        std::vector<Index> used = reply.solution.assignment;
        std::erase(used, outlier);
        used.insert(used.end(), reply.solution.open.begin(), reply.solution.open.end());
        shared.best.submit(verified_plan(task, used, reply.solution, reply.objective));
    }
}

void find_first_plan(const Instance& instance, Shared& shared, Flows& flows) {
    const Task& task = shared.task;
    if (const std::optional<Solution> start = shared.context.start()) {
        std::vector<Index> used = start->open;
        std::ranges::for_each(start->shares,
                              [&](const Share& share) { used.push_back(share.facility); });
        shared.best.submit(verified_plan(task, used, *start, shared.context.best_cost()));
    }
    // Its repair is also the surest way to a plan that keeps the rows.
    if (Tuning::pairs_for_whole_start.is_passed_by(pair_count(task)) ||
        (!task.rows.empty() && !shared.best.best())) {
        start_without_splits(instance, shared);
    }
    if (!shared.best.best()) {
        std::vector<Index> opened = first_sites(task, shared.context);
        std::ranges::copy(task.optional_plants(), std::back_inserter(opened));
        shared.best.try_sites(opened, flows);
    }
}

/// If the model will be large, and its own first bound late.
void bound_early(const Instance& instance, const Task& task, const Context& context) {
    if (model_tuning.usual_arcs.is_passed_by(pair_count(task))) {
        std::vector<Index> sites = first_sites(task, context);
        std::erase(sites, task.outside);
        if (!sites.empty() &&
            model_tuning.usual_arcs.is_passed_by(arcs_needed(task, size_of(sites)))) {
            bound_without_capacities(instance, sites, context);
        }
    }
}

/// Cardinality branching about doubles the time of a short proof, and pays in a long one only from
/// the top of the tree. So a tree that splits on single sites comes first, and ends if it is slow.
enum class Splits : std::uint8_t { on_sites, also_on_counts };

/// Returns the bound.
double search_tree(const Root& root, Splits splits, Shared& shared, Random& random) {
    using engines::Turn;
    BestSites& best = shared.best;
    Experience experience(root.model);

    engines::PerLane<Brancher> branchers;
    engines::Tree<Node> tree(root.node, engines::NodeOrder::best_first,
                             [&](double bound) { best.state_bound(bound); });
    std::atomic<bool> is_slow = false;
    const engines::Worker proof = tree.worker([&](const Node& node, const engines::Raise& raise,
                                                  const Turn& turn) {
        const auto make = [&] {
            Brancher fresh(root.model, shared, experience, Random(turn.seed));
            if (splits == Splits::also_on_counts) {
                fresh.use_cardinalities();
            }
            return fresh;
        };
        if (splits == Splits::on_sites &&
            Tuning::Nodes::trial_work.is_passed_by(turn.search_work / engines::half_of_threads()) &&
            tree.bound() < std::lerp(root.node.bound, best.limit(), Tuning::Nodes::least_closed)) {
            is_slow = true;
        }
        return branchers.at(turn.lane, make).expand(node, raise);
    });

    engines::PerLane<NeighbourhoodSearch> searches;
    const engines::Worker improver{
        .run =
            [&](const Turn& turn) {
                const auto make = [&] {
                    return NeighbourhoodSearch(root, shared, experience, Random(turn.seed));
                };
                searches.at(turn.lane, make).take_step(turn.should_stop);
            },
        .width = [&] { return best.best() && root.model.client_count() > 0 ? INT_MAX : 0; },
        .progress = [&] { return -best.cost(); },
        .effort = Tuning::Neighbourhoods::effort,
        .waits_for = Tuning::Neighbourhoods::waits_for};

    engines::run_portfolio(
        {proof, improver},
        {[&] { return tree.is_exhausted() || is_slow ? 0 : best.limit() - tree.bound(); },
         [&] { return shared.context.should_stop(); }, random.bits()});
    return tree.bound();
}

void solve_task(const Instance& instance, const Task& task, const Context& context) {
    BestSites best(context, task.offset);
    Shared shared{task, context, best};
    Flows flows(task, context);
    Random random(context.seed());
    if (const std::optional<std::string> obstacle = supply_obstacle(task)) {
        context.state_infeasible(*obstacle);
        return;
    }
    context.state_bound(0);
    bound_early(instance, task, context);
    find_first_plan(instance, shared, flows);
    const std::shared_ptr<const std::vector<bool>> open = best.best();
    if (const auto obstacle = open ? std::nullopt : find_obstacle(task, context)) {
        context.state_infeasible(*obstacle);
        return;
    }
    const std::int64_t arcs =
        open ? arcs_needed(task, static_cast<Index>(std::count(
                                     open->begin(), open->begin() + task.facility_count(), true)))
             : INT64_MAX;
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
    double bound = root.node.bound;
    for (const Splits splits : {Splits::on_sites, Splits::also_on_counts}) {
        if (bound < best.limit() && !context.should_stop()) {
            bound = std::max(bound, search_tree(root, splits, shared, random));
        }
    }
    best.state_bound(bound);
    if (best.best() || bound < best.limit()) {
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
    } catch (const engines::GiveUp&) {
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
