#pragma once

#include "msd/basics.hpp"
#include "msd/search_data.hpp"

namespace circa::msd {

/// Above the power 1, a good clustering of many points has a few large round clusters with ever
/// smaller ones between them. The program of msr finds that outline, and local moves seldom do.
bool suits_radii(const ClusteringInstance& instance);

/// The clusters of msr/exact, submitted.
std::optional<Found> clusters_of_radii(const SearchData& data);

}  // namespace circa::msd
