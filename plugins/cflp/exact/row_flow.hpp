#pragma once

#include "capacitated/task.hpp"

#include <circa/context.hpp>

namespace circa::cflp {

/// The best service from given sites under rows over pairs, which is a linear program and no longer
/// a flow.
struct RowFlow {
    double bound = -infinity;     ///< On the cost of service and supply. It does not rest on the
                                  ///< simplex's tolerances.
    std::vector<Share> shares{};  ///< By client. They may miss a limit, by a rounding error or
                                  ///< because there is no plan.
    double work = 0;
};

/// Loads and rows keep that share of their limits in hand. It finds nothing among millions of
/// pairs. Throws GiveUp.
RowFlow ship_under_rows(const engines::capacitated::Task& task, std::span<const Index> sites,
                        const std::vector<bool>& open_plants, double margin,
                        const Context& context);

}  // namespace circa::cflp
