#pragma once

#include <circa/ext/plants.h>
#include <circa/basics.hpp>

#include <cstdint>
#include <span>
#include <string>

namespace circa {

/// The plants behind the sites, as circa_plants defines them. It borrows its arrays.
struct Plants {
    std::span<const double> capacity{};
    std::span<const double> unit_cost{};
    std::span<const double> opening_cost{};
    std::span<const std::uint8_t> required{};  ///< Empty if none is.
    const char* const* ids = nullptr;
    const double* inbound_costs = nullptr;
    Index site_count = 0;

    Index size() const { return size_of(capacity); }
    bool empty() const { return capacity.empty(); }
    bool is_required(Index plant) const { return !required.empty() && required[plant] != 0; }
    std::string id(Index plant) const { return id_of(ids, plant); }

    /// For one unit, without the plant's unit cost.
    double inbound_cost(Index plant, Index site) const {
        return inbound_costs[std::int64_t{plant} * site_count + site];
    }

    static Plants from_abi(const circa_plants& raw, Index site_count) {
        return {.capacity = {raw.capacity, raw.count},
                .unit_cost = {raw.unit_cost, raw.count},
                .opening_cost = {raw.opening_cost, raw.count},
                .required = {raw.required, raw.required != nullptr ? raw.count : 0},
                .ids = raw.ids,
                .inbound_costs = raw.inbound_costs,
                .site_count = site_count};
    }

    circa_plants to_abi() const {
        return {.struct_size = sizeof(circa_plants),
                .count = capacity.size(),
                .capacity = capacity.data(),
                .unit_cost = unit_cost.data(),
                .opening_cost = opening_cost.data(),
                .required = required.empty() ? nullptr : required.data(),
                .ids = ids,
                .inbound_costs = inbound_costs};
    }
};

}  // namespace circa
