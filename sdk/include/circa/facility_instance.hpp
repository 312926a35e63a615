#pragma once

#include <circa/metric.hpp>

#include <cstdint>
#include <functional>
#include <span>
#include <string>

namespace circa {

enum class CostModel : std::uint8_t {
    table = CIRCA_COSTS_TABLE,
    demand_times_distance = CIRCA_COSTS_DEMAND_TIMES_DISTANCE,
    distance = CIRCA_COSTS_DISTANCE,
};

/// The largest load that the host lets pass for `limit`.
inline double largest_load(double limit) {
    return limit * (1 + CIRCA_LOAD_TOLERANCE);
}

/// An instance on sites, as circa_facility_instance defines it. It borrows its arrays. To make a
/// sub-instance, copy one and change its fields.
struct FacilityInstance {
    std::span<const double> demand{};
    std::span<const double> capacity{};
    std::span<const double> opening_cost{};
    std::span<const std::uint8_t> required{};  ///< Empty if none is.

    /// Fills `out` with the costs of the client's whole demand at the facilities from `first` on.
    std::function<void(Index client, Index first, std::span<double> out)> service_costs{};

    bool has_forbidden_pairs = false;
    Index max_open = std::numeric_limits<Index>::max();
    double overload = 1;
    double max_distance = infinity;
    Metric metric{};  ///< If set: the facilities, then the clients.
    CostModel cost_model = CostModel::table;
    const char* const* client_ids = nullptr;
    const char* const* facility_ids = nullptr;

    Index client_count() const { return size_of(demand); }
    Index facility_count() const { return size_of(capacity); }
    bool is_required(Index facility) const { return !required.empty() && required[facility] != 0; }
    std::string client_id(Index client) const { return id_of(client_ids, client); }
    std::string facility_id(Index facility) const { return id_of(facility_ids, facility); }

    double service_cost(Index client, Index facility) const {
        double cost = 0;
        service_costs(client, facility, {&cost, 1});
        return cost;
    }

    static FacilityInstance from_abi(const circa_facility_instance& raw) {
        const auto facilities = static_cast<std::size_t>(raw.facility_count);
        const auto costs = [call = raw.service_costs, self = raw.self](Index client, Index first,
                                                                       std::span<double> out) {
            if (call(self, client, first, size_of(out), out.data()) != CIRCA_OK) {
                throw Fault("the instance failed to compute a service cost");
            }
        };
        const bool known = raw.cost_model >= 0 && raw.cost_model <= CIRCA_COSTS_DISTANCE;
        return {.demand = {raw.demand, static_cast<std::size_t>(raw.client_count)},
                .capacity = {raw.capacity, facilities},
                .opening_cost = {raw.opening_cost, facilities},
                .required = {raw.required, raw.required != nullptr ? facilities : 0},
                .service_costs = costs,
                .has_forbidden_pairs = raw.has_forbidden_pairs != 0,
                .max_open = raw.max_open,
                .overload = raw.overload,
                .max_distance = raw.max_distance,
                .metric = Metric(raw.metric),
                .cost_model = known ? static_cast<CostModel>(raw.cost_model) : CostModel::table,
                .client_ids = raw.client_ids,
                .facility_ids = raw.facility_ids};
    }

    /// The result points to this object.
    circa_facility_instance to_abi() const {
        const auto costs = [](void* self, Index client, Index first, Index count, double* out) {
            const auto& instance = *static_cast<const FacilityInstance*>(self);
            return detail::guarded(
                nullptr, [&] { instance.service_costs(client, first, {out, out + count}); });
        };
        return {.struct_size = sizeof(circa_facility_instance),
                .self = const_cast<FacilityInstance*>(this),
                .client_count = client_count(),
                .facility_count = facility_count(),
                .demand = demand.data(),
                .capacity = capacity.data(),
                .opening_cost = opening_cost.data(),
                .required = required.empty() ? nullptr : required.data(),
                .client_ids = client_ids,
                .facility_ids = facility_ids,
                .service_costs = costs,
                .metric = metric.abi(),
                .max_distance = max_distance,
                .overload = overload,
                .cost_model = static_cast<std::int32_t>(cost_model),
                .has_forbidden_pairs = has_forbidden_pairs ? 1 : 0,
                .max_open = std::min(max_open, facility_count())};
    }
};

}  // namespace circa
