#include "msr/exact/radius_scan.hpp"

#include "search/vectorize.hpp"

#include <bit>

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
    for (int thin = 0; thin <= thin_count; ++thin) {
        least_thin_cost_[thin] =
            instance.cost(thin / rings_per_unit_ / thin_per_ring * (1 - 1e-12));
    }
    for (std::size_t ring = 0; ring < ring_count; ++ring) {
        least_cost_[ring] = least_thin_cost_[ring * thin_per_ring];
    }
}

/// Keeps the prizes whose thin ring could beat both the threshold and the outer edge of every
/// other. Returns the rings in which a thin one could beat the threshold.
std::uint64_t RadiusScan::thin_out(std::uint64_t promising, const double threshold) {
    std::array<double, thin_count> gains;   // NOLINT(*-member-init): set as far as they are read.
    std::array<double, thin_count> losses;  // NOLINT(*-member-init)
    const auto for_each_ring = [&](const auto& visit) {
        for (std::uint64_t left = promising; left != 0; left &= left - 1) {
            visit(std::countr_zero(left) * thin_per_ring);
        }
    };
    for_each_ring([&](int first) {
        std::fill_n(&gains[first], thin_per_ring, 0);
        std::fill_n(&losses[first], thin_per_ring, 0);
    });
    for (Prize& prize : sorted_) {
        const int thin = static_cast<int>(prize.distance * rings_per_unit_ * thin_per_ring);
        prize.ring = std::clamp(thin, prize.ring, prize.ring + thin_per_ring - 1);
        (prize.amount >= 0 ? gains : losses)[prize.ring] += prize.amount;
    }
    const int last_whole = thin_count - thin_per_ring;  // Later ones may pass the largest radius.
    double to_beat = threshold;
    std::uint64_t still_promising = 0;
    for_each_ring([&](int first) {
        double sum = inside_[first];
        double least = infinity;
        for (int thin = first; thin < first + thin_per_ring; ++thin) {
            inside_[thin] = sum;
            least = std::min(least, least_thin_cost_[thin] - gains[thin] - sum);
            sum += gains[thin] + losses[thin];
            if (gains[thin] > 0 && thin < last_whole) {
                const double cost = least_thin_cost_[thin + 1];
                to_beat = std::min(to_beat, cost - sum + 1e-9 * (cost + std::abs(sum)));
            }
        }
        still_promising |= static_cast<std::uint64_t>(least < threshold) << (first / thin_per_ring);
    });
    std::erase_if(sorted_, [&](const Prize& prize) {
        return least_thin_cost_[prize.ring] - gains[prize.ring] - inside_[prize.ring] > to_beat;
    });
    return still_promising;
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
    std::uint64_t promising = 0;
    double sum = 0;
    for (int ring = 0; ring < ring_count; ++ring) {
        inside_[static_cast<std::size_t>(ring) * thin_per_ring] = sum;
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
            sorted_.push_back({distances[i], prizes[i], rings_[i] * thin_per_ring});
        }
    }
    if (sorted_.size() > prizes_worth_thinning) {
        best.promising = thin_out(promising, threshold);
    }
    std::ranges::sort(sorted_, {}, &Prize::distance);
    for (std::size_t i = 0; i < sorted_.size() && sorted_[i].distance <= largest_radius_; ++i) {
        const Prize& prize = sorted_[i];
        inside_[prize.ring] += prize.amount;
        if (i + 1 == sorted_.size() || sorted_[i + 1].distance > prize.distance) {
            const double value = instance_->cost(prize.distance) - inside_[prize.ring];
            best = value < best.value ? Best{value, prize.distance, best.promising} : best;
        }
    }
    return best;
}

}  // namespace circa::msr
