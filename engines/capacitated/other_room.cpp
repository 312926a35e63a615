/// The room that the relaxation can have without opening a facility.
#include "capacitated/relaxation.hpp"

#include <cmath>

namespace circa::engines::capacitated {

/// Room also comes from leaving a client out, and from further copies of a soft facility.
/// All facilities must have been packed.
void Relaxation::offer_other_room() {
    for (Index position = 0; position < size_of(ways_out_); ++position) {
        if (const Index arc = ways_out_[position]; arc >= 0) {
            const double loss = residual_.arcs[arc].cost - prices_[position];
            const double demand = model_.demand(residual_.clients[position]);
            if (loss > 0 && !model_.splittable) {
                offers_.add(Choice::free, loss, demand);
                dear_ways_out_.push_back(arc);
            } else {  // A split demand makes room in any amount, which no knapsack can weigh.
                offers_.room[model_.outside] += demand;
            }
        }
    }
    for (Index facility = 0; facility < size_of(domain_.copies); ++facility) {
        if (domain_.facilities[facility] != Choice::closed &&
            packings_[facility].bound > -infinity) {
            offer_copies(facility);
        }
    }
}

/// Each copy loses no less than the one before. The first few are on offer singly, and the others
/// in lots of 1, 2, 4 and so on, at the loss of the first of them.
void Relaxation::offer_copies(Index facility) {
    const Copies copies = copies_on_offer(facility);
    const Packing& packing = packings_[facility];
    const std::vector<double> losses =
        losses_of_copies(knapsack_, items_[facility], residual_.room[facility], copies, packing);
    double lot = 1;
    for (double left = copies.most - packing.copies, offer = 1; left > 0; ++offer) {
        offers_.add(
            Choice::free,
            lot * losses[static_cast<std::size_t>(std::min<double>(offer, size_of(losses))) - 1],
            lot * copies.capacity);
        lot_owners_.push_back(facility);
        left -= lot;
        lot *= offer >= size_of(losses) ? 2 : 1;
    }
}

/// So that the subgradient sees the clients of the copies that were bought for their room.
void Relaxation::serve_with_bought_copies() {
    const Index first = size_of(offers_.choices) - size_of(lot_owners_);
    for (Index lot = 0; lot < size_of(lot_owners_); ++lot) {
        if (const Index facility = lot_owners_[lot]; opening_.is_open(first + lot)) {
            Packing& packing = packings_[facility];
            const double each = copies_on_offer(facility).capacity;
            packing.copies += std::round(offers_.room[first + lot] / each);
            packing.count = knapsack_
                                .solve(items_[facility],
                                       {residual_.room[facility] + packing.copies * each,
                                        residual_.need[facility], filler_},
                                       loss_ / (open_count_ + 1))
                                .count;
        }
    }
}

}  // namespace circa::engines::capacitated
