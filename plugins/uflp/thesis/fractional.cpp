#include "uflp/thesis/fractional.hpp"

#include "geometry/domain.hpp"
#include "linear/linear_program.hpp"

#include <circa/metric_source.hpp>

namespace circa::uflp {

std::vector<Fractional::Use> Fractional::support(const UnitCosts& costs, Index client,
                                                 double scale) const {
    constexpr double noise = 1e-7;
    std::vector<Index> sites = MetricSource::first_points(costs.site_count());
    std::erase_if(sites, [&](Index site) { return open[site] < noise; });
    std::ranges::stable_sort(sites, {}, [&](Index site) { return costs.distances[site][client]; });
    std::vector<Use> uses;
    double lacking = 1;
    for (auto site = sites.begin(); site != sites.end() && lacking > noise; ++site) {
        uses.push_back({*site, std::min(lacking, scale * open[*site])});
        lacking -= uses.back().share;
    }
    return uses;
}

/// A row for each client, which is served once, and one for each pair, which needs its site open.
Fractional solve_program(const UnitCosts& costs, const Context& context) {
    const Index clients = costs.client_count();
    const Index pairs = clients * costs.site_count();
    const double some_cost = costs.cost_of(costs.nearest_of(augmented(costs, {0}, context)));
    const double unit =
        some_cost > 0 ? some_cost / 1e4 : 1;  // Suits the simplex method's tolerances.
    engines::LinearProgram program([&] { return context.should_stop(); });
    std::vector<double> lower(clients + pairs);
    std::fill_n(lower.begin(), clients, 1);
    program.add_rows({.starts = std::vector<int>(lower.size() + 1)}, lower,
                     std::vector(lower.size(), infinity));
    engines::LinearProgram::Vectors columns;
    std::vector<double> column_costs;
    for (Index site = 0; site < costs.site_count(); ++site) {
        for (Index client = 0; client < clients; ++client) {
            columns.add(clients + site * clients + client);
        }
        columns.finish_vector();
        column_costs.push_back(costs.opening[site] / unit);
    }
    for (Index pair = 0; pair < pairs; ++pair) {
        const Index client = pair % clients;
        columns.add(client);
        columns.add(clients + pair, -1);
        columns.finish_vector();
        column_costs.push_back(costs.weights[client] * costs.distances[pair / clients][client] /
                               unit);
    }
    program.add_columns(columns, column_costs);
    if (!program.solve()) {
        throw engines::GiveUp{};
    }
    Fractional found{{program.values().begin(), program.values().begin() + costs.site_count()},
                     std::vector<double>(clients)};
    for (Index client = 0; client < clients; ++client) {
        const double weight = costs.weights[client];
        found.prices[client] =
            weight > 0 ? std::max(0.0, program.duals()[client]) * unit / weight : 0;
    }
    return found;
}

}  // namespace circa::uflp
