/// Minimum sum of diameters (Behsaz 2012, section 2.1).
#include "problem.hpp"

#include "diameters.hpp"

namespace circa::msd {
namespace {

double sum_of_diameters(const ClusteringInstance& instance, const Solution& solution,
                        const SolutionReport& report) {
    return instance.total_cost(rules::reported_diameters(instance, solution, report));
}

}  // namespace

ProblemType problem() {
    return {.name = CIRCA_PROBLEM_MSD,
            .summary = "least sum of diameters",
            .shape = ProblemShape::points,
            .traits = problem_trait::roles_on_request,
            .shape_options = {"k", "power", "opening-cost", "outliers"},
            .evaluate = sum_of_diameters};
}

}  // namespace circa::msd
