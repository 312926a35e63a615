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
    const RoadGraph& graph = *network.graph;
    if (size_of(graph.roads) != graph.vertex_count - 1 || graph.vertex_count > most_vertices ||
        places.size() > most_places) {
        return {};
    }
    EdgeList list{graph.vertex_count, {}};
    for (const Road& road : graph.roads) {
        if (road.forward != road.backward || road.forward == infinity) {
            return {};
        }
        list.edges.push_back({road.from, road.to, road.forward});
    }
    const Metric roads = graph_metric(std::move(list));
    return roads.connected() ? at_points(roads, std::move(places)) : Metric();
}

/// Rounds down after multiplying by `rounding`, unless that is 0.
double rounded_with(double distance, double rounding) {
    return rounding > 0 ? std::floor(distance * rounding) : distance;
}

/// The table may hold distances beyond the reach.
void price_by_distance_table(FacilityInstance& instance, FacilityData& data, const Weights& weights,
                             const std::shared_ptr<const DistanceTable>& table, double rounding) {
    const auto distance = [table, rounding, width = std::ptrdiff_t{instance.facility_count()}](
                              Index client, Index site) {
        return rounded_with(table->values[client * width + site], rounding);
    };
    data.source.distance = distance;
    const double reach = std::min(instance.max_distance, std::numeric_limits<double>::max());
    instance.service_costs = [table, rounding, weights, reach,
                              width = std::ptrdiff_t{instance.facility_count()}](
                                 Index client, Index first, std::span<double> out) {
        const double* lengths = table->values.data() + client * width + first;
        const double weight = (*weights)[client];
        for (std::size_t i = 0; i < out.size(); ++i) {
            const double length = rounded_with(lengths[i], rounding);
            out[i] = length <= reach ? length * weight : infinity;
        }
    };
}

void price_by_network(FacilityInstance& instance, FacilityData& data, const Weights& weights,
                      const InputRequest& request) {
    const std::shared_ptr<Network> network = std::get<std::shared_ptr<Network>>(data.costs);
    const bool is_rounded = rounds_down(request.options);
    // Cutting a road in two can leave a whole distance just below its value.
    const double slack = network->snap == "road" ? largest_load(1) : 1;
    const double rounding = is_rounded ? slack : 0;
    instance.metric = is_rounded ? Metric() : metric_of_tree(*network);
    if (!network->plants.empty()) {
        data.plants.inbound = network->distances_from_plants(request.watch);
    }
    const double reach =
        std::max(instance.max_distance,
                 request.road_memory ? largest_load(request.road_memory->widest_reach) : 0);
    // A distance that rounds down to the reach is still within it.
    const auto found =
        network->distances(is_rounded ? std::floor(reach) + 1 : reach, request.watch);
    if (const auto* table = std::get_if<DistanceTable>(found.get())) {
        instance.has_forbidden_pairs |= std::ranges::count(table->values, infinity) > 0;
        price_by_distance_table(instance, data, weights, {found, table}, rounding);
    } else {
        data.costs = std::get<UnitCosts>(*found);
        price_by_unit_costs(instance, data, weights, is_rounded);
    }
    if (reach < infinity) {
        data.source.distance = [within = data.source.distance,
                                beyond = network->distances_on_demand(),
                                rounding](Index client, Index site) {
            const double known = within(client, site);
            return known < infinity ? known : rounded_with(beyond(client, site), rounding);
        };
    }
    data.source.cost_without_limits = weighted(data.source.distance, weights);
    data.source.roads = describe_network(*network, instance, data.notes);
    data.source.unit = network->unit;
    data.source.snap = network->snap;
    data.source.streets = network->streets;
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
                              const InputRequest& request, Registry& registry) {
    const OptionValues& options = request.options;
    const bool unweighted = request.problem.has(CIRCA_PROBLEM_UNWEIGHTED);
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
        if (measured.metric.coordinates().value_or(Coordinates{}).geometry == Geometry::sphere) {
            data.source.unit = "km";  // Costs at the sites may yet take the metric away.
        }
        price_by_distance(instance, data, weights);
    } else if (std::holds_alternative<std::shared_ptr<Network>>(data.costs) &&
               (!options.has("metric") || data.source.places.size() > 0)) {
        price_by_network(instance, data, weights, request);
    } else if (options.has("metric")) {
        throw Refusal("--metric needs coordinates, but this input gives the costs itself");
    } else if (auto* matrix = std::get_if<CostMatrix>(&data.costs)) {
        if (options.has("unweighted") || rounds_down(options)) {
            throw Refusal(
                "--unweighted and --round need distances, but this format has only total costs");
        }
        price_by_matrix(instance, *matrix, rate);
    } else if (auto* table = std::get_if<DistanceTable>(&data.costs)) {
        price_by_distance_table(instance, data, weights,
                                std::make_shared<const DistanceTable>(std::move(*table)),
                                rounds_down(options) ? 1 : 0);
        data.source.cost_without_limits = weighted(data.source.distance, weights);
    } else {
        price_by_unit_costs(instance, data, weights, rounds_down(options));
    }
    if (const auto fixed = data.columns.find(CIRCA_COLUMN_FIXED); fixed != data.columns.end()) {
        forbid_all_but_fixed_sites(instance, fixed->second);
    }
    return kind;
}

}  // namespace circa::host
