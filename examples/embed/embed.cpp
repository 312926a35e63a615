/// A program with circa inside. It links only circa_core: it loads a plugin, makes an instance in
/// memory, and prints the verified solution.
///
///     circa_embed build/lib/circa/plugins/msr.so
#include "core/metrics/coordinate_metric.hpp"
#include "core/run/solve.hpp"

#include <fmt/format.h>

#include <cstdio>

namespace {

namespace host = circa::host;

/// Seven points in the plane, to be covered by two balls with the least sum of radii.
circa::Instance two_villages() {
    host::PointSet points{.values = {-3, 4, 0, 0, 3, 4, 0, -5, 98, 0, 100, 0, 102, 0},
                          .dimension = 2};
    const circa::Metric metric =
        host::coordinate_metric(std::move(points), host::Formula::euclidean);
    return {circa::Problem::msr, circa::ClusteringInstance{.metric = metric, .k = 2}};
}

void solve_with(const std::filesystem::path& plugin) {
    const auto registry = std::make_shared<host::Registry>(std::vector{plugin}, /*bundled=*/"");
    const host::Result result =
        host::solve(registry, {two_villages()}, {.call = {.time_limit = 10}});

    fmt::print("{}: {}, cost {}\n", result.solver, host::status_name(result), result.objective);
    if (!result.solution) {
        return;
    }
    const std::span<const double> radii = result.solution->group_figure("radius");
    for (std::size_t label = 0; label < radii.size(); ++label) {
        const host::Cluster& cluster = result.solution->clusters[label];
        fmt::print("centre {}, radius {}, {} points\n", cluster.center, radii[label], cluster.size);
    }
}

}  // namespace

int main(int argc, char** argv) {
    if (argc != 2) {
        std::fputs("Usage: circa_embed PATH/TO/msr.so\n", stderr);
        return 2;
    }
    try {
        solve_with(argv[1]);
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "circa_embed: %s\n", error.what());
        return 1;
    }
}
