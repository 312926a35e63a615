#pragma once

#include "core/shapes/verified.hpp"

#include <circa/context.hpp>

#include <chrono>
#include <memory>
#include <optional>
#include <string>

namespace circa::host {

/// A solution is optimal if its gap is at most this.
inline constexpr double optimal_gap = 1e-6;

using Clock = std::chrono::steady_clock;

inline double seconds_since(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
}

enum class Stopped : std::uint8_t {
    finished,
    gap,
    time_limit,
    interrupted,
    out_of_memory,
    running  ///< Not yet: the result was taken while the solver ran.
};

const char* name_of(Status status);
const char* name_of(Stopped stopped);

/// The best cost and bound at one moment.
struct Progress {
    double seconds = 0;
    double objective = infinity;
    double lower_bound = -infinity;

    /// (objective - bound) / objective and never negative, if both are known.
    std::optional<double> gap() const;
};

/// A solution that the user brought, with its cost and the rules that it breaks.
struct Plan {
    std::string description{};  ///< Its file, and how that was read.
    std::shared_ptr<const Verified> priced{};
    std::vector<std::string> warnings{};
};

struct Result : Progress {
    std::string solver{};
    std::uint64_t seed = 0;
    Status status = Status::unknown;
    Stopped stopped = Stopped::finished;
    std::string reason{};  ///< Why it is infeasible.
    Guarantee guarantee{};
    std::shared_ptr<const Verified> solution{};  ///< Null if there is none.
    std::optional<Plan> start{};                 ///< What the solve began with.
    std::optional<Plan> plan{};                  ///< What was evaluated, if no solver ran.

    /// The solver ignored the request to stop, and its thread still runs.
    bool abandoned = false;
    std::vector<Progress>
        history{};  ///< Some of the moments at which the cost or the bound improved.
};

/// That of its status; or "invalid" for a plan that breaks a rule.
const char* status_name(const Result& result);

/// None without a solution.
inline std::span<const ItemFigure> item_figures(const Result& result) {
    return result.solution ? std::span(result.solution->item_figures)
                           : std::span<const ItemFigure>();
}

/// Likewise.
inline std::span<const OpenFacility> open_facilities(const Result& result) {
    return result.solution ? std::span(result.solution->facilities)
                           : std::span<const OpenFacility>();
}

}  // namespace circa::host
