/// The instances on which `circa check-plugin` tries a solver.
#pragma once

#include "run/input.hpp"

namespace circa::host {

/// The CIRCA_OPTION_ bits that apply to the problem.
std::uint64_t options_of(Problem problem);

struct Sample {
    Input input;
    double optimum = infinity;
};

/// An instance that uses exactly these options. Its kind changes with the seed.
Sample small_sample(Problem problem, std::uint64_t options, int seed);

/// Instances that keep a solver busy, the largest first. They use `options` only where a solver
/// may insist on them.
std::vector<Input> large_samples(Problem problem, std::uint64_t options);

}  // namespace circa::host
