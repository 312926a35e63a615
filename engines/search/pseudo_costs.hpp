#pragma once

#include <circa/basics.hpp>

#include <array>
#include <mutex>
#include <vector>

namespace circa::engines {

/// Learns how much the bound rises when a site is dropped or taken, per unit of the change in its
/// share (Bénichou et al. 1971). Safe to use from any thread.
class PseudoCosts {
public:
    explicit PseudoCosts(Index site_count) : of_site_(site_count) {}

    struct Branch {
        Index site = -1;
        bool taken = false;
        double share = 0;  ///< The site's, before.
        double bound = 0;  ///< Before, for those who raise a child's bound in advance.

        double change() const { return std::max(least_change, taken ? 1 - share : share); }
    };

    void record(const Branch& branch, double rise) {
        const std::scoped_lock lock(mutex_);
        for (Sides* sides : {&of_site_[branch.site], &of_all_}) {
            Mean& mean = sides->at(branch.taken ? 1 : 0);
            mean.sum += std::max(rise, 0.0);
            mean.weight += branch.change();
        }
    }

    /// The product of the rises that are expected on the two sides.
    double worth(Index site, double share) const {
        const std::scoped_lock lock(mutex_);
        double product = share * (1 - share);
        for (std::size_t side = 0; side < 2; ++side) {
            const Mean& all = of_all_.at(side);
            const Mean& own = of_site_[site].at(side);
            // An untried site is expected to do better than most, so that each gets its turn.
            product *= all.sum > 0 ? (own.sum * all.weight / all.sum + optimism * prior) /
                                         (own.weight + prior)
                                   : 1;
        }
        return product;
    }

private:
    struct Mean {
        double sum = 0;
        double weight = 0;
    };
    using Sides = std::array<Mean, 2>;

    static constexpr double least_change = 0.05;
    static constexpr double prior = 0.3;  ///< The weight of the expectation, beside what was seen.
    static constexpr double optimism = 1.5;

    mutable std::mutex mutex_;
    std::vector<Sides> of_site_;
    Sides of_all_{};
};

}  // namespace circa::engines
