#include "ucflp/heuristics/start/allocation.hpp"

#include "capacitated/model_builder.hpp"
#include "capacitated/pairs.hpp"
#include "ucflp/heuristics/tuning.hpp"

#include <circa/metric_source.hpp>

namespace circa::ucflp {
namespace {

/// The client's best arc at these prices for a unit of capacity, among those that are `allowed`.
/// No price is below `lowest`.
template <class Allowed>
const Arc* best_priced_arc(const Model& model, Index client, std::span<const double> prices,
                           double lowest, const Allowed& allowed) {
    const Arc* best = nullptr;
    double least = infinity;
    for (const Arc& arc : model.arcs(client)) {
        if (arc.cost + lowest * model.demand(client) >= least) {
            break;
        }
        const double cost = arc.cost + prices[arc.facility] * model.demand(client);
        if (cost < least && allowed(arc)) {
            least = cost;
            best = &arc;
        }
    }
    return best;
}

/// What a unit of demand pays more at its second site, on average.
double mean_detour(const Model& model) {
    double detour = 0;
    double demand = 0;
    for (Index client = 0; client < model.client_count(); ++client) {
        const std::span<const Arc> arcs = model.arcs(client);
        detour += arcs.size() > 1 ? arcs[1].cost - arcs[0].cost : 0;
        demand += model.demand(client);
    }
    return demand > 0 ? detour / demand : 0;
}

/// A price rises while its site is overloaded, and sinks while it has room: below 0 if it lacks
/// load. Its step grows while the direction stays, and shrinks when it turns (Rprop, of Riedmiller
/// and Braun 1993).
std::vector<double> capacity_prices(const Model& model, const Context& context) {
    const double detour = mean_detour(model);
    std::vector<double> prices(model.facility_count());
    std::vector<double> moves(prices.size(), start_tuning.first_step * detour);
    bool settled = detour == 0;
    for (int step = 0; step < start_tuning.most_price_steps && !settled && !context.should_stop();
         ++step) {
        std::vector<double> loads(prices.size());
        const double lowest = std::ranges::min(prices);
        for (Index client = 0; client < model.client_count(); ++client) {
            if (const Arc* arc = best_priced_arc(model, client, prices, lowest,
                                                 [](const Arc&) { return true; })) {
                loads[arc->facility] += model.demand(client);
            }
        }
        settled = true;
        for (Index site = 0; site < model.facility_count(); ++site) {
            const Facility& facility = model.facilities[site];
            const bool lacks = loads[site] < facility.least_load;
            const bool overloaded = loads[site] > facility.capacity || (prices[site] < 0 && !lacks);
            if (overloaded || lacks || prices[site] > 0) {
                const double factor = overloaded == (moves[site] > 0) ? start_tuning.acceleration
                                                                      : -start_tuning.braking;
                moves[site] = std::clamp(moves[site] * factor, -start_tuning.longest_step * detour,
                                         start_tuning.longest_step * detour);
                prices[site] =
                    lacks ? prices[site] + moves[site]
                          : std::max(std::min(0.0, prices[site]), prices[site] + moves[site]);
                settled = false;
            }
        }
    }
    return prices;
}

/// The loads of the instance's sites while the clients are placed.
class Seating {
public:
    Seating(const Task& instance, std::vector<Index> open)
        : instance_(instance),
          open_(std::move(open)),
          all_(MetricSource::first_points(instance.facility_count())),
          loads_(all_.size()) {}

    /// Keeps half of the host's tolerance in hand, since the host adds up in another order.
    bool fits(Index client, Index site) const {
        return loads_[site] + instance_.demand[client] <=
               instance_.overload * instance_.capacity[site] * (1 + CIRCA_LOAD_TOLERANCE / 2);
    }

    void seat(Index client, Index site) { loads_[site] += instance_.demand[client]; }

    /// The cheapest open site with room, or else a new one.
    std::optional<Index> find_room(Index client) {
        std::optional<Index> site = cheapest_with_room(client, open_, false);
        if (!site && size_of(open_) < instance_.max_open) {
            site = cheapest_with_room(client, all_, true);
            if (site) {
                open_.insert(std::ranges::lower_bound(open_, *site), *site);
            }
        }
        return site || !instance_.is_soft() ? site : cheapest_soft(client);
    }

private:
    std::optional<Index> cheapest_soft(Index client) {
        costs_at(instance_, client, open_, costs_);
        for (Index i = 0; i < size_of(open_); ++i) {
            costs_[i] = instance_.facilities[open_[i]].is_soft() ? costs_[i] : infinity;
        }
        const auto least = std::ranges::min_element(costs_);
        return *least < infinity ? std::optional(open_[least - costs_.begin()]) : std::nullopt;
    }

    std::optional<Index> cheapest_with_room(Index client, std::span<const Index> sites,
                                            bool opens) {
        costs_at(instance_, client, sites, costs_);
        std::optional<Index> best;
        double least = infinity;
        for (Index i = 0; i < size_of(sites); ++i) {
            const double cost = costs_[i] + (opens ? instance_.opening_cost[sites[i]] : 0);
            if (cost < least && fits(client, sites[i])) {
                least = cost;
                best = sites[i];
            }
        }
        return best;
    }

    const Task& instance_;
    std::vector<Index> open_;
    std::vector<Index> all_;
    std::vector<long double> loads_;
    std::vector<double> costs_;
};

/// The largest first. Of equals, those first that lose most at their second choice.
std::vector<Index> seating_order(const Model& model, std::span<const double> prices) {
    std::vector<std::tuple<double, double, Index>> keys;
    for (Index client = 0; client < model.client_count(); ++client) {
        std::array<double, 2> least{infinity, infinity};
        for (const Arc& arc : model.arcs(client)) {
            const double cost = arc.cost + prices[arc.facility] * model.demand(client);
            least = {std::min(least[0], cost), std::min(least[1], std::max(least[0], cost))};
        }
        keys.emplace_back(-model.demand(client),
                          least[1] < infinity ? least[0] - least[1] : -infinity, client);
    }
    std::ranges::sort(keys);
    std::vector<Index> order(keys.size());
    std::ranges::transform(keys, order.begin(), [](const auto& key) { return std::get<2>(key); });
    return order;
}

}  // namespace

std::optional<Assignment> allocate(const Task& instance, std::vector<Index> sites,
                                   const Context& context) {
    const std::optional<Model> model = build_model(
        instance, context,
        {.most_arcs = start_tuning.choices.cap(std::ssize(sites)) * instance.client_count(),
         .sites = sites});
    if (!model) {
        return std::nullopt;
    }
    const std::vector<double> prices = capacity_prices(*model, context);
    Seating seating(instance, sites);
    Assignment assignment(instance.client_count());
    Index searches = 0;
    const double lowest = std::ranges::min(prices);
    for (const Index client : seating_order(*model, prices)) {
        const Arc* arc = best_priced_arc(*model, client, prices, lowest, [&](const Arc& next) {
            return seating.fits(client, sites[next.facility]);
        });
        const std::optional<Index> site =
            arc != nullptr ? sites[arc->facility] : seating.find_room(client);
        if (!site || (arc == nullptr && stops_after(++searches, instance, context))) {
            return std::nullopt;
        }
        seating.seat(client, *site);
        assignment[client] = *site;
    }
    return assignment;
}

}  // namespace circa::ucflp
