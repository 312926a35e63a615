#pragma once

#include "common/separator_recursion.hpp"
#include "msd/pair_table.hpp"

#include <circa/context.hpp>

namespace circa::msd {

struct CliqueBound {
    common::CoverPrices prices{};
    double bound = 0;
};

/// The linear program that covers the table's points by sets of any diameter, by column
/// generation. Its prices and its bound are valid whenever it stops. `some_cost` is the cost of a
/// solution. If `report` is set, it hears each better bound.
CliqueBound clique_bound(const ClusteringInstance& instance, const PairTable& table,
                         double some_cost, const Context& context,
                         const std::function<void(double)>& report = {});

}  // namespace circa::msd
