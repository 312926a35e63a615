#pragma once

#include "linear/cheapest_choice.hpp"
#include "linear/linear_program.hpp"
#include "search/work_clock.hpp"

#include <circa/random.hpp>

#include <cmath>

namespace circa::engines {

using IndexSets = std::vector<std::vector<Index>>;

/// The simplex leaves values this far from whole.
inline constexpr double simplex_noise = 1e-6;

/// What a node of a branch and cut has decided.
struct Restriction {
    std::vector<ColumnState> states{};
    IndexSets groups{};  ///< Sets of columns, of each of which one must be chosen.
};

/// Changes `states` to `wanted`, and the bounds of the simplex's columns with them.
inline void set_states(LinearProgram& simplex, std::vector<ColumnState>& states,
                       const std::vector<ColumnState>& wanted) {
    for (Index column = 0; column < size_of(states); ++column) {
        if (const ColumnState state = wanted[column]; state != states[column]) {
            states[column] = state;
            simplex.set_bounds(column, state == ColumnState::in ? 1 : 0,
                               state == ColumnState::out ? 0 : 1);
        }
    }
}

/// The linear relaxation of a problem whose columns are 0 or 1. One object serves one thread.
class NodeProgram {
public:
    virtual ~NodeProgram() = default;

    /// A copy for another thread. A solve gives up when `should_stop` returns true.
    virtual std::unique_ptr<NodeProgram> clone(const ShouldStop& should_stop) const = 0;

    virtual const Restriction& restriction() const = 0;
    virtual void restrict_to(const Restriction& wanted) = 0;

    /// Returns a proved bound, even if the simplex was stopped. The rest speaks of this solve.
    virtual double solve() = 0;
    virtual std::span<const double> values() const = 0;
    virtual double reduced_cost(Index column) const = 0;

    /// Whether it gains and loses rows, so that a basis soon fits no other copy.
    virtual bool has_cuts() const { return false; }
    /// Returns whether it added a row that the problem has, but the simplex did not yet.
    virtual bool add_broken_rows() { return false; }
    virtual void add_cuts(Random& /*random*/) {}

    /// Sets of free columns that are better to branch on than a single one: in one child none of a
    /// set is chosen, and in the other at least one.
    virtual IndexSets branching_sets(Index /*most*/) const { return {}; }

    virtual LinearProgram& simplex() = 0;

    /// The restriction with each free column decided whose other value would raise the bound by
    /// `room` or more.
    Restriction fixed_by_reduced_cost(double room) const {
        Restriction fixed = restriction();
        for (Index column = 0; column < size_of(fixed.states); ++column) {
            if (const double reduced = reduced_cost(column);
                fixed.states[column] == ColumnState::free && std::abs(reduced) >= room) {
                fixed.states[column] = reduced < 0 ? ColumnState::in : ColumnState::out;
            }
        }
        return fixed;
    }

    /// The columns that are taken, or nearer to 1 than to 0.
    std::vector<Index> rounding() const {
        const std::vector<ColumnState>& states = restriction().states;
        const std::span<const double> point = values();
        std::vector<Index> chosen;
        for (Index column = 0; column < size_of(states); ++column) {
            if (states[column] == ColumnState::in ||
                (states[column] == ColumnState::free && point[column] > 0.5)) {
                chosen.push_back(column);
            }
        }
        return chosen;
    }
};

}  // namespace circa::engines
