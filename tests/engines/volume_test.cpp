#include "linear/volume.hpp"

#include <gtest/gtest.h>

namespace circa::test {
namespace {

using engines::Volume;

/// Cover the edges of a cycle by its corners, at 1 each. The linear program takes half of each.
Volume::Relaxation cycle_cover(Index corners) {
    return [corners](std::span<const double> prices, std::span<double> subgradient,
                     std::vector<Index>& chosen) {
        double bound = 0;
        std::ranges::fill(subgradient, 1);
        for (Index corner = 0; corner < corners; ++corner) {
            const Index next = (corner + 1) % corners;
            const double reduced = 1 - prices[corner] - prices[next];
            bound += prices[corner] + std::min(0.0, reduced);
            if (reduced < 0) {
                chosen.push_back(corner);
                --subgradient[corner];
                --subgradient[next];
            }
        }
        return bound;
    };
}

const auto never = [] { return false; };

TEST(Volume, ItApproachesTheLinearProgramsValueAndItsSolution) {
    const std::vector<double> caps(5, infinity);
    Volume volume(cycle_cover(5), 5, caps, {{0, 0.9, 0.1, 2, 0.3}});
    for (int round = 0; round < 100; ++round) {
        const double before = volume.bound();
        volume.ascend(20, 3, never);
        ASSERT_GE(volume.bound(), before);
        ASSERT_LE(volume.bound(), 2.5 + 1e-12);
    }
    EXPECT_NEAR(volume.bound(), 2.5, 1e-3);
    for (Index corner = 0; corner < 5; ++corner) {
        EXPECT_NEAR(volume.share(corner), 0.5, 0.1);
    }
}

TEST(Volume, PricesKeepToTheirCapsAndTheAscentEndsAtItsLimit) {
    const std::vector<double> caps(3, 0.25);
    Volume capped(cycle_cover(3), 3, caps, {{0, 0.1, 7}});
    capped.ascend(1000, 2, never);
    EXPECT_EQ(capped.prices(), caps);
    EXPECT_TRUE(capped.has_stalled());

    Volume limited(cycle_cover(3), 3, caps, {{0, 0, 0}});
    limited.ascend(1000, 0.3, never);
    EXPECT_GE(limited.bound(), 0.3);
    EXPECT_LT(limited.bound(), 0.5);
    EXPECT_FALSE(limited.jump_to(std::array{0.0, 0.0, 0.1}));
    EXPECT_TRUE(limited.jump_to(caps));
}

}  // namespace
}  // namespace circa::test
