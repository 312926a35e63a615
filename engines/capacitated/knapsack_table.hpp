/// Knapsacks by a table of all weights (Bellman 1957), whose time does not depend on the profits.
#pragma once

#include "capacitated/knapsack.hpp"

namespace circa::engines::capacitated {

/// Weights count in whole units of 1 / `scale`, rounded down. So the bound holds, and is the
/// packing's own profit; but the packing may miss the window by a unit for each item. It reorders
/// the items, and sets only `bound` and `count`.
Packing pack_by_table(std::span<Item> items, const Window& window, double scale);

}  // namespace circa::engines::capacitated
