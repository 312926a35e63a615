#pragma once

#include "geometry/point_mask.hpp"

#include <deque>

namespace circa::msd {

/// Distinct sets, in the order in which they were added. It holds millions, and yet no step takes
/// long: neither growing nor freeing it can outlast a time limit, as a table of nodes would.
class MaskList {
public:
    /// Unless it is there already.
    void add(const engines::PointMask& mask);

    std::size_t size() const { return masks_.size(); }
    const engines::PointMask& operator[](std::size_t place) const { return masks_[place]; }

    /// Without the index.
    std::deque<engines::PointMask> take() && { return std::move(masks_); }

private:
    struct Slot {
        std::uint32_t hash = 0;
        Index place = -1;  ///< In `masks_`; -1 if the slot is free.
    };

    void grow();

    std::deque<engines::PointMask> masks_;
    std::vector<Slot> slots_;  ///< A power of two of them, with linear probing.
};

}  // namespace circa::msd
