#include "support/brute_force.hpp"

#include <bit>

namespace circa::test {
namespace {

double extent_of(Problem problem, const std::vector<std::vector<double>>& distance,
                 unsigned members) {
    double radius = infinity;
    double diameter = 0;
    for (unsigned from = members; from != 0; from &= from - 1) {
        double farthest = 0;
        for (unsigned to = members; to != 0; to &= to - 1) {
            farthest = std::max(farthest, distance[std::countr_zero(from)][std::countr_zero(to)]);
        }
        radius = std::min(radius, farthest);
        diameter = std::max(diameter, farthest);
    }
    return problem == Problem::msr ? radius : diameter;
}

}  // namespace

double brute_force(Problem problem, const ClusteringInstance& instance) {
    std::vector<std::vector<double>> distance(instance.size());
    for (Index point = 0; point < instance.size(); ++point) {
        distance[point] = instance.metric.row(point);
    }
    const unsigned sets = 1U << static_cast<unsigned>(instance.size());
    std::vector<double> one_cluster(sets, infinity);
    for (unsigned set = 1; set < sets; ++set) {
        if (!instance.no_singletons || !std::has_single_bit(set)) {
            one_cluster[set] =
                instance.opening_cost + std::pow(extent_of(problem, distance, set), instance.power);
        }
    }
    std::vector<double> best(sets, infinity);
    best[0] = 0;
    for (Index clusters = 0; clusters < instance.k; ++clusters) {
        for (unsigned set = sets - 1; set > 0; --set) {
            for (unsigned part = set; part > 0; part = (part - 1) & set) {
                best[set] = std::min(best[set], best[set ^ part] + one_cluster[part]);
            }
        }
    }
    double optimum = infinity;
    for (unsigned set = 0; set < sets; ++set) {
        if (std::popcount(set) + instance.outliers >= instance.size()) {
            optimum = std::min(optimum, best[set]);
        }
    }
    return optimum;
}

}  // namespace circa::test
