#pragma once

#include "msd/search_data.hpp"
#include "msd/witnesses.hpp"

namespace circa::msd {

struct Extension {
    std::vector<Index> assignment{};  ///< Of all points.
    double cost = infinity;           ///< Infinite if it was not measured.

    /// Points that made a cluster wider than its witnesses. None means that it costs what they do.
    std::vector<Index> trouble{};
};

/// Extends a clustering of the first witnesses, given by `labels`, to all points: each goes to the
/// cluster that has the most room for it. If some fit nowhere, the cost is measured only on
/// request. It is empty if time ran out.
Extension extend(const SearchData& data, const Witnesses& witnesses, std::span<const Index> labels,
                 bool always_measure);

}  // namespace circa::msd
