#pragma once

#include "uncapacitated/task.hpp"

namespace circa::engines::uncapacitated {

/// Prices at which the best sites would all have the same reduced cost.
///
/// If those sites are optimal and the bound is tight, each row's price lies between its two least
/// costs. Within that range, the rows of one site get the same price per unit of weight.
std::vector<double> first_prices(const Task& task);

}  // namespace circa::engines::uncapacitated
