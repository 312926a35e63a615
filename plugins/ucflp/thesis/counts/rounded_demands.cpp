#include "ucflp/thesis/counts/rounded_demands.hpp"

#include <circa/metric_source.hpp>

#include <cmath>
#include <numeric>

namespace circa::ucflp {
namespace {

/// Each demand is rounded down to the least one of its type, and by no more than 1 + loss.
std::vector<ClientType> geometric_types(std::span<const double> demand,
                                        std::span<const Index> rising, double loss) {
    std::vector<ClientType> types;
    for (const Index client : rising) {
        if (types.empty() || demand[client] > types.back().size * (1 + loss)) {
            types.push_back({demand[client]});
        }
        types.back().clients.push_back(client);
    }
    return types;
}

/// The largest even part of the least demand that loses no more than that of any.
double piece_for(std::span<const double> demand, std::span<const Index> rising, double loss) {
    for (int parts = 1;; ++parts) {
        const double piece = demand[rising[0]] / parts;
        if (std::ranges::all_of(rising, [&](Index client) {
                return demand[client] <= (1 + loss) * piece * std::floor(demand[client] / piece);
            })) {
            return piece;
        }
    }
}

}  // namespace

RoundedDemands::RoundedDemands(const FacilityInstance& instance, double epsilon)
    : type_of(instance.client_count(), -1), units(instance.client_count(), 1) {
    constexpr double margin = 1 - 1e-9;  // For the rounding in the sums of loads.
    // With so few combinations of counts, no client need be cut, and all of epsilon goes to the
    // types.
    constexpr double few_combinations = 50'000;
    constexpr double least_epsilon_for_pieces = 0.01;
    const std::span<const double> demand = instance.demand;
    std::vector<Index> clients = MetricSource::first_points(instance.client_count());
    std::ranges::stable_sort(clients, {}, [&](Index client) { return demand[client]; });
    types = geometric_types(demand, clients, margin * epsilon);
    double combinations = 1;
    std::ranges::for_each(
        types, [&](const ClientType& type) { combinations *= size_of(type.clients) + 1; });
    if (combinations > few_combinations && epsilon >= least_epsilon_for_pieces) {
        // Rounding takes half of epsilon. Joining the pieces again adds one small client to a site,
        // and all tiny clients may go to one.
        constexpr double for_small = 0.4;
        constexpr double for_tiny = 0.1;
        // Beside a capacity that no load can reach, every client would be tiny.
        double room = std::accumulate(demand.begin(), demand.end(), 0.0);
        std::ranges::for_each(instance.capacity,
                              [&](double own) { room = own > 0 ? std::min(room, own) : room; });
        const auto first_above = [&](double size) {
            return std::ranges::upper_bound(clients, size, {},
                                            [&](Index client) { return demand[client]; });
        };
        const auto small = first_above(for_tiny * epsilon * room / instance.client_count());
        const auto large = first_above(std::min(1.0, for_small * epsilon) * room);
        const double loss = margin * epsilon / 2;
        types = geometric_types(demand, {large, clients.end()}, loss);
        has_pieces = small < large;
        if (has_pieces) {
            types.push_back({piece_for(demand, {small, large}, loss), {small, large}});
            std::for_each(small, large, [&](Index client) {
                units[client] = static_cast<Index>(demand[client] / types.back().size);
            });
        }
    }
    for (Index type = 0; type < size_of(types); ++type) {
        std::ranges::for_each(types[type].clients, [&](Index client) { type_of[client] = type; });
    }
}

}  // namespace circa::ucflp
