#pragma once

#include "clustering/separator_recursion.hpp"
#include "msd/pair_table.hpp"

#include <circa/context.hpp>

namespace circa::msd {

struct CliqueBound {
    engines::CoverPrices prices{};
    double bound = 0;
    std::vector<engines::Candidate> sets{};  ///< Those of the last fractional cover.
    std::vector<double> weights{};
};

/// The linear program that covers the table's points by sets of any diameter, by column
/// generation. Its prices and its bound are valid whenever it stops. `some_cost` is the cost of a
/// solution. If `report` is set, it hears each better bound. It starts from the prices and sets of
/// `start`, which may lack the last points.
CliqueBound clique_bound(const ClusteringInstance& instance, const PairTable& table,
                         double some_cost, const Context& context,
                         const std::function<void(double)>& report = {},
                         const CliqueBound& start = {});

}  // namespace circa::msd
