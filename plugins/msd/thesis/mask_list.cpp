#include "msd/thesis/mask_list.hpp"

namespace circa::msd {

void MaskList::add(const engines::PointMask& mask) {
    if (2 * masks_.size() >= slots_.size()) {
        grow();
    }
    const auto hash = static_cast<std::uint32_t>(engines::PointMask::Hash()(mask));
    const std::size_t last = slots_.size() - 1;
    std::size_t at = hash & last;
    for (; slots_[at].place >= 0; at = (at + 1) & last) {
        if (slots_[at].hash == hash && masks_[slots_[at].place] == mask) {
            return;
        }
    }
    masks_.push_back(mask);
    slots_[at] = {hash, size_of(masks_) - 1};
}

/// The slots keep their hashes, so this reads and writes nearly in order.
void MaskList::grow() {
    constexpr std::size_t fewest_slots = 16;
    std::vector<Slot> wider(std::max(fewest_slots, 2 * slots_.size()));
    const std::size_t last = wider.size() - 1;
    for (const Slot& slot : slots_) {
        if (slot.place >= 0) {
            std::size_t at = slot.hash & last;
            while (wider[at].place >= 0) {
                at = (at + 1) & last;
            }
            wider[at] = slot;
        }
    }
    slots_ = std::move(wider);
}

}  // namespace circa::msd
