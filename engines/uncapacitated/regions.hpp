/// Where neighbouring sites are nearly alike, the relaxation answers the closing of one by opening
/// the next, and the bound hardly moves. A tree then splits on a *region*, the sites around a
/// client: none of them is open, or at least one is.
#pragma once

#include "uncapacitated/model.hpp"

#include <optional>

namespace circa::engines::uncapacitated {

/// Whether most columns with a fractional share have a twin, which earns nearly the same.
bool are_sites_alike(const Model& model, std::span<const double> prices,
                     std::span<const double> shares);

struct Region {
    std::vector<Index> columns{};  ///< All are free.
    Index anchor = 0;              ///< The nearest that has a share.
    double fine = 0;  ///< What a solution pays if it must open one of them, and does not.
};

/// The region with a fractional share whose client has the longest way to its other sites. Only
/// free columns have shares.
std::optional<Region> doubtful_region(const Model& model, const Decisions& decisions,
                                      std::span<const double> shares);

/// The model with one more row for each region, which pays its fine unless one of them is open.
Model with_rows_for(std::span<const Region> regions, Model model);

}  // namespace circa::engines::uncapacitated
