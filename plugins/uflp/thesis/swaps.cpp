/// uflp/swaps: the local search of Arya et al., as it was analysed. Parameters: size, replace.
#include "geometry/domain.hpp"
#include "uflp/solvers.hpp"
#include "uflp/thesis/parts.hpp"

#include <cmath>
#include <numbers>
#include <numeric>
#include <ranges>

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

    /// Charikar and Guha's move: the site comes in, and every open one leaves whose clients it can
    /// take for less than its opening cost. Returns the gain and the new open sites.
    std::pair<double, std::vector<Index>> replacing_by(Index in, double scale) const {
        double gain = std::ranges::count(open_, in) > 0 ? 0 : -scale * costs_.opening[in];
        std::vector<double> losses(open_.size());
        for (Index client = 0; client < costs_.client_count(); ++client) {
            const double change =
                costs_.weights[client] * (costs_.distances[in][client] - first_[client]);
            (change < 0 ? gain : losses[owner_[client]]) += std::abs(change);
        }
        std::vector<Index> open{in};
        for (Index rank = 0; rank < size_of(open_); ++rank) {
            const double saved = scale * costs_.opening[open_[rank]] - losses[rank];
            if (open_[rank] != in && saved > 0) {
                gain += saved;
            } else if (open_[rank] != in) {
                open.push_back(open_[rank]);
            }
        }
        return {gain, open};
    }

private:
    const UnitCosts& costs_;
    std::span<const Index> open_;
    std::vector<Index> owner_;
    std::vector<double> first_;
    std::vector<double> second_;
};

/// Looks for a swap of several sites that brings the cost below a limit.
class WideSwaps {
public:
    WideSwaps(const UnitCosts& costs, std::vector<Index>& open, double limit,
              const Context& context)
        : costs_(costs), open_(open), limit_(limit), context_(context) {}

    /// Makes the first one that it finds, of exactly `size` sites.
    bool exchange(Index size) { return size <= size_of(open_) && take_out(size, size, 0); }

private:
    bool take_out(Index size, Index left, Index first) {
        if (left == 0) {
            std::vector<double> nearest(costs_.client_count(), infinity);
            double opening = 0;
            for (const Index site : open_) {
                std::ranges::transform(nearest, costs_.distances[site], nearest.begin(),
                                       std::ranges::min);
                opening += costs_.opening[site];
            }
            return bring_in(size, 0, nearest, opening);
        }
        for (Index rank = first; rank < size_of(open_); ++rank) {
            const Index site = open_[rank];
            open_.erase(open_.begin() + rank);
            if (take_out(size, left - 1, rank)) {
                return true;
            }
            open_.insert(open_.begin() + rank, site);
        }
        return false;
    }

    bool bring_in(Index left, Index first, const std::vector<double>& nearest, double opening) {
        if (left == 0) {
            return std::inner_product(nearest.begin(), nearest.end(), costs_.weights.begin(),
                                      opening) < limit_;
        }
        engines::stop_if_asked(context_);
        std::vector<double> nearer(nearest.size());
        for (Index site = first; site < costs_.site_count(); ++site) {
            std::ranges::transform(nearest, costs_.distances[site], nearer.begin(),
                                   std::ranges::min);
            if (std::ranges::count(open_, site) == 0 &&
                bring_in(left - 1, site + 1, nearer, opening + costs_.opening[site])) {
                open_.push_back(site);
                return true;
            }
        }
        return false;
    }

    const UnitCosts& costs_;
    std::vector<Index>& open_;
    double limit_;
    const Context& context_;
};

/// At a local optimum the service is within F + C of any plan, and the opening within F + 2 C.
/// Scaling the opening costs by the root of 2 balances the two at 2.414.
void solve_by_replacing(const Instance& instance, const UnitCosts& costs, const Context& context) {
    const double least_gain = 1e-4 / costs.site_count();
    std::vector<Index> open{0};
    while (true) {
        context.submit({costs.nearest_of(open)});
        const Neighbourhood near(costs, open);
        std::pair<double, std::vector<Index>> best;
        for (Index site = 0; site < costs.site_count(); ++site) {
            engines::stop_if_asked(context);
            best = std::max(best, near.replacing_by(site, std::numbers::sqrt2));
        }
        if (best.first <= least_gain * near.cost()) {
            break;
        }
        open = std::move(best.second);
    }
    if (is_metric(instance, costs, context)) {
        context.state_guarantee({.cost = 2.42});
    }
}

void check_swaps(const FacilityInstance& instance, const Arguments& arguments) {
    check_table_size(instance, arguments);
    if (arguments.boolean("replace") && instance.max_open < instance.facility_count()) {
        throw Refusal("replace takes no limit on the number of sites");
    }
}

void solve_by_best_swaps(const Instance& instance, const UnitCosts& costs, const Context& context) {
    if (context.arguments().boolean("replace")) {
        solve_by_replacing(instance, costs, context);
        return;
    }
    const auto widest = static_cast<Index>(context.arguments().integer("size"));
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
            WideSwaps wide(costs, open, (1 - least_gain) * near.cost(), context);
            if (std::ranges::any_of(std::views::iota(2, widest + 1),
                                    [&](Index size) { return wide.exchange(size); })) {
                continue;
            }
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
        context.state_guarantee(
            {.cost = has_limit ? (301 + std::ceil(200.0 / widest)) / 100 : 3.01});
    }
}

}  // namespace

Solver swaps_solver() {
    return {.name = "swaps",
            .problem = "uflp",
            .summary = "Adds, drops or swaps one site while that pays; within 3, or 5 with -k",
            .source =
                "Arya, Garg, Khandekar, Meyerson, Munagala and Pandit 2004; Charikar and Guha "
                "1999; Behsaz 2012, sections "
                "1.2.1 and 3.1.1",
            .guarantee =
                "With metric costs, at most 3.01 times the optimum, or 2.42 with replace. With -k "
                "and no opening costs, 3.01 + 2 / size",
            .requirements = "At most 25 million pairs of a client and a site",
            .practical_size = "A few million pairs",
            .options = option::max_open,
            .parameters = {{.name = "size",
                            .type = ParameterType::integer,
                            .default_value = "1",
                            .minimum = 1,
                            .maximum = 10,
                            .help = "the most sites that one swap exchanges"},
                           {.name = "replace",
                            .type = ParameterType::boolean,
                            .default_value = "false",
                            .help = "a move adds one site, and drops all that it replaces"}},
            .check = check_swaps,
            .solve = on_table(solve_by_best_swaps)};
}

}  // namespace circa::uflp
