#pragma once

#include "capacitated/relaxation.hpp"

namespace circa::engines::capacitated {

/// Sites that compete for the same clients, of which a fractional solution opens `count`.
struct SiteCluster {
    std::vector<Index> sites{};  ///< In rising order.
    double count = 0;
};

/// Up to `most` clusters whose count is not whole, the most promising first.
///
/// The sites with a share are joined by single linkage, on how much of their income at these
/// prices comes from the same clients. Every other site goes with the one most like it. A group is
/// promising if its count is far from whole, and it shares little with any other.
std::vector<SiteCluster> doubtful_clusters(const Model& model, const Prices& prices,
                                           std::span<const double> shares, Index most);

}  // namespace circa::engines::capacitated
