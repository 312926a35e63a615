/// What solvers take, and how they end on input that is too large for them.
#pragma once

#include <circa/solver.hpp>

namespace circa::engines {

inline constexpr std::uint64_t cost_options =
    option::power | option::opening_cost | option::outliers;

/// Throws a Refusal for more points.
void require_at_most(Index points, const ClusteringInstance& instance);

/// The metric's points. Throws a Refusal unless they lie in the euclidean plane.
Coordinates plane_of(const Metric& metric);

/// The check of the solvers that need that, and keep their sets as a PointMask.
void check_maskable_plane(const ClusteringInstance& instance, const Arguments& arguments);

/// Thrown by an enumeration that must end early: at the host's request, or with a full table.
struct GiveUp {
    bool table_full = false;
};

inline void stop_if_asked(const Context& context) {
    if (context.should_stop()) {
        throw GiveUp{};
    }
}

/// Tells the user if an enumeration ended because its table was full.
void explain(const GiveUp& reason, const std::string& problem, const Context& context);

using Solve = std::function<void(const Instance&, Context&)>;

/// The same, but it returns when `solve` throws GiveUp.
Solve until_given_up(Solve solve);

}  // namespace circa::engines
