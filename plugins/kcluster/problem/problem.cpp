/// The least largest diameter (Behsaz 2012, section 1.2.1).
#include "problem.hpp"

#include "diameters.hpp"

namespace circa::kcluster {

ProblemType problem() {
    return {.name = "kcluster",
            .summary = "least largest diameter",
            .shape = ProblemShape::points,
            .shape_options = {"k"},
            .evaluate = [](const ClusteringInstance& instance, const Solution& solution,
                           const SolutionReport& report) {
                const std::vector<double> diameters =
                    rules::reported_diameters(instance, solution, report);
                return diameters.empty() ? 0 : std::ranges::max(diameters);
            }};
}

}  // namespace circa::kcluster
