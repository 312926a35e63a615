/// Lines that end just short of another, or on it, without a point in common.
#pragma once

#include "io/roads/segment_index.hpp"

namespace circa::host {

struct LooseEnd {
    Index vertex = 0;
    Index road = 0;  ///< The one that ends there.
    Foot target{};
};

/// Those within `reach` of another line. `lines` has the number of each road's line.
std::vector<LooseEnd> find_loose_ends(const StreetMap& map, std::span<const Index> lines,
                                      double reach);

/// The gaps get the length 0.
void join_loose_ends(StreetMap& map, std::span<const LooseEnd> ends);

}  // namespace circa::host
