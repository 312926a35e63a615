#include "io/sites/pricing.hpp"

#include "core/metrics/derived_metrics.hpp"
#include "core/metrics/graph_metric.hpp"
#include "io/input/measuring.hpp"
#include "io/roads/network.hpp"
#include "io/tables/limits.hpp"

#include <circa/metric_source.hpp>

#include <cmath>

namespace circa::host {
namespace {

/// What each client's distance is multiplied by.
std::vector<double> client_weights(const FacilityData& data, double rate, bool unweighted) {
    std::vector<double> weights = unweighted ? std::vector(data.demand.size(), 1.0) : data.demand;
    if (const auto given = data.columns.find(CIRCA_COLUMN_WEIGHT); given != data.columns.end()) {
        weights = given->second;
    }
    std::ranges::for_each(weights, [&](double& weight) { weight *= rate; });
    return weights;
}

using Weights = std::shared_ptr<const std::vector<double>>;
using PairValue = std::function<double(Index client, Index site)>;

/// No way stays no way, also for the weight 0.
PairValue weighted(PairValue unit_cost, Weights weights) {
    return
        [unit_cost = std::move(unit_cost), weights = std::move(weights)](Index client, Index site) {
            const double cost = unit_cost(client, site);
            return cost < infinity ? cost * (*weights)[client] : infinity;
        };
}

void price_by_matrix(FacilityInstance& instance, CostMatrix& matrix, double rate) {
    if (instance.max_distance < infinity) {
        throw Refusal(
            "--max-distance needs coordinates or --costs, but this format has only total costs");
    }
    for (double& cost : matrix.values) {
        instance.has_forbidden_pairs |= cost == infinity;
        cost = cost < infinity ? cost * rate : cost;
    }
    instance.service_costs = [&matrix, width = std::ptrdiff_t{instance.facility_count()}](
                                 Index client, Index first, std::span<double> out) {
        std::copy_n(matrix.values.begin() + client * width + first, out.size(), out.begin());
    };
}

void price_by_unit_costs(FacilityInstance& instance, FacilityData& data, const Weights& weights,
                         bool rounded) {
    UnitCosts& costs = std::get<UnitCosts>(data.costs);
    for (std::vector<PairCost>& pairs : costs.of_client) {
        instance.has_forbidden_pairs |= size_of(pairs) < instance.facility_count();
        for (PairCost& pair : rounded ? std::span(pairs) : std::span<PairCost>()) {
            pair = {pair.site, std::floor(pair.cost), std::floor(pair.distance)};
        }
    }
    instance.service_costs = [&costs, weights, reach = instance.max_distance](
                                 Index client, Index first, std::span<double> out) {
        std::ranges::fill(out, infinity);
        const std::vector<PairCost>& pairs = costs.of_client[client];
        auto pair = std::ranges::lower_bound(pairs, first, {}, &PairCost::site);
        for (; pair != pairs.end() && pair->site < first + size_of(out); ++pair) {
            if ((costs.reach_is_distance ? pair->distance : pair->cost) <= reach) {
                out[pair->site - first] = pair->cost * (*weights)[client];
            }
        }
    };
    data.source.distance = [&costs](Index client, Index site) {
        const PairCost* pair = costs.find(client, site);
        return pair != nullptr ? pair->distance : NAN;
    };
    data.source.cost_without_limits = weighted(
        [&costs](Index client, Index site) {
            const PairCost* pair = costs.find(client, site);
            return pair != nullptr ? pair->cost : infinity;
        },
        weights);
}

/// The distances among the sites and the clients, for solvers that work on a tree. It is not set
/// for other networks, nor large ones, where each row would cost a long search.
Metric metric_of_tree(const Network& network) {
    constexpr Index most_vertices = 100'000;
    constexpr std::size_t most_places = 1000;
    std::vector<Index> places = network.sites;
    places.insert(places.end(), network.clients.begin(), network.clients.end());
    const Index vertices = network.edges.vertex_count;
    if (network.directed || size_of(network.edges.edges) != vertices - 1 ||
        vertices > most_vertices || places.size() > most_places) {
        return {};
    }
    const Metric roads = graph_metric(network.edges);
    return roads.connected() ? at_points(roads, std::move(places)) : Metric();
}

void price_by_distance_table(FacilityInstance& instance, FacilityData& data, const Weights& weights,
                             bool rounded) {
    DistanceTable& table = std::get<DistanceTable>(data.costs);
    for (double& distance : table.values) {
        instance.has_forbidden_pairs |= distance == infinity;
        distance = rounded ? std::floor(distance) : distance;
    }
    const auto distance = [&table, width = std::ptrdiff_t{instance.facility_count()}](Index client,
                                                                                      Index site) {
        return table.values[client * width + site];
    };
    data.source.distance = distance;
    instance.service_costs = [distance, weights](Index client, Index first, std::span<double> out) {
        for (Index i = 0; i < size_of(out); ++i) {
            const double length = distance(client, first + i);
            out[i] = length < infinity ? length * (*weights)[client] : infinity;
        }
    };
}

void price_by_network(FacilityInstance& instance, FacilityData& data, const Weights& weights,
                      bool rounded) {
    Network network = std::get<Network>(std::move(data.costs));
    instance.metric = rounded ? Metric() : metric_of_tree(network);
    if (!network.plants.empty()) {
        data.plants.inbound = distances_from_plants(network);
    }
    const bool is_limited = instance.max_distance < infinity;
    // A distance that rounds down to the limit is still within it.
    const double limit = rounded && is_limited
                             ? std::nextafter(std::floor(instance.max_distance) + 1, 0)
                             : instance.max_distance;
    const PairValue beyond_limit = is_limited ? distances_on_demand(network) : nullptr;
    std::visit([&](auto&& found) { data.costs = std::forward<decltype(found)>(found); },
               distances_on(std::move(network), limit));
    if (std::holds_alternative<DistanceTable>(data.costs)) {
        price_by_distance_table(instance, data, weights, rounded);
    } else {
        price_by_unit_costs(instance, data, weights, rounded);
    }
    if (is_limited) {
        data.source.distance = [within = data.source.distance, beyond_limit, rounded](Index client,
                                                                                      Index site) {
            const double known = within(client, site);
            const double distance = known < infinity ? known : beyond_limit(client, site);
            return rounded ? std::floor(distance) : distance;
        };
    }
    data.source.cost_without_limits = weighted(data.source.distance, weights);
}

/// Goods travel from the facility to the client, which matters if the metric is asymmetric.
void price_by_distance(FacilityInstance& instance, FacilityData& data,
                       const Weights& given_weights) {
    const std::vector<double>& weights = data.columns[CIRCA_COLUMN_WEIGHT] = *given_weights;
    const bool plain = std::ranges::count(weights, 1) == std::ssize(weights);
    if (weights == data.demand && !data.costs_ignore_demand) {
        instance.cost_model = CostModel::demand_times_distance;
    } else if (plain) {
        instance.cost_model = CostModel::distance;
    }
    instance.has_forbidden_pairs |= !instance.metric.connected();
    const Index sites = instance.facility_count();
    data.source.distance = [metric = instance.metric, sites](Index client, Index site) {
        return metric(site, sites + client);
    };
    data.source.cost_without_limits = weighted(data.source.distance, given_weights);
    data.source.distances = [metric = instance.metric, all = MetricSource::first_points(sites)](
                                Index client, Index first, std::span<double> out) {
        if (out.size() ==
            1) {  // A plan has few sites, so one pair of a graph is found in a search that is kept.
            out[0] = metric(first, size_of(all) + client);
        } else {
            metric.distances_to(std::span(all).subspan(first, out.size()), size_of(all) + client,
                                out.data());
        }
    };
    instance.service_costs = [&distances = data.source.distances, given_weights,
                              reach = instance.max_distance](Index client, Index first,
                                                             std::span<double> out) {
        const double weight = (*given_weights)[client];
        distances(client, first, out);
        for (double& value : out) {
            value = value <= reach && value < infinity ? value * weight : infinity;
        }
    };
}

void forbid_all_but_fixed_sites(FacilityInstance& instance, const std::vector<double>& fixed) {
    instance.has_forbidden_pairs = true;
    instance.service_costs = [&fixed, costs = instance.service_costs](Index client, Index first,
                                                                      std::span<double> out) {
        costs(client, first, out);
        if (fixed[client] >= 0) {
            for (Index i = 0; i < size_of(out); ++i) {
                out[i] = first + i == fixed[client] ? out[i] : infinity;
            }
        }
    };
}

}  // namespace

void add_unit_costs(FacilityInstance& instance, FacilityData& data,
                    std::span<const double> unit_costs) {
    const std::span<const double> demand = instance.demand;
    instance.service_costs = [costs = instance.service_costs, demand, unit_costs](
                                 Index client, Index first, std::span<double> out) {
        costs(client, first, out);
        for (Index i = 0; i < size_of(out); ++i) {
            out[i] += demand[client] * unit_costs[first + i];
        }
    };
    if (PairValue& cost = data.source.cost_without_limits) {
        cost = [plain = cost, demand, unit_costs](Index client, Index site) {
            return plain(client, site) + demand[client] * unit_costs[site];
        };
    }
    instance.metric = {};
    instance.cost_model = CostModel::table;
    data.columns.erase(CIRCA_COLUMN_WEIGHT);
}

std::string set_service_costs(FacilityInstance& instance, FacilityData& data,
                              const OptionValues& options, bool unweighted, Registry& registry) {
    const double rate = options.amount("rate", limits::magnitude).value_or(1);
    if (options.has("unweighted") && data.columns.contains(CIRCA_COLUMN_WEIGHT)) {
        throw Refusal(
            "--unweighted cannot go with a column of weights; --use weight= sets that aside");
    }
    const Weights weights = std::make_shared<const std::vector<double>>(client_weights(
        data, rate, unweighted || options.has("unweighted") || data.costs_ignore_demand));
    data.columns.erase(CIRCA_COLUMN_WEIGHT);
    std::string kind;
    if (auto* places = std::get_if<Places>(&data.costs)) {
        if (const auto* points = std::get_if<PointSet>(&places->space.data);
            points != nullptr && !places->once) {
            keep_places(data.source, *points, places->space.formula, options.text("metric"));
        }
        Measured measured = measure(places->space, options, registry);
        instance.metric = places->once ? twice_over(measured.metric) : measured.metric;
        kind = std::move(measured.kind);
        price_by_distance(instance, data, weights);
    } else if (std::holds_alternative<Network>(data.costs) &&
               (!options.has("metric") || data.source.places.size() > 0)) {
        price_by_network(instance, data, weights, rounds_down(options));
    } else if (options.has("metric")) {
        throw Refusal("--metric needs coordinates, but this input gives the costs itself");
    } else if (auto* matrix = std::get_if<CostMatrix>(&data.costs)) {
        if (options.has("unweighted") || rounds_down(options)) {
            throw Refusal(
                "--unweighted and --round need distances, but this format has only total costs");
        }
        price_by_matrix(instance, *matrix, rate);
    } else {
        price_by_unit_costs(instance, data, weights, rounds_down(options));
    }
    if (const auto fixed = data.columns.find(CIRCA_COLUMN_FIXED); fixed != data.columns.end()) {
        forbid_all_but_fixed_sites(instance, fixed->second);
    }
    return kind;
}

}  // namespace circa::host
