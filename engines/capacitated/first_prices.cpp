#include "capacitated/first_prices.hpp"

#include <cmath>

namespace circa::engines::capacitated {
namespace {

/// In proportion to the client's costs, as those of its neighbours are to theirs.
double weight_of(const Model& model, Index client) {
    const std::span<const Arc> arcs = model.arcs(client);
    return arcs.empty() ? 0 : arcs[arcs.size() / 2].cost;
}

/// For each facility, the price per weight at which its clients would just pay for it (Mettu and
/// Plaxton 2003). The income is convex in that level, so Newton's method descends to it.
std::vector<double> paying_levels(const Model& model, double opening_price) {
    constexpr int newton_steps = 7;  // Each halves the level at first, and later squares the error.
    std::vector<double> levels(model.facility_count(), infinity);
    for (int step = 0; step < newton_steps; ++step) {
        std::vector<double> weights(levels.size());
        std::vector<double> costs(levels.size());
        for (Index client = 0; client < model.client_count(); ++client) {
            const double weight = weight_of(model, client);
            for (const Arc& arc : weight > 0 ? model.arcs(client) : std::span<const Arc>()) {
                if (arc.cost <= levels[arc.facility] * weight) {
                    weights[arc.facility] += weight;
                    costs[arc.facility] += arc.cost;
                }
            }
        }
        for (Index site = 0; site < model.facility_count(); ++site) {
            const Facility& facility = model.facilities[site];
            const double due = facility.required ? 0 : facility.opening_cost + opening_price;
            levels[site] = weights[site] > 0 ? (due + costs[site]) / weights[site] : levels[site];
        }
    }
    return levels;
}

Prices level_prices(const Model& model, double opening_price) {
    const std::vector<double> levels = paying_levels(model, opening_price);
    Prices prices{.opening = opening_price};
    for (Index client = 0; client < model.client_count(); ++client) {
        const double weight = weight_of(model, client);
        double price = model.beyond(client);
        for (const Arc& arc : model.arcs(client)) {
            price =
                std::min(price, std::max(arc.cost, weight > 0 ? levels[arc.facility] * weight : 0));
        }
        prices.clients.push_back(price < infinity ? price : 0);
    }
    return prices;
}

}  // namespace

Prices first_prices(const Model& model) {
    Prices prices;
    for (Index client = 0; client < model.client_count(); ++client) {
        double least = model.beyond(client);
        for (const Arc& arc : model.arcs(client)) {
            const Facility& facility = model.facilities[arc.facility];
            const double room = std::max(facility.capacity, facility.copy_capacity);
            const double share = model.demand(client) > 0 ? model.demand(client) / room : 0;
            least =
                std::min(least, arc.cost + (facility.required ? 0 : share * facility.opening_cost));
        }
        prices.clients.push_back(least < infinity ? least : 0);
    }
    return prices;
}

Prices better_first_prices(Relaxation& relaxation, double known) {
    const Model& model = relaxation.model();
    Prices best = first_prices(model);
    double bound = relaxation.evaluate(best);
    std::vector<double> opening_prices{0};
    if (model.max_open < model.facility_count() && known < infinity) {
        // In the plane, the service cost falls with the root of the number of sites.
        opening_prices.push_back(known / (2.0 * model.max_open));
    }
    for (const double opening_price : opening_prices) {
        Prices prices = level_prices(model, opening_price);
        if (const double value = relaxation.evaluate(prices); value > bound) {
            bound = value;
            best = std::move(prices);
        }
    }
    return best;
}

}  // namespace circa::engines::capacitated
