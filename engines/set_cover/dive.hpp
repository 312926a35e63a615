#pragma once

#include "search/work_clock.hpp"
#include "set_cover/model.hpp"

#include <circa/random.hpp>

#include <optional>

namespace circa::engines {

/// Takes the columns with the largest shares in the Lagrangian relaxation, a few at a time, and
/// lets the prices follow. It starts from the columns `taken`, and gives up once the bound reaches
/// `limit`.
std::optional<std::vector<Index>> dive_for_cover(const CoverModel& model,
                                                 std::vector<double> prices,
                                                 std::vector<Index> taken, double limit,
                                                 Random& random, const ShouldStop& should_stop);

}  // namespace circa::engines
