#include "linear/facility_program.hpp"

#include "geometry/domain.hpp"
#include "linear/linear_program.hpp"

namespace circa::engines {
namespace {

/// The Lagrangian bound of the clients' prices, and of a price for each site's whole capacity.
double bound_with_room(const UnitCosts& costs, std::span<const double> prices, SiteRoom room,
                       std::span<const double> rents) {
    double bound = 0;
    double size = 0;
    for (Index client = 0; client < costs.client_count(); ++client) {
        size = bound += prices[client];
    }
    for (Index site = 0; site < costs.site_count(); ++site) {
        double gain = rents[site] - costs.opening[site];
        for (Index client = 0; client < costs.client_count() && room.capacity[site] > 0; ++client) {
            gain += std::max(0.0, prices[client] -
                                      costs.weights[client] * costs.distances[site][client] -
                                      rents[site] * room.demand[client] / room.capacity[site]);
        }
        for (Index client = 0; client < costs.client_count() && room.capacity[site] == 0;
             ++client) {
            gain += room.demand[client] == 0 ? prices[client] : 0;
        }
        bound -= std::max(0.0, gain);
        size += rents[site];
    }
    // A load may pass its capacity by the tolerance, and the sums can nearly cancel.
    return bound - 2 * CIRCA_LOAD_TOLERANCE * size;
}

}  // namespace

/// A row for each client, which is served once; one for each pair, which needs its site open; and
/// one for each capacity, as a share of it.
FacilityProgram solve_facility_program(const UnitCosts& costs, double some_cost, SiteRoom room,
                                       const Context& context) {
    const Index clients = costs.client_count();
    const Index sites = costs.site_count();
    const Index first_room = clients + clients * sites;
    const bool has_room = !room.capacity.empty();
    const double unit =
        some_cost > 0 ? some_cost / 1e4 : 1;  // Suits the simplex method's tolerances.
    LinearProgram program([&] { return context.should_stop(); });
    std::vector<double> lower(first_room + room.capacity.size());
    std::fill_n(lower.begin(), clients, 1);
    program.add_rows({.starts = std::vector<int>(lower.size() + 1)}, lower,
                     std::vector(lower.size(), infinity));
    LinearProgram::Vectors columns;
    std::vector<double> column_costs;
    for (Index site = 0; site < sites; ++site) {
        for (Index client = 0; client < clients; ++client) {
            columns.add(clients + site * clients + client);
        }
        if (has_room && room.capacity[site] > 0) {
            columns.add(first_room + site);
        }
        columns.finish_vector();
        column_costs.push_back(costs.opening[site] / unit);
    }
    for (Index pair = 0; pair < clients * sites; ++pair) {
        const Index client = pair % clients;
        const Index site = pair / clients;
        columns.add(client);
        columns.add(clients + pair, -1);
        if (has_room && room.demand[client] > 0) {
            columns.add(first_room + site,
                        room.capacity[site] > 0 ? -room.demand[client] / room.capacity[site] : -1);
        }
        columns.finish_vector();
        column_costs.push_back(costs.weights[client] * costs.distances[site][client] / unit);
    }
    program.add_columns(columns, column_costs);
    for (Index site = 0; site < size_of(room.capacity); ++site) {
        program.set_bounds(site, 0, 1);
    }
    if (!program.solve()) {
        throw GiveUp{};
    }
    const std::span<const double> values = program.values();
    FacilityProgram found{{values.begin(), values.begin() + sites}};
    for (Index site = 0; site < sites; ++site) {
        const auto first = values.begin() + sites + std::ptrdiff_t{site} * clients;
        found.shares.emplace_back(first, first + clients);
    }
    std::vector<double> duals;
    std::ranges::transform(program.duals(), std::back_inserter(duals),
                           [&](double dual) { return std::max(0.0, dual) * unit; });
    for (Index client = 0; client < clients; ++client) {
        found.prices.push_back(costs.weights[client] > 0 ? duals[client] / costs.weights[client]
                                                         : 0);
    }
    found.bound = has_room
                      ? bound_with_room(costs, duals, room, std::span(duals).subspan(first_room))
                      : costs.bound_from(found.prices);
    return found;
}

}  // namespace circa::engines
