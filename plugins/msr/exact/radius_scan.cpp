#include "msr/exact/radius_scan.hpp"

#include "common/vectorize.hpp"

namespace circa::msr {
namespace {

/// Distances beyond the last ring go to one of eight more, so that their sums do not wait on each
/// other.
CIRCA_VECTORIZED void find_rings(const double* distances, int count, double rings_per_unit,
                                 int ring_count, std::int32_t* rings) {
    for (int i = 0; i < count; ++i) {
        const double ring = distances[i] * rings_per_unit;
        const double beyond = ring_count + (i & 7);
        rings[i] = static_cast<std::int32_t>(ring < beyond ? ring : beyond);
    }
}

}  // namespace

RadiusScan::RadiusScan(const ClusteringInstance& instance, double largest_radius)
    : instance_(&instance),
      largest_radius_(std::min(largest_radius, 1e300)),
      rings_per_unit_((ring_count - 0.5) / std::max(largest_radius_, 1e-300)) {
    for (int ring = 0; ring < ring_count; ++ring) {
        least_cost_[ring] = instance.cost(ring / rings_per_unit_ * (1 - 1e-12));
    }
}

RadiusScan::Best RadiusScan::best(const Rings& rings, std::span<const double> distances,
                                  std::span<const double> prizes, std::size_t positive,
                                  double threshold) {
    rings_.resize(distances.size());
    find_rings(distances.data(), size_of(distances), rings_per_unit_, ring_count, rings_.data());
    std::array gains = rings.settled;
    std::array<double, ring_count + 8> losses{};
    for (std::size_t i = 0; i < positive; ++i) {
        gains[rings_[i]] += prizes[i];
    }
    for (std::size_t i = positive; i < distances.size(); ++i) {
        losses[rings_[i]] += prizes[i];
    }
    std::array<double, ring_count> inside;  // NOLINT(*-member-init): the prizes before each ring.
    std::uint64_t promising = 0;
    double sum = 0;
    for (int ring = 0; ring < ring_count; ++ring) {
        inside[ring] = sum;
        promising |= static_cast<std::uint64_t>(least_cost_[ring] - gains[ring] - sum < threshold)
                     << ring;
        sum += gains[ring] + losses[ring];
    }
    promising &= rings.open;
    Best best{threshold, -1, promising};
    if (promising == 0) {
        return best;
    }
    // The value only drops at a prize, so those distances and 0 are the radii to try.
    sorted_.assign(promising & 1U, {0, 0, 0});
    for (std::size_t i = 0; i < distances.size(); ++i) {
        if (rings_[i] < ring_count && ((promising >> rings_[i]) & 1U) != 0) {
            sorted_.push_back({distances[i], prizes[i], rings_[i]});
        }
    }
    std::ranges::sort(sorted_, {}, &Prize::distance);
    for (std::size_t i = 0; i < sorted_.size() && sorted_[i].distance <= largest_radius_; ++i) {
        const Prize& prize = sorted_[i];
        inside[prize.ring] += prize.amount;
        if (i + 1 == sorted_.size() || sorted_[i + 1].distance > prize.distance) {
            const double value = instance_->cost(prize.distance) - inside[prize.ring];
            best = value < best.value ? Best{value, prize.distance, promising} : best;
        }
    }
    return best;
}

}  // namespace circa::msr
