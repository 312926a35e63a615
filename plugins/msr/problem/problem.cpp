/// Minimum sum of radii (Behsaz 2012, section 2.1). A radius runs from the centre to the members.
#include "problem.hpp"

#include <fmt/core.h>

namespace circa::msr {
namespace {

void check_options(const ClusteringInstance& instance) {
    if (!instance.no_singletons) {
        return;
    }
    if (instance.power != 1 || instance.outliers != 0) {
        throw Refusal(
            "--no-singletons cannot go with --power or --outliers: it relies on merging "
            "overlapping balls at no cost, and on covering every vertex");
    }
    if (const auto graph = instance.metric.graph(); !graph || !graph->unweighted()) {
        throw Refusal(
            "--no-singletons needs an unweighted graph: only there can overlapping balls "
            "be merged at no cost");
    }
}

double radius_of(const Metric& metric, Index center, const std::vector<Index>& members) {
    double radius = 0;
    if (members != std::vector{center}) {  // Spares a graph a search.
        for (const double distance : metric.distances(center, members)) {
            if (!(distance >= 0)) {
                throw Fault(fmt::format("the metric gives the distance {}", distance));
            }
            radius = std::max(radius, distance);
        }
    }
    return radius;
}

double sum_of_radii(const ClusteringInstance& instance, const Solution& solution,
                    const SolutionReport& report) {
    std::vector<double> radii;
    for (const std::vector<Index>& members : members_by_label(solution)) {
        const Index center = solution.centers[radii.size()];
        if (radii.emplace_back(radius_of(instance.metric, center, members)) == infinity) {
            report.broken_rule(
                fmt::format("the cluster around \"{}\" holds points that it cannot reach",
                            instance.id(center)));
        }
    }
    report.group_figure("radius", radii);
    return instance.total_cost(radii);
}

}  // namespace

ProblemType problem() {
    return {.name = CIRCA_PROBLEM_MSR,
            .summary = "least sum of radii",
            .shape = ProblemShape::points,
            .traits = problem_trait::centers | problem_trait::roles_on_request,
            .shape_options = {"k", "power", "opening-cost", "outliers", "no-singletons"},
            .check = check_options,
            .evaluate = sum_of_radii};
}

}  // namespace circa::msr
