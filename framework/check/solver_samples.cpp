#include "check/solver_samples.hpp"

#include "check/brute_force.hpp"
#include "check/clustering_samples.hpp"

#include <fmt/core.h>

namespace circa::host {
namespace {

Input clustering_sample(Problem problem, Shape shape, const ClusteringInstance& instance) {
    constexpr std::array names{"points in the plane",  "points on a grid",
                               "points on a line",     "points in five dimensions",
                               "points on a sphere",   "rounded distances",
                               "non-metric distances", "asymmetric distances",
                               "an unweighted graph",  "a weighted graph"};
    return {{problem, instance},
            {},
            fmt::format("{}: {}", names.at(static_cast<std::size_t>(shape)), describe(instance))};
}

Input facility_sample(Sites sites) {
    const auto kept = std::make_shared<const Sites>(std::move(sites));
    return {Instance(kept->view()), kept,
            fmt::format("{} clients and {} sites{}", kept->demand.size(), kept->capacity.size(),
                        kept->places.empty() ? ", with a table of costs" : " in the plane")};
}

Sample small_clustering(Problem problem, std::uint64_t options, int seed) {
    Random random(seed);
    const bool no_singletons = (options & option::no_singletons) != 0;
    const Shape shape = no_singletons ? Shape::graph : all_shapes.at(seed % all_shapes.size());
    const Index size = 2 + random.below(8);
    const ClusteringInstance instance{
        .metric = random_metric(shape, size, random),
        .k = 1 + random.below(std::min(size, 4)),
        .power = (options & option::power) != 0 ? random.pick(std::array{2.0, 0.5, 3.0}) : 1,
        .opening_cost =
            (options & option::opening_cost) != 0 ? random.pick(std::array{1.0, 0.3, 20.0}) : 0,
        .outliers = (options & option::outliers) != 0 ? 1 + random.below(2) : 0,
        .no_singletons = no_singletons};
    return {clustering_sample(problem, shape, instance), brute_force(problem, instance)};
}

Sample degenerate_clustering(Problem problem, std::uint64_t options, int seed) {
    Random random(seed);
    const Index size = 1 + random.below(8);
    ClusteringInstance instance{.metric = degenerate_metric(size, random),
                                .k = 1 + random.below(std::min(size, 4))};
    if ((options & option::power) != 0) {
        instance.power = extreme_power(instance.metric, random);
    }
    if ((options & option::opening_cost) != 0) {
        instance.opening_cost = comparable_opening_cost(instance, random);
    }
    if ((options & option::outliers) != 0) {
        instance.outliers = 1 + random.below(std::min(size, 2));
    }
    return {{{problem, instance},
             {},
             "repeated points, far groups or odd units: " + describe(instance)},
            brute_force(problem, instance)};
}

Sample small_facilities(std::uint64_t options, int seed) {
    Random random(seed);
    const Index facilities = 2 + random.below(3);
    const Index clients = 1 + random.below(7);
    const bool forbids = (options & option::forbidden_pairs) != 0;
    Sites sites = seed % 4 == 3 ? random_sites(clients, facilities, random)
                                : random_plane_sites(clients, facilities,
                                                     std::array{0, 4, 6}.at(seed % 4), random);
    for (std::vector<double>& row : sites.costs) {
        std::ranges::replace(row, infinity, 100);
        if (forbids) {
            row[random.below(facilities)] = infinity;
        }
    }
    if (forbids) {
        sites.places.clear();
    }
    sites.required.assign(facilities, 0);
    sites.required[random.below(facilities)] = (options & option::required) != 0 ? 1 : 0;
    sites.max_open = facilities - ((options & option::max_open) != 0 ? 1 : 0);
    sites.overload = (options & option::overload) != 0 ? 1.25 : 1;
    const double optimum = brute_force(sites);
    return {facility_sample(std::move(sites)), optimum};
}

}  // namespace

std::uint64_t options_of(Problem problem) {
    if (problem == Problem::ucflp) {
        return option::max_open | option::forbidden_pairs | option::overload | option::required;
    }
    return option::power | option::opening_cost | option::outliers |
           (problem == Problem::msr ? option::no_singletons : 0);
}

Sample small_sample(Problem problem, std::uint64_t options, int seed) {
    if (problem == Problem::ucflp) {
        return small_facilities(options, seed);
    }
    // Three shares no factor with the number of shapes, so each of those keeps its turn.
    const bool degenerate = seed % 3 == 2 && (options & option::no_singletons) == 0;
    return degenerate ? degenerate_clustering(problem, options, seed)
                      : small_clustering(problem, options, seed);
}

std::vector<Input> large_samples(Problem problem, std::uint64_t options) {
    Random random(1);
    std::vector<Input> samples;
    for (const Index size : {1500, 200, 8}) {
        if (problem == Problem::ucflp) {
            const Index clients = std::min(size, 400);
            for (const double least_demand : {0, 6}) {
                samples.push_back(facility_sample(random_plane_sites(
                    clients, least_demand > 0 ? clients : clients * 2 / 3, least_demand, random)));
            }
            continue;
        }
        for (const Index k : {std::min(size / 2, 12), 2}) {
            for (const Shape shape : {Shape::plane, Shape::graph}) {
                const bool rule = shape == Shape::graph &&
                                  (options & options_of(problem) & option::no_singletons) != 0;
                ClusteringInstance instance{.k = k, .no_singletons = rule};
                do {
                    instance.metric = random_metric(shape, size, random);
                } while (!instance.metric.connected());
                samples.push_back(clustering_sample(problem, shape, instance));
            }
        }
    }
    return samples;
}

}  // namespace circa::host
