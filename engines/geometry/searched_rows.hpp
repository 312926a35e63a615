#pragma once

#include <circa/context.hpp>

#include <chrono>

namespace circa::engines {

/// On a graph, making Targets takes a search from each point, and cannot be stopped. This does
/// those searches a few at a time: while its result lives, Targets of the same points are made at
/// once. Returns nothing if the host asks for a stop.
inline std::optional<Targets> searched_rows(const Metric& metric, std::span<const Index> points,
                                            const Context& context) {
    using Clock = std::chrono::steady_clock;
    // Steps grow while they are this quick, and are capped in case the first rows were cached.
    constexpr std::chrono::milliseconds quick{10};
    const std::size_t largest_step = 1 + points.size() / 8;
    Targets held;
    for (std::size_t step = 1, count = 0; metric.computes_whole_rows() && count < points.size();) {
        if (context.should_stop()) {
            return std::nullopt;
        }
        const Clock::time_point start = Clock::now();
        count = std::min(points.size(), count + step);
        held = Targets(metric, {points.data(), points.data() + count});
        step = Clock::now() - start < quick ? std::min(2 * step, largest_step) : (step + 1) / 2;
    }
    return held;
}

}  // namespace circa::engines
