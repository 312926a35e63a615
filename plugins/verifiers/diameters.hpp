#pragma once

#include <circa/diameter.hpp>
#include <circa/problem.hpp>

#include <fmt/format.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

namespace circa::rules {

/// By label. They can take long, so those of a large input are found in parallel. The solver may be
/// holding a lock, so its thread takes no other task while it waits.
inline std::vector<double> diameters_of(const Metric& metric,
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

/// Reports them, and any cluster that has no finite one.
inline std::vector<double> reported_diameters(const ClusteringInstance& instance,
                                              const Solution& solution,
                                              const SolutionReport& report) {
    const std::vector<std::vector<Index>> members = members_by_label(solution);
    std::vector<double> diameters = diameters_of(instance.metric, members);
    for (std::size_t label = 0; label < members.size(); ++label) {
        if (diameters[label] == infinity) {
            report.broken_rule(
                fmt::format("the cluster of \"{}\" holds points that cannot reach each other",
                            instance.id(members[label][0])));
        }
    }
    report.group_figure("diameter", diameters);
    return diameters;
}

}  // namespace circa::rules
