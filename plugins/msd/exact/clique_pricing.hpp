#pragma once

#include "clustering/separator_recursion.hpp"
#include "msd/pair_table.hpp"

namespace circa::msd {

/// Finds the sets whose prizes most exceed their cost. Pairs join a graph from the shortest up;
/// a set whose diameter is a given pair is a clique in the pair's common neighbourhood.
class CliquePricing {
public:
    CliquePricing(const ClusteringInstance& instance, const PairTable& table,
                  const Context& context);

    /// Sets that gain more than `prices.cluster`, which it then raises to cover every set's gain.
    /// Throws GiveUp.
    std::vector<engines::Candidate> price(engines::CoverPrices& prices) const;

    /// With the other points that fit at no cost.
    engines::Candidate filled(engines::Candidate candidate) const;

private:
    /// For each point a gain, and a set with that gain and the point as an end of its diameter.
    using Bargains = std::vector<std::pair<double, engines::Candidate>>;

    /// Fills the entries of the points that belong to this task.
    void price_share(const engines::CoverPrices& prices, Index task, Bargains& best) const;

    const ClusteringInstance& instance_;
    const PairTable& table_;
    const Context& context_;
    std::vector<std::pair<Index, Index>> pairs_;
};

}  // namespace circa::msd
