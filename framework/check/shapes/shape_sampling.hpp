/// What the checks do differently for points and for sites.
#pragma once

#include "check/shapes/sample.hpp"

namespace circa::host {

struct ShapeSampling {
    /// The options and features that a sample of any problem of this shape can have.
    std::span<const std::string_view> common_options;

    /// Small enough for brute force, and with exactly these options. Its kind changes with the
    /// seed.
    Sample (*small_sample)(const ProblemEntry& problem, const OptionNames& options, int seed);
    /// Instances that keep a solver busy, the largest first.
    std::vector<Sample> (*large_samples)(const ProblemEntry& problem, const OptionNames& options);
    /// Visits at least every solution that keeps the shape's own rules, and splits no demand.
    void (*for_each_solution)(const ProblemEntry& problem, const Instance& instance,
                              const std::function<void(const Solution&)>& visit);
    /// Roughly how many those are.
    double (*solution_count)(const Instance& instance);
};

namespace points {
extern const ShapeSampling sampling;
}
namespace sites {
extern const ShapeSampling sampling;
}

inline const ShapeSampling& sampling_for(const ProblemEntry& problem) {
    return for_shape(problem, points::sampling, sites::sampling);
}

}  // namespace circa::host
