/// msd/from-msr: a solution for the sum of radii, priced by its diameters (Behsaz 2012,
/// Proposition 2.1.1). Parameter: msr.
#include "clustering/components.hpp"
#include "geometry/domain.hpp"
#include "geometry/true_metric.hpp"
#include "msd/basics.hpp"
#include "msd/solvers.hpp"

#include <circa/metric_source.hpp>

namespace circa::msd {
namespace {

/// Leaves the host the time to verify the diameters, judged by that of all points.
double seconds_for_radii(const Metric& metric, const Context& context) {
    constexpr double margin = 2;
    if (context.seconds_left() == infinity) {
        return infinity;
    }
    // The trial ends after a fifth of the time, so the radii get at least half of the rest.
    const engines::SubmissionTimer timer(context, 2 * margin);
    farthest_pairs(metric, {MetricSource::first_points(metric.size())}, timer);
    const double reserve = margin * timer.seconds();
    const double left = context.seconds_left();
    return reserve < engines::SubmissionTimer::overtime || left == 0
               ? infinity
               : std::max(left / 2, left - reserve);
}

void solve_from_radii(const ClusteringInstance& given, Context& context) {
    const ClusteringInstance instance = symmetric_instance(given);
    const Reply radii = context.solve(context.arguments().text("msr"), {Problem::msr, instance},
                                      {.time_limit = seconds_for_radii(instance.metric, context)});
    if (radii.status == Status::infeasible) {
        context.state_infeasible(radii.reason);
    }
    if (!radii.solved()) {
        return;
    }
    const double cost = context.submit({radii.solution.assignment});
    engines::require_cost_in_range(cost);
    // No cluster's radius is above its diameter, on any distances.
    context.state_bound(radii.lower_bound);
    if ((radii.status == Status::optimal || radii.guarantee.cost) &&
        engines::is_true_metric(instance.metric, context)) {
        const double doubling = std::pow(2, instance.power);
        // `optimal` allows a gap of 1e-6, which matters if the doubling is tight.
        const double proved = radii.lower_bound > 0 ? cost / radii.lower_bound * (1 - 1e-9) : 1;
        const double factor = radii.status == Status::optimal
                                  ? std::max(doubling, proved)
                                  : doubling * radii.guarantee.cost.value_or(1);
        if (factor < infinity) {
            context.state_guarantee({.cost = factor});
        }
    }
}

}  // namespace

Solver from_msr_solver() {
    return {
        .name = "from-msr",
        .problem = Problem::msd,
        .summary = "Takes the clusters of any solver for the sum of radii",
        .source = "Doddi, Marathe, Ravi, Taylor and Widmayer 2000; Behsaz 2012, Proposition 2.1.1",
        .guarantee =
            "In a true metric, 2^power times the factor of the solver that it calls, which is 1 "
            "for a proved optimum",
        .requirements = "Those of the solver that it calls",
        .practical_size = "That of the solver that it calls",
        .options = engines::cost_options,
        .parameters = {{.name = "msr",
                        .type = ParameterType::solver,
                        .default_value = "msr/exact",
                        .help = "the solver for the sum of radii"}},
        .solve = solve_from_radii};
}

}  // namespace circa::msd
