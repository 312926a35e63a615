#pragma once

#include "capture/exact/market.hpp"

namespace circa::capture {

/// A lower bound that is linear in the sites.
///
/// A client's loss h(s) is convex in the sum s of the pulls. Take its tangent at some point t, and
/// let p be the tangent's height at 0. A site with a pull a up to t is credited with the tangent's
/// fall over a, and a stronger one with p - h(a). That credit is concave in a and 0 at 0, so the
/// credits of several sites sum to no less than the credit of their sum. Hence the loss is at least
/// p less the credits of the open sites. This is at least as strong as both the outer approximation
/// and the submodular cut from the empty set of Ljubić and Moreno (2018). The bound is concave in
/// the clients' *prices* p, which the volume algorithm moves. Sites that are open for sure enter
/// exactly. One object serves one thread.
class Relaxation {
public:
    explicit Relaxation(const Market& market);

    void restrict_to(const std::vector<ColumnState>& states);

    /// The highest prices: those of the clients, and then of the rows.
    const std::vector<double>& caps() const { return caps_; }
    const std::vector<Index>& open_sites() const { return open_; }
    const std::vector<Index>& free_sites() const { return free_; }
    Index openings_left() const { return market_.most_open - size_of(open_); }

    /// The prices whose tangents touch at the plan with these sites.
    std::vector<double> prices_at(std::span<const Index> plan) const;

    /// As Volume::Relaxation. The items are the sites.
    double evaluate(std::span<const double> prices, std::span<double> subgradient,
                    std::vector<Index>& chosen);

    /// How much the last bound rises if a free site is decided that way.
    double rise_if(Index site, ColumnState state) const {
        return state == ColumnState::in ? choice_.rise_if_taken(values_[site])
                                        : choice_.rise_if_dropped(values_[site]);
    }

private:
    void set_tangents(std::span<const double> prices);

    const Market& market_;
    std::vector<Index> open_;
    std::vector<Index> free_;
    std::vector<double> crowd_;
    std::vector<double> caps_;
    std::vector<double> slack_;           ///< Of each row, after the open sites.
    std::vector<double> inverse_points_;  ///< By client: 1 / t.
    std::vector<double> falls_;           ///< Of the tangent, from 0 to t.
    std::vector<double> values_;          ///< By site: the price of its terms, less its credits.
    engines::CheapestChoice choice_;
};

}  // namespace circa::capture
