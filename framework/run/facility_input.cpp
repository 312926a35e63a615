#include "run/facility_input.hpp"

#include "loader/named_metrics.hpp"
#include "tables/limits.hpp"
#include "text/strings.hpp"

#include <fmt/core.h>
#include <circa/metric_source.hpp>

#include <numeric>

namespace circa::host {
namespace {

/// All that a facility instance borrows.
struct FacilityStorage {
    explicit FacilityStorage(FacilityData&& given)
        : data(std::move(given)),
          client_ids(std::move(data.client_ids)),
          facility_ids(std::move(data.facility_ids)) {}

    FacilityData data;
    IdList client_ids;
    IdList facility_ids;
};

void price_by_matrix(FacilityInstance& instance, const CostMatrix& matrix) {
    if (instance.max_distance < infinity) {
        throw Refusal(
            "--max-distance needs coordinates or --costs, but this format has only total costs");
    }
    instance.has_forbidden_pairs = std::ranges::count(matrix.values, infinity) > 0;
    instance.service_costs = [&matrix, width = std::ptrdiff_t{instance.facility_count()}](
                                 Index client, Index first, std::span<double> out) {
        std::copy_n(matrix.values.begin() + client * width + first, out.size(), out.begin());
    };
}

void price_by_unit_costs(FacilityInstance& instance, const UnitCosts& costs) {
    instance.has_forbidden_pairs |= std::ranges::any_of(costs.of_client, [&](const auto& pairs) {
        return size_of(pairs) < instance.facility_count();
    });
    instance.service_costs = [&costs, demand = instance.demand, reach = instance.max_distance](
                                 Index client, Index first, std::span<double> out) {
        std::ranges::fill(out, infinity);
        const std::vector<PairCost>& pairs = costs.of_client[client];
        auto pair = std::ranges::lower_bound(pairs, first, {}, &PairCost::site);
        for (; pair != pairs.end() && pair->site < first + size_of(out); ++pair) {
            if ((costs.reach_is_distance ? pair->distance : pair->cost) <= reach) {
                out[pair->site - first] = pair->cost * demand[client];
            }
        }
    };
}

/// The ABI has only finite capacities. Twice the total demand limits nothing, in whatever order a
/// load is summed.
void limit_capacities(FacilityData& data) {
    data.source.capacity = data.capacity;
    const double ample = 2 * std::accumulate(data.demand.begin(), data.demand.end(), 0.0);
    std::ranges::replace(data.capacity, infinity, ample > 0 ? ample : 1);
}

/// Goods travel from the facility to the client, which matters if the metric is asymmetric.
void price_by_distance(FacilityInstance& instance) {
    instance.has_forbidden_pairs |= !instance.metric.connected();
    instance.service_costs = [given = instance,
                              facilities = MetricSource::first_points(instance.facility_count())](
                                 Index client, Index first, std::span<double> out) {
        given.metric.distances_to(std::span(facilities).subspan(first, out.size()),
                                  size_of(facilities) + client, out.data());
        const double weight = given.cost_model == CostModel::distance ? 1 : given.demand[client];
        for (double& value : out) {
            value = value <= given.max_distance && value < infinity ? value * weight : infinity;
        }
    };
}

}  // namespace

void check_options(const FacilityOptions& options) {
    if (const double capacity = options.capacity.value_or(0);
        !(capacity >= 0) || (capacity > limits::magnitude && capacity < infinity)) {
        throw Refusal(fmt::format("--capacity must be from 0 to {:g}, or inf, but is {}",
                                  limits::magnitude, capacity));
    }
    if (options.max_open.value_or(1) < 1) {
        throw Refusal(
            fmt::format("--max-open must be at least 1, but is {}", options.max_open.value_or(0)));
    }
    if (!(options.max_distance >= 0)) {
        throw Refusal(
            fmt::format("--max-distance must be at least 0, but is {}", options.max_distance));
    }
    if (!(options.overload >= 1) || options.overload > limits::magnitude) {
        throw Refusal(fmt::format(
            "--overload is a finite factor of at least 1, where 1.1 allows 10% more, but is {}",
            options.overload));
    }
}

Input facility_input(FacilityData data, const std::string& metric_name,
                     const FacilityOptions& options, Registry& registry) {
    check_options(options);
    const auto storage = std::make_shared<FacilityStorage>(std::move(data));
    FacilityData& kept = storage->data;
    limit_capacities(kept);
    const std::int64_t facilities = size_of(kept.capacity);
    FacilityInstance instance{
        .demand = kept.demand,
        .capacity = kept.capacity,
        .opening_cost = kept.opening_cost,
        .required = kept.required,
        .has_forbidden_pairs = options.max_distance < infinity,
        .max_open = static_cast<Index>(std::min(options.max_open.value_or(facilities), facilities)),
        .overload = options.overload,
        .max_distance = options.max_distance,
        .client_ids = storage->client_ids.data(),
        .facility_ids = storage->facility_ids.data()};
    std::string description =
        fmt::format("{}, {}{}{}", counted(instance.client_count(), "client"),
                    counted(facilities, "site"), kept.detail.empty() ? "" : ", ", kept.detail);
    if (auto* places = std::get_if<Places>(&kept.costs)) {
        description += ", " + (metric_name.empty() ? formula_name(places->formula) : metric_name);
        keep_places(kept.source, places->points, places->formula, metric_name);
        instance.cost_model = places->model;
        instance.metric = metric_name.empty()
                              ? coordinate_metric(std::move(places->points), places->formula)
                              : named_metric(registry, metric_name, std::move(places->points));
        price_by_distance(instance);
    } else if (!metric_name.empty()) {
        throw Refusal("--metric needs coordinates, but this input gives the costs itself");
    } else if (const auto* matrix = std::get_if<CostMatrix>(&kept.costs)) {
        price_by_matrix(instance, *matrix);
    } else {
        const auto& listed = std::get<UnitCosts>(kept.costs);
        price_by_unit_costs(instance, listed);
        kept.source.listed_distance = [&listed](Index client, Index site) {
            return std::ranges::lower_bound(listed.of_client[client], site, {}, &PairCost::site)
                ->distance;
        };
    }
    return {
        Instance(std::move(instance)), storage, description, kept.notes, {storage, &kept.source}};
}

}  // namespace circa::host
