#pragma once

#include "ucflp/exact/lagrangian/domain.hpp"
#include "ucflp/exact/lagrangian/knapsack.hpp"

namespace circa::ucflp {

/// Which facilities to open, given the value of each: the least total with room for all demand. It
/// is a knapsack of the facilities to leave closed.
class Opening {
public:
    /// Returns a lower bound on the total, which is infinite if there is too little room.
    double choose(std::span<const Choice> choices, std::span<const double> values,
                  std::span<const double> room, double demand, bool whole_demands,
                  double tolerance);

    /// For the last choice.
    bool is_open(Index facility) const { return open_[facility] != 0; }
    double relaxed_total() const { return relaxed_total_; }  ///< With one facility open in part.
    double price_of_room() const { return price_of_room_; }

    double work() const { return knapsack_.work; }

private:
    Knapsack knapsack_;
    std::vector<Item> items_;
    std::vector<char> open_;
    double relaxed_total_ = 0;
    double price_of_room_ = 0;
};

}  // namespace circa::ucflp
