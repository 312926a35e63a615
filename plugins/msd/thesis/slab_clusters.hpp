#pragma once

#include "clustering/separator_recursion.hpp"
#include "msd/pair_table.hpp"

#include <set>

namespace circa::msd {

/// The candidates of msd/ptas, in place of the polygons of Lemma 2.4.2. For a pair at distance D,
/// they are the points within D of both that also lie in one slab of width D for each of m
/// directions.
///
/// Every set with that pair as its diameter lies in one of them. Each is priced at D, and is at
/// most 1 / cos(pi / 2m) times as wide, so m follows from `stretch`, and a pair has at most n^m.
/// With a stretch of 1 they are exact, and can be exponentially many.
class SlabClusters {
public:
    SlabClusters(const PairTable& table, const Coordinates& points, double stretch,
                 const engines::CoverPrices& prices, const Context& context);

    /// As SeparatorRecursion::Candidates. Throws GiveUp.
    std::vector<engines::Candidate> operator()(const engines::PointMask& set, double limit);

    /// They are generated when the pair first matters.
    const std::vector<engines::PointMask>& of_pair(Index a, Index b);

private:
    void narrow(const engines::PointMask& set, double width, std::set<engines::PointMask>& seen,
                std::vector<engines::PointMask>& found);
    std::vector<engines::PointMask> slabs(const engines::PointMask& set, Index from, Index to,
                                          double width) const;

    const PairTable& table_;
    Coordinates points_;
    double stretch_;
    double angle_step_;  ///< Between neighbouring directions; 0 for all directions.
    const engines::CoverPrices& prices_;
    const Context& context_;
    std::vector<std::vector<engines::PointMask>> lenses_;
    std::map<std::pair<Index, Index>, std::vector<engines::PointMask>> pairs_;
    std::size_t set_count_ = 0;
};

}  // namespace circa::msd
