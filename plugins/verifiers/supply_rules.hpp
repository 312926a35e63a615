/// Checks and prices what the plants supply to the sites.
#pragma once

#include <fmt/format.h>
#include <circa/problem.hpp>

#include <cmath>
#include <numeric>

namespace circa::rules {

struct SupplyCosts {
    double of_plants = 0;  ///< For opening them, and for what they make.
    /// By open site. A plant's opening cost is shared among its sites by their amounts.
    std::vector<double> making{};
    std::vector<double> inbound{};
};

/// Why a plan with these loads has no supplies at all; empty if that is not plain.
inline std::string lack_of_supply(const Instance& instance, std::span<const double> loads) {
    const Plants& plants = instance.extras().plants;
    for (Index site = 0; site < size_of(loads); ++site) {
        bool is_reached = loads[site] == 0;
        for (Index plant = 0; plant < plants.size(); ++plant) {
            is_reached = is_reached || plants.inbound_cost(plant, site) < infinity;
        }
        if (!is_reached) {
            return fmt::format("no plant reaches site \"{}\"",
                               instance.facility().facility_id(site));
        }
    }
    const double load = std::accumulate(loads.begin(), loads.end(), 0.0);
    const double capacity = std::accumulate(plants.capacity.begin(), plants.capacity.end(), 0.0);
    return load > largest_load(capacity)
               ? fmt::format("the sites need {:.15g}, but the plants can make only {:.15g}", load,
                             capacity)
               : "";
}

inline void check_balance(const Instance& instance, const Solution& solution,
                          std::span<const double> loads, const SolutionReport& report) {
    if (const std::string lack = solution.supplies.empty() ? lack_of_supply(instance, loads) : "";
        !lack.empty()) {
        report.broken_rule(lack);
        return;
    }
    std::vector<double> received(loads.size());
    for (const Supply& supply : solution.supplies) {
        received[supply.facility] += supply.amount;
    }
    const double small_load = std::accumulate(loads.begin(), loads.end(), 0.0) / 1000;
    for (Index site = 0; site < size_of(loads); ++site) {
        if (std::abs(received[site] - loads[site]) >
            CIRCA_SUPPLY_TOLERANCE * (loads[site] + small_load)) {
            report.broken_rule(
                fmt::format("site \"{}\" has the load {:.15g}, but the plants supply {:.15g}",
                            instance.facility().facility_id(site), loads[site], received[site]));
        }
    }
}

/// `loads` are by site.
inline SupplyCosts check_supplies(const Instance& instance, const Solution& solution,
                                  std::span<const double> loads, const SolutionReport& report) {
    const Plants& plants = instance.extras().plants;
    check_balance(instance, solution, loads, report);
    std::vector<double> made(plants.size());
    for (const Supply& supply : solution.supplies) {
        made[supply.plant] += supply.amount;
    }
    SupplyCosts costs{0, std::vector<double>(solution.open.size()),
                      std::vector<double>(solution.open.size())};
    for (Index plant = 0; plant < plants.size(); ++plant) {
        if (made[plant] > largest_load(plants.capacity[plant])) {
            report.broken_rule(fmt::format("plant \"{}\" makes {}, but at most {} is allowed",
                                           plants.id(plant), made[plant], plants.capacity[plant]));
        }
        if (made[plant] > 0 || plants.is_required(plant)) {
            costs.of_plants += plants.opening_cost[plant] + made[plant] * plants.unit_cost[plant];
        }
    }
    for (const auto& [plant, site, amount] : solution.supplies) {
        const auto open = std::ranges::lower_bound(solution.open, site);
        const double freight = plants.inbound_cost(plant, site);
        if (open == solution.open.end() || *open != site || freight == infinity) {
            report.broken_rule(fmt::format("plant \"{}\" supplies site \"{}\", which {}",
                                           plants.id(plant), instance.facility().facility_id(site),
                                           freight == infinity ? "it cannot reach" : "is closed"));
            continue;
        }
        const auto rank = open - solution.open.begin();
        costs.inbound[rank] += amount * freight;
        costs.making[rank] +=
            amount * plants.unit_cost[plant] + amount / made[plant] * plants.opening_cost[plant];
    }
    return costs;
}

}  // namespace circa::rules
