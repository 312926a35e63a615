#pragma once

#include "set_cover/reduction.hpp"

namespace circa::engines {

/// A Lagrangian bound of a model, and each column's reduced cost at its prices.
struct PricedColumns {
    double bound = 0;
    std::vector<double> reduced{};
    std::vector<double> prices{};  ///< By row.
};

/// Raises the bound by the volume algorithm until it stalls or reaches the cutoff, and reports it
/// on the way.
PricedColumns price_columns(const CoverModel& model, const std::function<double()>& cutoff,
                            const std::function<void(double)>& report,
                            const ShouldStop& should_stop);

/// Takes or drops each column whose other choice would lift the bound by `room`, which is above 0.
void decide_by_prices(ReducedCover& reduced, const PricedColumns& priced, double room);

/// All but the few of least reduced cost for each row, and a few more in all.
std::vector<Index> columns_outside_core(const CoverModel& model, const PricedColumns& priced);

}  // namespace circa::engines
