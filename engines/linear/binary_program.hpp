#pragma once

#include <circa/basics.hpp>

#include <compare>
#include <cstdint>
#include <span>
#include <vector>

namespace circa::engines {

/// A sum of whole multiples of variables, which must be at least `least`.
struct Inequality {
    struct Term {
        Index variable = 0;
        int factor = 1;

        auto operator<=>(const Term&) const = default;
    };

    std::vector<Term> terms{};  ///< In rising order.
    int least = 1;

    auto operator<=>(const Inequality&) const = default;

    /// Below 0 if the values break it.
    double slack(std::span<const double> values) const {
        double sum = -least;
        for (const Term& term : terms) {
            sum += term.factor * values[term.variable];
        }
        return sum;
    }
};

/// Variables that are 0 or 1, at the least cost. The first `choice_count` are the *choices*, of
/// which from `fewest` to `most` are 1. The others are penalties: setting all of those to 1 meets
/// every row, and once the choices are whole, so are the cheapest penalties.
struct BinaryProgram {
    std::vector<double> costs{};
    double offset = 0;
    Index choice_count = 0;
    Index fewest = 0;
    Index most = 0;
    std::vector<Inequality> rows{};
    std::vector<Inequality> spare_rows{};   ///< They hold too, but most are never tight.
    std::vector<Index> likely_penalties{};  ///< A hint: those that the relaxation will pay.
    std::size_t longest_cut = SIZE_MAX;     ///< In terms. Long cuts slow the simplex.
};

}  // namespace circa::engines
