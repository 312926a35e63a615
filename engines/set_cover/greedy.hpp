#pragma once

#include "set_cover/model.hpp"

namespace circa::engines {

/// Adds the column that covers the most for its cost, until the model is satisfied (Chvátal 1979).
std::vector<Index> greedy_cover(const CoverModel& model);

}  // namespace circa::engines
