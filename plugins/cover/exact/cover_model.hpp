#pragma once

#include "geometry/client_map.hpp"
#include "search/threshold.hpp"
#include "set_cover/model.hpp"

namespace circa::cover {

/// The search keeps four copies, of 4 bytes for each pair.
inline constexpr engines::Threshold most_pairs{"cover_pairs", 100'000'000};

/// Its rows are the map's, and its columns these sites, which rise. Nothing if it has too many
/// pairs, or the host says stop.
std::optional<engines::CoverModel> cover_model(const engines::SiteCosts& costs,
                                               const engines::ClientMap& map,
                                               std::span<const Index> sites, double share,
                                               const Context& context);

}  // namespace circa::cover
