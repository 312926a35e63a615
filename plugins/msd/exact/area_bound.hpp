#pragma once

#include "msd/search_data.hpp"

namespace circa::msd {

/// A bound for many clusters in the Euclidean plane, from the area that the points fill. It is 0
/// for any other metric.
///
/// Put a disc of radius e around each point. A cluster of diameter D grows to D + 2e, and so has an
/// area of at most pi (D/2 + e)^2 (the isodiametric inequality, Bieberbach 1915). The clusters
/// together must hold the area of all discs.
double area_bound(const SearchData& data);

}  // namespace circa::msd
