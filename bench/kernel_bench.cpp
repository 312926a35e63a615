/// The distance kernels beside a scalar loop, and beside a copy that moves as many bytes.
/// Each benchmark takes the number of points and their dimension.
#include "check/shapes/random_points.hpp"

#include <benchmark/benchmark.h>

#include <cmath>
#include <cstring>

namespace circa::host {
namespace {

PointSet points_for(const benchmark::State& state) {
    Random random(1);
    return random_points(static_cast<Index>(state.range(0)), static_cast<Index>(state.range(1)), 80,
                         false, random);
}

template <class Fill>
void time_rows(benchmark::State& state, const Fill& fill) {
    std::vector<double> out(state.range(0));
    while (state.KeepRunning()) {
        fill(out);
        benchmark::DoNotOptimize(out.data());
        benchmark::ClobberMemory();
    }
    state.SetItemsProcessed(state.iterations() * state.range(0));
}

void kernel(benchmark::State& state, Formula formula) {
    const Metric metric = coordinate_metric(points_for(state), formula);
    time_rows(state, [&](std::vector<double>& out) { metric.row(0, out.data()); });
}

double euclidean(std::span<const double> a, std::span<const double> b) {
    double sum = 0;
    for (std::size_t axis = 0; axis < a.size(); ++axis) {
        sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
    }
    return std::sqrt(sum);
}

double manhattan(std::span<const double> a, std::span<const double> b) {
    double sum = 0;
    for (std::size_t axis = 0; axis < a.size(); ++axis) {
        sum += std::abs(a[axis] - b[axis]);
    }
    return sum;
}

double haversine(std::span<const double> a, std::span<const double> b) {
    constexpr double radians = 3.141592653589793 / 180;
    const double north = std::sin((a[0] - b[0]) * radians / 2);
    const double east = std::sin((a[1] - b[1]) * radians / 2);
    return 2 * earth_radius_km *
           std::asin(std::sqrt(north * north +
                               std::cos(a[0] * radians) * std::cos(b[0] * radians) * east * east));
}

template <auto Distance>
void scalar_loop(benchmark::State& state) {
    const PointSet points = points_for(state);
    const Coordinates view = points.view();
    time_rows(state, [&](std::vector<double>& out) {
        for (Index point = 0; point < view.size; ++point) {
            out[point] = Distance(view[0], view[point]);
        }
    });
}

void scalar(benchmark::State& state, void (*loop)(benchmark::State&)) {
    loop(state);
}

/// A kernel reads every coordinate and writes one distance; a copy of half that moves the same.
void copy(benchmark::State& state) {
    const std::vector<double> from(state.range(0) * (state.range(1) + 1) / 2, 1);
    std::vector<double> to(from.size());
    time_rows(state, [&](std::vector<double>& /*out*/) {
        std::memcpy(to.data(), from.data(), from.size() * sizeof(double));
        benchmark::DoNotOptimize(to.data());
    });
}

void plane(benchmark::internal::Benchmark* run) {
    run->Args({2048, 2})->Args({8'000'000, 2});
}

void spaces(benchmark::internal::Benchmark* run) {
    run->Apply(plane)->Args({2048, 16});
}

BENCHMARK_CAPTURE(kernel, euclidean, Formula::euclidean)->Apply(spaces);
BENCHMARK_CAPTURE(kernel, manhattan, Formula::manhattan)->Apply(spaces);
BENCHMARK_CAPTURE(kernel, haversine, Formula::haversine)->Apply(plane);
BENCHMARK_CAPTURE(scalar, euclidean, scalar_loop<euclidean>)->Apply(spaces);
BENCHMARK_CAPTURE(scalar, manhattan, scalar_loop<manhattan>)->Apply(spaces);
BENCHMARK_CAPTURE(scalar, haversine, scalar_loop<haversine>)->Apply(plane);
BENCHMARK(copy)->Apply(spaces);

}  // namespace
}  // namespace circa::host
