#pragma once

#include "capacitated/domain.hpp"
#include "capacitated/knapsack.hpp"
#include "linear/cheapest_choice.hpp"

namespace circa::engines::capacitated {

/// Things that have room, each at its value. The first are the facilities.
struct Offers {
    std::vector<Choice> choices{};
    std::vector<double> values{};  ///< Infinite for one that cannot be taken.
    std::vector<double> room{};

    void add(Choice choice, double value, double its_room) {
        choices.push_back(choice);
        values.push_back(value);
        room.push_back(its_room);
    }

    void resize(Index count) {
        choices.resize(count);
        values.resize(count);
        room.resize(count);
    }
};

/// Which offers to take, at the least total value. Each choice returns a lower bound on that total,
/// which is infinite if there is no choice.
class Opening {
public:
    /// With room for all demand. It is a knapsack of the offers to leave.
    double choose_by_room(const Offers& offers, double demand, bool whole_demands,
                          double tolerance);

    /// From `fewest` to `most` of the free offers. It is exact.
    double choose_by_count(const Offers& offers, Index fewest, Index most);

    // For the last choice.

    bool is_open(Index offer) const { return open_[offer] != 0; }

    /// A lower bound on the total, if a free offer of this value and room is decided that way.
    double total_if(Choice choice, double value, double room) const;

    /// The highest value at which such an offer would be taken.
    double level_for(double room) const { return price_of_room_ * room + level_; }

    double price_of_room() const { return price_of_room_; }
    double work() const { return knapsack_.work; }

private:
    Knapsack knapsack_;
    CheapestChoice cheapest_;
    bool by_count_ = false;
    std::vector<Item> items_;
    std::vector<Index> free_;
    std::vector<char> open_;
    double relaxed_total_ = 0;  ///< With one offer taken in part.
    double price_of_room_ = 0;
    double level_ = 0;
    double unusable_room_ = 0;  ///< Of the spare room, what no choice of whole offers can leave.
};

}  // namespace circa::engines::capacitated
