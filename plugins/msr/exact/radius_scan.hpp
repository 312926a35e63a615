#pragma once

#include <circa/clustering_instance.hpp>

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace circa::msr {

/// Finds the radius r that minimises cost(r) less the prizes at distances up to r.
///
/// Sorting the prizes would dominate the whole solver. They are summed into rings instead, and only
/// those rings are searched that could hold a value below the caller's threshold. If they hold many
/// prizes, the same is done again with thin rings.
class RadiusScan {
public:
    static constexpr int ring_count = 64;

    /// The rings that can still hold the best radius, and the prizes that are known to lie in
    /// others: each is summed into a ring on the same side of every open one.
    struct Rings {
        std::uint64_t open = ~std::uint64_t{0};
        std::array<double, ring_count + 8> settled{};
    };

    struct Best {
        double value;
        double radius;
        std::uint64_t promising;  ///< The other rings hold nothing below the threshold.
    };

    RadiusScan(const ClusteringInstance& instance, double largest_radius);

    /// The best radius in the open rings, if its value is below `threshold`; otherwise that value
    /// and a negative radius. The first `positive` prizes are at least 0; the others are below.
    Best best(const Rings& rings, std::span<const double> distances, std::span<const double> prizes,
              std::size_t positive, double threshold);

    /// Sums the prize into `rings` and returns true, unless its range touches an open ring.
    bool settle(Rings& rings, double nearest, double farthest, double prize) const {
        const int first = ring_of(nearest);
        if (first == ring_count) {
            return true;
        }
        const int span = std::min(ring_of(farthest), ring_count - 1) - first;
        const bool touches = ((rings.open >> first) << (ring_count - 1 - span)) != 0;
        rings.settled[first] += touches ? 0 : prize;
        return !touches;
    }

    /// The rings that hold the radii from `low` to `high`.
    std::uint64_t rings_between(double low, double high) const {
        const auto from = [](int ring) {
            return ring < ring_count ? ~std::uint64_t{0} << ring : 0;
        };
        return from(ring_of(std::max(0.0, low))) & ~from(ring_of(high) + 1);
    }

    double ring_width() const { return 1 / rings_per_unit_; }

private:
    int ring_of(double distance) const {
        return static_cast<int>(std::min<double>(distance * rings_per_unit_, ring_count));
    }

    static constexpr int thin_per_ring = 16;
    static constexpr int thin_count = ring_count * thin_per_ring;
    static constexpr std::size_t prizes_worth_thinning = 40;

    std::uint64_t thin_out(std::uint64_t promising, double threshold);

    struct Prize {
        double distance;
        double amount;
        std::int32_t ring;  ///< A thin one.
    };

    const ClusteringInstance* instance_;
    double largest_radius_;
    double rings_per_unit_;
    std::array<double, ring_count> least_cost_{};  ///< Of a radius in each ring.
    std::array<double, thin_count + 1> least_thin_cost_{};
    std::array<double, thin_count> inside_{};  ///< Scratch: the prizes before each thin ring.
    std::vector<std::int32_t> rings_;          ///< Scratch: each prize's ring.
    std::vector<Prize> sorted_;                ///< Scratch.
};

}  // namespace circa::msr
