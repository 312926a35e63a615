#include "run/verified.hpp"
#include "text/strings.hpp"

#include <fmt/core.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#include <circa/diameter.hpp>

#include <numeric>

namespace circa::host {
namespace {

/// The points of each label.
std::vector<std::vector<Index>> group_by_label(const ClusteringInstance& instance,
                                               std::span<const Index> labels) {
    if (size_of(labels) != instance.size()) {
        throw InvalidSolution(
            fmt::format("it assigns {} points, but there are {}", labels.size(), instance.size()));
    }
    std::vector<std::vector<Index>> groups;
    Index left_out = 0;
    for (Index point = 0; point < instance.size(); ++point) {
        const Index label = labels[point];
        if (label < outlier || label >= instance.size()) {
            throw InvalidSolution(fmt::format("point {} has the label {}, which is out of range",
                                              in_quotes(instance.id(point)), label));
        }
        if (label == outlier) {
            ++left_out;
            continue;
        }
        groups.resize(std::max(size_of(groups), label + 1));
        groups[label].push_back(point);
    }
    if (left_out > instance.outliers) {
        throw InvalidSolution(fmt::format("it leaves out {}, but only {} may be",
                                          counted(left_out, "point"), instance.outliers));
    }
    return groups;
}

Cluster measure_ball(const ClusteringInstance& instance, Index label,
                     std::span<const Index> members, std::span<const Index> centers) {
    if (label >= size_of(centers) || !std::ranges::binary_search(members, centers[label])) {
        throw InvalidSolution(
            fmt::format("the centre of cluster {} is not one of its points", label));
    }
    Cluster cluster{size_of(members), centers[label], 0};
    if (members.size() > 1) {
        for (const double distance : instance.metric.distances(cluster.center, members)) {
            if (!(distance >= 0)) {
                throw InvalidSolution(fmt::format("the metric gives the distance {}", distance));
            }
            cluster.extent = std::max(cluster.extent, distance);
        }
    }
    return cluster;
}

/// By label. They can take long, so those of a large input are found in parallel. The solver may be
/// holding a lock, so its thread takes no other task while it waits.
std::vector<double> diameters_of(const Metric& metric,
                                 const std::vector<std::vector<Index>>& groups) {
    constexpr Index parallel_size = 2000;
    std::vector<double> diameters(groups.size());
    const auto measure_group = [&](Index label) {
        if (!groups[label].empty()) {
            diameters[label] = farthest_pair(metric, groups[label]).distance;
        }
    };
    if (metric.size() >= parallel_size) {
        tbb::this_task_arena::isolate(
            [&] { tbb::parallel_for(Index{0}, size_of(groups), measure_group); });
    } else {
        for (Index label = 0; label < size_of(groups); ++label) {
            measure_group(label);
        }
    }
    return diameters;
}

}  // namespace

Verified verify_clustering(const Instance& instance, std::span<const Index> assignment,
                           std::span<const Index> centers) {
    const ClusteringInstance& clustering = instance.clustering();
    const auto groups = group_by_label(clustering, assignment);
    std::vector<Index> labels(groups.size());
    std::iota(labels.begin(), labels.end(), 0);
    std::erase_if(labels, [&](Index label) { return groups[label].empty(); });
    if (size_of(labels) > clustering.k) {
        throw InvalidSolution(
            fmt::format("it has {} clusters, but k is {}", labels.size(), clustering.k));
    }
    std::ranges::sort(labels, {}, [&](Index label) {
        return std::pair(-size_of(groups[label]), groups[label][0]);
    });

    Verified verified{.assignment = std::vector<Index>(clustering.size(), outlier)};
    const bool by_radii = instance.problem() == Problem::msr;
    const std::vector<double> diameters =
        by_radii ? std::vector<double>{} : diameters_of(clustering.metric, groups);
    std::vector<double> extents;
    for (const Index label : labels) {
        const std::vector<Index>& members = groups[label];
        if (clustering.no_singletons && members.size() == 1) {
            throw InvalidSolution(fmt::format("cluster {} is a single point", label));
        }
        const Cluster cluster = by_radii ? measure_ball(clustering, label, members, centers)
                                         : Cluster{size_of(members), -1, diameters[label]};
        if (cluster.extent == infinity) {
            throw InvalidSolution(
                fmt::format("cluster {} holds points that cannot reach each other", label));
        }
        for (const Index point : members) {
            verified.assignment[point] = size_of(verified.clusters);
        }
        verified.clusters.push_back(cluster);
        extents.push_back(cluster.extent);
    }
    verified.objective = clustering.total_cost(std::move(extents));
    return verified;
}

}  // namespace circa::host
