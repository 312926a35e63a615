#pragma once

#include "capacitated/knapsack.hpp"

namespace circa::engines::capacitated {

/// The further copies that a soft site may buy. Each widens its window.
struct Copies {
    double most = 0;
    double capacity = 0;
    double cost = 0;
    bool whole_weights = false;
};

/// No packing within `room` earns more than this, at any price of at least 0 for a unit of room.
double priced_profit(std::span<const Item> items, double room, double price);

/// The best packing over all numbers of copies, less their cost.
Packing pack_softly(Knapsack& knapsack, std::span<Item> items, const Window& window,
                    const Copies& copies, double tolerance);

/// For the first few copies beyond the packing's own, the least by which each lowers its bound.
/// They ignore any least weight, and so may be lower than they could be.
std::vector<double> losses_of_copies(Knapsack& knapsack, std::vector<Item> items, double room,
                                     const Copies& copies, const Packing& packing);

}  // namespace circa::engines::capacitated
