#pragma once

#include "linear/linear_program.hpp"
#include "msr/sites/radii.hpp"

#include <set>

namespace circa::msr {

/// The radius of a site that is not used.
inline constexpr double closed = -1;

/// The radii that a node allows at one site: above `above`, and at most `most`.
struct RadiusRange {
    double above = -infinity;
    double most = infinity;

    bool has(double radius) const { return radius > above && radius <= most; }
};

/// The linear program in which each site takes one radius, at most k of them open, and the
/// witnesses are covered. Balls and witnesses are added as they matter, and serve all nodes.
class SiteProgram {
public:
    /// `ceiling` is above 0, and no cover of interest costs more.
    SiteProgram(const ClusteringInstance& instance, const SiteRows& rows, double ceiling,
                const Context& context);

    /// Returns the Lagrangian bound, which holds whatever the program's accuracy. It ends early
    /// once that reaches `cutoff`. Throws GiveUp.
    double solve(std::span<const RadiusRange> ranges, double cutoff,
                 const std::function<void(double)>& report);

    /// By site, the radii of the last solution in rising order, with their weights.
    using Support = std::vector<std::vector<std::pair<double, double>>>;
    Support support() const;

private:
    static constexpr Index count_row = 0;
    static constexpr Index outlier_row = 1;
    static constexpr Index first_site_row = 2;

    Index witness_row(Index witness) const { return first_site_row + size_of(rows_) + witness; }
    void add_balls(const Balls& balls);
    void add_witnesses(const std::vector<Index>& points);
    void add_escapes(Index first_row, Index end_row);
    double price(std::span<const RadiusRange> ranges, Balls& bargains) const;
    std::vector<Index> least_covered() const;

    const ClusteringInstance& instance_;
    const SiteRows& rows_;
    double ceiling_;
    double unit_;
    const Context& context_;
    engines::LinearProgram program_;
    std::vector<Index> witnesses_;
    std::vector<std::vector<Index>> nearest_first_;  ///< The witnesses' numbers, for each site.
    std::vector<std::optional<Ball>> columns_;       ///< Empty for an outlier or an escape.
    std::set<Ball> known_;
};

}  // namespace circa::msr
