#pragma once

#include "core/run/owned_instance.hpp"
#include "core/run/solver_call.hpp"

namespace circa::host {

/// The wait after a checkpoint, in multiples of the time that it took: a slow disk gets fewer.
inline constexpr double checkpoint_rest = 10;

struct SolveSettings {
    std::string solver{};  ///< Empty for the problem's default.
    int threads = 0;       ///< 0 for all cores.
    CallSettings call{};

    /// Called some twenty times a second on the caller's thread. Returning false interrupts.
    std::function<bool(const Progress&)> watch{};

    /// Called on the caller's thread with the result so far, if it has a solution and has improved.
    std::function<void(const Result&)> checkpoint{};
    double checkpoint_seconds = 2;  ///< The least time before each such call.
};

/// The limits of a solve, as the user gave them.
struct SolveLimits {
    double time_limit = infinity;
    double gap = 0;
    std::optional<std::int64_t> threads{};
    std::int64_t seed = 0;
};

/// Throws a Refusal if one is out of range. The time counts from now.
SolveSettings checked_settings(const SolveLimits& limits);

/// The solver of that name, or the default one if the name is empty. Throws a Refusal.
const SolverEntry& choose_solver(Registry& registry, const std::string& name,
                                 const std::string& problem);

/// Runs one solver in a TBB arena of its own. A solver that ignores the request to stop is left
/// running, with shares of `registry` and `input`, and its best verified solution is returned.
/// So it is if memory runs out. If no plan keeps the rules, further solves find those that
/// conflict. Throws a Refusal or a Fault.
Result solve(const std::shared_ptr<Registry>& registry, const OwnedInstance& input,
             const SolveSettings& settings);

}  // namespace circa::host
