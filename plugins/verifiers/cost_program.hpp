/// The strong textbook program of the problems of opening plus service cost.
#pragma once

#include "site_program.hpp"
#include "site_rules.hpp"

namespace circa::rules {

struct CostForm {
    bool has_capacities = false;
    bool splits_demand = false;
};

/// `loads` has each site's load, as a sum of shares.
inline void add_capacities(const Instance& instance, const std::vector<Program::Sum>& loads,
                           Program& program) {
    const FacilityInstance& sites = instance;
    const Amounts least_load(instance, min_load_option(), min_load_role());
    const double demand = std::accumulate(sites.demand.begin(), sites.demand.end(), 0.0);
    Program::Sum all_room;
    for (Index site = 0; site < sites.facility_count(); ++site) {
        const Index open = SiteProgram::open(site);
        const double room = std::min(sites.overload * sites.capacity[site], demand);
        Program::Sum own_room{{open, room}};
        if (instance.extras().is_set("soft") && room > 0) {
            const double most = std::ceil(demand / room);
            own_room.emplace_back(
                program.add({"copies", site, -1, sites.opening_cost[site], 0, most, 1}), room);
        }
        Program::Sum excess = loads[site];
        for (const auto& [variable, factor] : own_room) {
            excess.emplace_back(variable, -factor);
            all_room.emplace_back(variable, factor);
        }
        program.require(-infinity, std::move(excess), 0);
        if (least_load.of(site) > 0) {
            Program::Sum surplus = loads[site];
            surplus.emplace_back(open, -least_load.of(site));
            program.require(0, std::move(surplus), infinity);
        }
    }
    if (!unserved_costs(instance).exist()) {  // It is implied, but general solvers cut on it.
        program.require(demand, std::move(all_room), infinity);
    }
}

inline void add_plants(const Instance& instance, std::vector<Program::Sum> loads,
                       Program& program) {
    const Plants& plants = instance.extras().plants;
    const std::span<const double> demands = instance.facility().demand;
    const double demand = std::accumulate(demands.begin(), demands.end(), 0.0);
    for (Index plant = 0; plant < plants.size(); ++plant) {
        const double least = plants.is_required(plant) ? 1 : 0;
        const Index used =
            program.add({"plant", plant, -1, plants.opening_cost[plant], least, 1, 1});
        Program::Sum excess{{used, -std::min(plants.capacity[plant], demand)}};
        for (Index site = 0; site < size_of(loads); ++site) {
            if (const double cost = plants.inbound_cost(plant, site); cost < infinity) {
                const Index supply = program.add(
                    {"supply", plant, site, cost + plants.unit_cost[plant], 0, infinity, 0});
                excess.emplace_back(supply, 1);
                loads[site].emplace_back(supply, -1);
            }
        }
        program.require(-infinity, std::move(excess), 0);
    }
    for (Program::Sum& lack : loads) {
        program.require(0, std::move(lack), 0);
    }
}

inline Program cost_program(const Instance& instance, CostForm form) {
    const FacilityInstance& sites = instance;
    const std::span<const double> closing = instance.extras().column("closing_cost");
    SiteProgram made(instance, [&](Index site) {
        return sites.opening_cost[site] - (closing.empty() ? 0 : closing[site]);
    });
    if (!closing.empty()) {
        made.program.add(
            {"constant", -1, -1, std::accumulate(closing.begin(), closing.end(), 0.0), 1, 1, 0});
    }
    const Amounts unserved = unserved_costs(instance);
    std::vector<Program::Sum> loads(sites.facility_count());
    for (Index client = 0; client < sites.client_count(); ++client) {
        const double demand = sites.demand[client];
        const Index left_out =
            unserved.exist() && !made.is_fixed(client)
                ? made.program.add({"unserved", client, -1, demand * unserved.of(client), 0, 1, 0})
                : -1;
        const std::vector<SiteProgram::Arc> arcs = made.arcs_of(client);
        for (Index share = made.add_shares(client, arcs, !form.splits_demand, left_out);
             const auto& arc : arcs) {
            loads[arc.site].emplace_back(share++, demand);
        }
    }
    if (form.has_capacities) {
        add_capacities(instance, loads, made.program);
    }
    if (!instance.extras().plants.empty()) {
        add_plants(instance, std::move(loads), made.program);
    }
    return std::move(made).finish();
}

}  // namespace circa::rules
