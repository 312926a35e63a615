/// uflp/swaps: the local search of Arya et al., as it was analysed. No parameters.
#include "geometry/domain.hpp"
#include "uflp/solvers.hpp"
#include "uflp/thesis/parts.hpp"

#include <numeric>

namespace circa::uflp {
namespace {

constexpr Index nobody = -1;

/// An add, a drop, or both at once.
struct Swap {
    double change = 0;
    Index in = nobody;
    Index out = nobody;  ///< Its place among the open sites.

    auto operator<=>(const Swap&) const = default;
};

/// Each client's nearest and second nearest open site. With them, one pass over the clients prices
/// every swap that brings in a given site.
class Neighbourhood {
public:
    Neighbourhood(const UnitCosts& costs, std::span<const Index> open)
        : costs_(costs),
          open_(open),
          owner_(costs.client_count()),
          first_(owner_.size(), infinity),
          second_(first_) {
        for (Index rank = 0; rank < size_of(open); ++rank) {
            for (Index client = 0; client < costs.client_count(); ++client) {
                const double distance = costs.distances[open[rank]][client];
                second_[client] = std::min(second_[client], std::max(first_[client], distance));
                owner_[client] = distance < first_[client] ? rank : owner_[client];
                first_[client] = std::min(first_[client], distance);
            }
        }
    }

    double cost() const {
        double total = 0;
        std::ranges::for_each(open_, [&](Index site) { total += costs_.opening[site]; });
        return std::inner_product(first_.begin(), first_.end(), costs_.weights.begin(), total);
    }

    /// The best that brings in this site, or none. `may_add` is false if another must then leave.
    Swap best_with(Index in, bool may_add) const {
        double added = in != nobody ? costs_.opening[in] : 0;
        std::vector<double> losses(open_.size());
        for (Index client = 0; client < costs_.client_count(); ++client) {
            const double there = in != nobody ? costs_.distances[in][client] : infinity;
            const double kept = std::min(there, first_[client]);
            added += costs_.weights[client] * (kept - first_[client]);
            losses[owner_[client]] +=
                costs_.weights[client] * (std::min(there, second_[client]) - kept);
        }
        Swap best{may_add ? added : 0, in};
        for (Index rank = 0; rank < size_of(open_) && (in != nobody || open_.size() > 1); ++rank) {
            best = std::min(best, {added + losses[rank] - costs_.opening[open_[rank]], in, rank});
        }
        return best;
    }

private:
    const UnitCosts& costs_;
    std::span<const Index> open_;
    std::vector<Index> owner_;
    std::vector<double> first_;
    std::vector<double> second_;
};

void solve_by_best_swaps(const Instance& instance, const UnitCosts& costs, const Context& context) {
    // The analyses add up a few moves for each site, so their factors rise by under 0.1%.
    const double least_gain = 1e-4 / costs.site_count();
    const Index most_open = instance.facility().max_open;
    std::vector<Index> open{0};
    while (true) {
        context.submit({costs.nearest_of(open)});
        const Neighbourhood near(costs, open);
        Swap best = near.best_with(nobody, false);
        for (Index site = 0; site < costs.site_count(); ++site) {
            engines::stop_if_asked(context);
            if (std::ranges::count(open, site) == 0) {
                best = std::min(best, near.best_with(site, size_of(open) < most_open));
            }
        }
        if (best.change >= -least_gain * near.cost()) {
            break;
        }
        if (best.out != nobody) {
            open.erase(open.begin() + best.out);
        }
        if (best.in != nobody) {
            open.push_back(best.in);
        }
    }
    const bool has_limit = most_open < costs.site_count();
    if ((!has_limit || std::ranges::max(costs.opening) == 0) &&
        is_metric(instance, costs, context)) {
        context.state_guarantee({.cost = has_limit ? 5.01 : 3.01});
    }
}

}  // namespace

Solver swaps_solver() {
    return {.name = "swaps",
            .problem = "uflp",
            .summary = "Adds, drops or swaps one site while that pays; within 3, or 5 with -k",
            .source =
                "Arya, Garg, Khandekar, Meyerson, Munagala and Pandit 2004; Behsaz 2012, sections "
                "1.2.1 and 3.1.1",
            .guarantee =
                "With metric costs, at most 3.01 times the optimum; or 5.01 with -k and no opening "
                "costs",
            .requirements = "At most 25 million pairs of a client and a site",
            .practical_size = "A few million pairs",
            .options = option::max_open,
            .check = check_table_size,
            .solve = on_table(solve_by_best_swaps)};
}

}  // namespace circa::uflp
