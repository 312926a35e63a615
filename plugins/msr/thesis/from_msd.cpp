/// msr/from-msd: a solution for the sum of diameters, with the best centres (Behsaz 2012,
/// Proposition 2.1.1). Parameter: msd.
#include "clustering/clusters.hpp"
#include "geometry/domain.hpp"
#include "geometry/true_metric.hpp"
#include "msr/ball.hpp"
#include "msr/solvers.hpp"

namespace circa::msr {
namespace {

void solve_from_diameters(const ClusteringInstance& instance, Context& context) {
    constexpr double time_share = 0.9;  // The rest is for the centres.
    const Reply diameters = context.solve(context.arguments().text("msd"), {Problem::msd, instance},
                                          {.time_limit = time_share * context.seconds_left()});
    // One way, a centre may reach points that cannot reach each other.
    if (diameters.status == Status::infeasible && instance.metric.symmetric()) {
        context.state_infeasible(diameters.reason);
    }
    if (!diameters.solved()) {
        return;
    }
    Solution solution{diameters.solution.assignment};
    for (const std::vector<Index>& members : engines::clusters_of(solution.assignment)) {
        solution.centers.push_back(
            smallest_ball(instance.metric, members, members[0], size_of(members), context).center);
    }
    const double cost = context.submit(solution);
    if (!engines::is_true_metric(instance.metric, context)) {
        return;
    }
    // No diameter is above twice the radius, and no radius above the diameter.
    const double doubling = std::pow(2 * (1 + CIRCA_TRIANGLE_TOLERANCE), instance.power);
    const double bound = diameters.lower_bound / doubling;
    context.state_bound(bound);
    const double promised = std::pow(2, instance.power) * diameters.guarantee.cost.value_or(1);
    // `optimal` allows a gap of 1e-6, which matters if the doubling is tight.
    const double factor = diameters.status == Status::optimal && bound > 0
                              ? std::max(promised, cost / bound)
                              : promised;
    if (factor < infinity && (diameters.guarantee.cost || diameters.status == Status::optimal)) {
        context.state_guarantee({.cost = factor});
    }
}

}  // namespace

Solver from_msd_solver() {
    return {.name = "from-msd",
            .problem = Problem::msr,
            .summary = "Takes the clusters of any solver for the sum of diameters",
            .source = "Behsaz 2012, Proposition 2.1.1",
            .guarantee =
                "In a true metric, 2^power times the factor of the solver that it calls, which is "
                "1 for a proved optimum",
            .requirements = "Those of the solver that it calls",
            .practical_size = "That of the solver that it calls",
            .options = engines::cost_options,
            .parameters = {{.name = "msd",
                            .type = ParameterType::solver,
                            .default_value = "msd/exact",
                            .help = "the solver for the sum of diameters"}},
            .solve = solve_from_diameters,
            .yields_name = true};
}

}  // namespace circa::msr
