#include "mine.hpp"

#include <tbb/parallel_for.h>

using circa::Index;

namespace {

/// Makes the point that is farthest from all centres the next one, until there are k.
circa::Solution spread_centers(const circa::ClusteringInstance& instance, Index center,
                               const circa::Context& context) {
    circa::Solution solution{std::vector<Index>(instance.size())};
    std::vector<double> nearest(instance.size(), circa::infinity);
    for (Index label = 0; label < instance.k && nearest[center] > 0; ++label) {
        const std::vector<double> row = instance.metric.row(center);
        for (Index point = 0; point < instance.size(); ++point) {
            if (row[point] < nearest[point]) {
                nearest[point] = row[point];
                solution.assignment[point] = label;
            }
        }
        solution.centers.push_back(center);
        center = static_cast<Index>(std::ranges::max_element(nearest) - nearest.begin());
        if (context.should_stop()) {
            break;
        }
    }
    return solution;
}

/// Moves each centre to the member that gives the least radius.
void recenter(const circa::Metric& metric, circa::Solution& solution,
              const circa::Context& context) {
    std::vector<std::vector<Index>> clusters(solution.centers.size());
    for (Index point = 0; point < metric.size(); ++point) {
        clusters[solution.assignment[point]].push_back(point);
    }
    std::vector<double> radii(clusters.size(), circa::infinity);
    for (Index point = 0; point < metric.size() && !context.should_stop(); ++point) {
        const Index label = solution.assignment[point];
        const double radius = std::ranges::max(metric.distances(point, clusters[label]));
        if (radius < radii[label]) {
            radii[label] = radius;
            solution.centers[label] = point;
        }
    }
}

void solve(const circa::ClusteringInstance& instance, circa::Context& context) {
    // The host verifies each solution, and keeps the cheapest.
    tbb::parallel_for(std::int64_t{0}, context.arguments().integer("starts"), [&](auto start) {
        if (start == 0 || !context.should_stop()) {
            circa::Random random(context.seed(), start);  // The same on any number of threads.
            circa::Solution solution =
                spread_centers(instance, random.below(instance.size()), context);
            recenter(instance.metric, solution, context);
            context.submit(solution);
        }
    });
}

void check(const circa::ClusteringInstance& instance, const circa::Arguments& /*arguments*/) {
    if (!instance.metric.connected()) {
        throw circa::Refusal("it needs finite distances");
    }
}

}  // namespace

circa::Solver farthest_first_solver() {
    return {.name = "farthest-first",
            .problem = circa::Problem::msr,
            .summary = "Spreads the centres as far apart as it can, from several starts",
            .source = "Gonzalez 1985",
            .guarantee = "None",
            .requirements = "Finite distances",
            .practical_size = "Tens of thousands of points",
            .options = circa::option::power,
            .parameters = {{.name = "starts",
                            .type = circa::ParameterType::integer,
                            .default_value = "16",
                            .minimum = 1,
                            .maximum = 1e6,
                            .help = "how many first centres to try"}},
            .check = check,
            .solve = solve};
}
