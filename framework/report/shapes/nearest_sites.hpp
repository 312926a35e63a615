#pragma once

#include "core/run/result.hpp"
#include "io/input/input.hpp"

#include <array>
#include <cmath>

namespace circa::host {

struct NearSite {
    Index site = outlier;
    double distance = NAN;
};

/// How many nearest open sites the outputs name for each client: one where clients may go unserved,
/// and two where it takes several sites to cover one.
Index nearest_named(const Input& input);

/// The first `count` of these two, for each of the clients.
std::vector<std::array<NearSite, 2>> nearest_open_sites(const Input& input,
                                                        std::span<const OpenFacility> open,
                                                        std::span<const Index> clients,
                                                        Index count);

inline constexpr std::array nearest_titles{"nearest", "next_nearest"};

}  // namespace circa::host
