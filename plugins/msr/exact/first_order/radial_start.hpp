#pragma once

#include "msr/exact/first_order/estimate.hpp"

#include <optional>

namespace circa::msr {

/// A start for the root at the power 1, where balls are so cheap that the program needs thousands
/// of witnesses: none may be paid more than a singleton costs. Nothing in any other case.
///
/// A good cover then has a few large balls. Each is paid for by witnesses at all distances from its
/// centre, so that it loses more prices than cost by shrinking.
std::optional<Estimate> radial_start(const SearchData& data, const Balls& cover);

}  // namespace circa::msr
