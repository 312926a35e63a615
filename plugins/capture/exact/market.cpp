#include "capture/exact/market.hpp"

#include "geometry/domain.hpp"
#include "search/parallel.hpp"
#include "search/threshold.hpp"
#include "search/vectorize.hpp"
#include "search/work_clock.hpp"

#include <cmath>
#include <numeric>

namespace circa::capture {
namespace {

/// More take over 160 MB as doubles.
constexpr engines::Threshold most_exact_pairs{"exact_pulls", 20'000'000};

/// A weaker pull changes no sum with 1. It is stored as 0, since tiny numbers slow the processor.
constexpr double least_log_pull = -70;

/// Turns a client's distances into pulls.
class PullLaw {
public:
    explicit PullLaw(const Instance& instance)
        : rival_(instance.extras().column("rival")),
          beta_(instance.extras().number("beta").value_or(2)),
          is_power_(instance.extras().text("decay") != "exponential"),
          log_attraction_(instance.facility().facility_count()) {
        std::ranges::transform(instance.extras().column("attraction"), log_attraction_.begin(),
                               [](double attraction) { return std::log(attraction); });
    }

    bool is_rival(Index site) const { return !rival_.empty() && rival_[site] != 0; }

    void apply(std::span<double> values) const {
        // A rival at the distance 0 leaves nothing to any site farther away.
        bool has_rival_at_zero = false;
        for (Index site = 0; site < size_of(rival_) && is_power_ && beta_ > 0; ++site) {
            has_rival_at_zero |=
                is_rival(site) && values[site] == 0 && log_attraction_[site] > -infinity;
        }
        double strongest = -infinity;
        for (Index site = 0; site < size_of(values); ++site) {
            const double fall =
                has_rival_at_zero ? (values[site] == 0 ? 0 : infinity) : fall_over(values[site]);
            values[site] =
                log_attraction_[site] > -infinity ? log_attraction_[site] - fall : -infinity;
            strongest = is_rival(site) ? std::max(strongest, values[site]) : strongest;
        }
        double rivals = 0;
        for (Index site = 0; site < size_of(rival_) && strongest > -infinity; ++site) {
            rivals += is_rival(site) ? std::exp(values[site] - strongest) : 0;
        }
        const double log_rivals = std::log(rivals);
        for (double& value : values) {
            const double log_pull = value > -infinity ? value - strongest - log_rivals : -infinity;
            value = log_pull > least_log_pull ? std::exp(log_pull) : 0;
        }
    }

private:
    double fall_over(double distance) const {
        if (distance == infinity || beta_ == 0) {
            return distance == infinity ? infinity : 0;
        }
        return beta_ * (is_power_ ? std::log(distance) : distance);
    }

    std::span<const double> rival_;
    double beta_;
    bool is_power_;
    std::vector<double> log_attraction_;
};

template <class Number>
CIRCA_VECTORIZED double loss_with(const double* demand, const double* crowd, const Number* pulls,
                                  Index count) {
    double loss = 0;
#pragma omp simd reduction(+ : loss)
    for (Index client = 0; client < count; ++client) {
        loss += demand[client] / (crowd[client] + pulls[client]);
    }
    return loss;
}

}  // namespace

Market::Market(const Instance& instance, const Context& context)
    : demand(instance.facility().demand),
      most_open(instance.facility().max_open),
      rows(instance),
      least_loss_(1e-250 * std::accumulate(demand.begin(), demand.end(), 0.0)) {
    const FacilityInstance& given = instance;
    const PullLaw law(instance);
    for (Index site = 0; site < given.facility_count(); ++site) {
        const ColumnState own = given.is_required(site) ? ColumnState::in : ColumnState::free;
        states.push_back(law.is_rival(site) ? ColumnState::out : own);
    }
    const std::size_t pairs = demand.size() * states.size();
    if (most_exact_pairs.is_passed_by(pairs)) {
        rough_.resize(pairs);
    } else {
        exact_.resize(pairs);
    }

    constexpr Index block =
        64;  // Of clients, so that a site's pulls are written a cache line at a time.
    engines::for_each_index((client_count() + block - 1) / block, [&](Index part) {
        const Index first = part * block;
        const Index count = std::min(block, client_count() - first);
        if (is_worth_threads(site_count())) {
            engines::stop_if_asked(context);
        }
        std::vector<std::vector<double>> values(count, std::vector<double>(states.size()));
        for (Index i = 0; i < count; ++i) {
            given.service_costs(first + i, 0, values[i]);
            law.apply(values[i]);
        }
        for (Index site = 0; site < site_count(); ++site) {
            for (Index i = 0; i < count; ++i) {
                store(first + i, site, values[i][site]);
            }
        }
    });
}

void Market::store(Index client, Index site, double pull) {
    const std::size_t place = demand.size() * site + client;
    if (rough_.empty()) {
        exact_[place] = pull;
        return;
    }
    constexpr double upward = 1 + 0x1p-23;
    rough_[place] = pull * upward < std::numeric_limits<float>::max()
                        ? static_cast<float>(pull * upward)
                        : std::numeric_limits<float>::infinity();
}

std::vector<double> Market::crowd_of(std::span<const Index> open) const {
    std::vector<double> crowd(demand.size(), 1);
    for (const Index site : open) {
        with_pulls(site, [&](const auto* pulls) {
            std::transform(crowd.begin(), crowd.end(), pulls, crowd.begin(), std::plus());
        });
    }
    engines::count_work(0.5 * size_of(open) * client_count());
    return crowd;
}

double Market::loss(std::span<const double> crowd, Index added) const {
    engines::count_work(0.5 * client_count());
    if (added < 0) {
        return std::transform_reduce(demand.begin(), demand.end(), crowd.begin(), 0.0, std::plus(),
                                     std::divides());
    }
    return with_pulls(added, [&](const auto* pulls) {
        return loss_with(demand.data(), crowd.data(), pulls, client_count());
    });
}

double Market::breach(std::span<const Index> open) const {
    if (rows.empty()) {
        return 0;
    }
    std::vector<double> sums(rows.limits.size());
    std::ranges::for_each(open,
                          [&](Index site) { engines::add_terms(rows.of_site[site], 1, sums); });
    return std::transform_reduce(
        sums.begin(), sums.end(), rows.limits.begin(), 0.0, std::plus(),
        [](double sum, double limit) { return std::max(0.0, sum - limit); });
}

bool Market::is_worth_threads(Index sites) const {
    constexpr std::int64_t least_pairs = 500'000;
    return std::int64_t{sites} * client_count() > least_pairs;
}

/// Where pulls overflow or vanish, the problem corrects a client's site.
Solution Market::solution_of(const std::vector<Index>& open) const {
    Solution solution{.assignment = std::vector<Index>(demand.size(), outlier), .open = open};
    std::vector<double> strongest(demand.size());
    for (const Index site : open) {
        with_pulls(site, [&](const auto* pulls) {
            for (Index client = 0; client < client_count(); ++client) {
                if (pulls[client] > strongest[client]) {
                    strongest[client] = pulls[client];
                    solution.assignment[client] = site;
                }
            }
        });
    }
    return solution;
}

}  // namespace circa::capture
