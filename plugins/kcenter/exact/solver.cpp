/// kcenter/exact: a search on the radius, with local search beside it.
#include "kcenter/exact/bisection.hpp"
#include "kcenter/exact/improver.hpp"
#include "kcenter/exact/traversal.hpp"
#include "kcenter/exact/under_rules.hpp"
#include "kcenter/solvers.hpp"
#include "search/threshold.hpp"

namespace circa::kcenter {
namespace {

struct ExactTuning {
    /// Up to this many clients for each site, most would become witnesses, so all are from the
    /// start.
    static constexpr Index few_clients_per_site = 64;
    static constexpr engines::Threshold most_first_witnesses{"first_witnesses", 20'000};
    /// Small instances have many optima. The bisection alone ends at the same one every time.
    static constexpr double work_before_improver = 5e7;
    static constexpr double improver_effort = 0.65;  ///< The bisection finds good sites too.
    /// Each improver keeps sets of clients for the sites. This many pairs in all bound their
    /// memory.
    static constexpr double improvers_pairs = 4e8;
};

engines::Worker improving_worker(Task& task, const std::vector<Index>& witnesses) {
    struct Lanes {
        engines::PerLane<Improver> improvers;
        std::atomic<bool> are_done = false;
    };
    const auto lanes = std::make_shared<Lanes>();
    const double pairs = 1.0 * size_of(task.clients) * task.costs.site_count();
    const auto count = static_cast<int>(1 + ExactTuning::improvers_pairs / (pairs + 1));
    return {.run =
                [&task, &witnesses, lanes](const engines::Turn& turn) {
                    Improver& improver = lanes->improvers.at(
                        turn.lane, [&] { return Improver(task, witnesses, Random(turn.seed)); });
                    if (!improver.run(turn)) {
                        lanes->are_done = true;
                    }
                },
            .width = [lanes, count] { return lanes->are_done ? 0 : count; },
            .progress = [&task] { return -task.best.cost(); },
            .effort = ExactTuning::improver_effort,
            .waits_for = ExactTuning::work_before_improver};
}

/// Returns false if no radius is enough.
bool close_gap(Task& task, std::uint64_t seed) {
    FirstPicks first = open_farthest_first(task, [&] { return task.best.should_stop(); });
    task.raise_bound(first.bound);
    if (first.bound == infinity) {
        return false;
    }
    std::vector<Index> witnesses = std::move(first.clients);
    if (size_of(task.clients) / ExactTuning::few_clients_per_site < task.most_sites &&
        !ExactTuning::most_first_witnesses.is_passed_by(size_of(task.clients))) {
        witnesses = task.clients;
    }
    Bisection bisection(task, witnesses, Random(seed));
    engines::run_portfolio({bisection.worker(), bisection.prover(Prover::linear_program),
                            bisection.prover(Prover::propagation), bisection.prover(Prover::cuts),
                            improving_worker(task, witnesses)},
                           {[&] { return bisection.is_infeasible() ? 0 : bisection.gap(); },
                            [&] { return task.best.should_stop(); }, seed});
    return !bisection.is_infeasible();
}

void solve_exactly(const Instance& instance, Context& context) {
    Task task(instance, context);
    const std::string obstacle = engines::plain_obstacle(
        task.costs, [&](Index client) { return !task.may_be_left_out(client); }, context);
    if (!obstacle.empty()) {
        context.state_infeasible(obstacle);
        return;
    }
    if (const std::optional<Solution> start = context.start()) {
        task.try_sites(engines::open_sites(task.costs, *start));
    }
    context.state_bound(0);
    const bool feasible = instance.extras().rows.empty()
                              ? close_gap(task, context.seed())
                              : close_gap_under_rules(task, instance, context);
    task.best.finish();
    if (!feasible) {
        context.state_infeasible(
            "no " + std::to_string(task.most_sites) + " of the sites can reach " +
            (task.outliers > 0 ? "enough of" : "all") + " the clients; raise -k");
    }
}

}  // namespace

Solver exact_solver() {
    return {
        .name = "exact",
        .problem = "kcenter",
        .summary = "Proves the optimum by covering a growing set of clients; anytime, with a bound",
        .source = "Contardo, Iori and Kramer 2019; local search after Zhang et al. 2020",
        .guarantee = "Optimal if it finishes; a lower bound at any time",
        .requirements = "None",
        .practical_size =
            "Proofs for a million points with k up to about 20, or a thousand with any k",
        .options = option::max_open | option::forbidden_pairs | option::required,
        .solve = solve_exactly,
        .honours = {"outliers", CIRCA_COLUMN_FIXED, CIRCA_SITE_ROWS}};
}

}  // namespace circa::kcenter
