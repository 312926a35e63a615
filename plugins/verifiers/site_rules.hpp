/// The options and rules that the problems of opening plus service cost have in common. Only their
/// verifiers can see this folder.
#pragma once

#include "supply_rules.hpp"

#include <fmt/format.h>
#include <circa/problem.hpp>

#include <numeric>

namespace circa::rules {

inline Parameter min_open_option() {
    return {.name = "min-open",
            .type = ParameterType::integer,
            .minimum = 0,
            .help = "Open at least this many sites"};
}

inline Parameter amount_option(std::string name, std::string help) {
    constexpr double largest = 1e100;  // Its product with any demand is still finite.
    return {.name = std::move(name),
            .type = ParameterType::real,
            .minimum = 0,
            .maximum = largest,
            .help = std::move(help)};
}

inline Parameter unserved_cost_option() {
    return amount_option("unserved-cost",
                         "A client may go unserved, at this cost per unit of demand");
}

inline Parameter min_load_option() {
    return amount_option("min-load", "An open site serves at least this much demand");
}

inline ColumnRole unserved_cost_role() {
    return {"unserved_cost", "The cost per unit of demand of not serving this client"};
}

inline ColumnRole min_load_role() {
    return {"min_load", "The least demand that this site serves, if it is open", true};
}

inline ColumnRole unit_cost_role() {
    return {"unit_cost", "What this site costs for each unit of demand that it serves", true,
            ColumnKind::unit_costs, true};
}

inline ColumnRole closing_cost_role() {
    return {"closing_cost", "What this site costs if it is not open", true, ColumnKind::numbers,
            true};
}

/// An option, which holds for every row, or else the column of its role.
class Amounts {
public:
    Amounts(const Instance& instance, const Parameter& option, const ColumnRole& role)
        : given_(instance.extras().number(option.name)),
          own_(instance.extras().column(role.name)) {}

    bool exist() const { return given_ || !own_.empty(); }
    double of(Index row) const { return given_.value_or(own_.empty() ? 0 : own_[row]); }

private:
    std::optional<double> given_;
    std::span<const double> own_;
};

inline Amounts unserved_costs(const Instance& instance) {
    return {instance, unserved_cost_option(), unserved_cost_role()};
}

/// A client may go unserved only at a cost, and a site stand idle only to make up the count, or to
/// save its closing cost.
inline std::uint32_t traits_by_options(const Instance& instance) {
    const bool may_idle = instance.extras().count("min-open") > 0 ||
                          !instance.extras().column("closing_cost").empty();
    return (unserved_costs(instance).exist() ? problem_trait::leaves_out : 0) |
           (may_idle ? problem_trait::idle_sites : 0);
}

/// What a plan serves, whether or not it splits demands.
struct Service {
    double unserved_cost = 0;
    std::vector<double> loads{};  ///< By site.
    std::vector<double> costs{};  ///< Likewise, with the handling.
};

inline Service service_of(const Instance& instance, const Solution& solution,
                          const SolutionReport& report) {
    const FacilityInstance& sites = instance;
    const Amounts unserved_cost = unserved_costs(instance);
    std::vector<long double> loads(sites.facility_count());
    std::vector<long double> costs(loads.size());
    long double unserved = 0;
    auto share = solution.shares.begin();
    for (Index client = 0; client < sites.client_count(); ++client) {
        double left = 1;
        const auto serve = [&](Index site, double part) {
            costs[site] += part * sites.service_cost(client, site);
            loads[site] += part * sites.demand[client];
            left -= part;
        };
        for (; share != solution.shares.end() && share->client == client; ++share) {
            serve(share->facility, share->share);
        }
        if (solution.shares.empty() && solution.assignment[client] != outlier) {
            serve(solution.assignment[client], 1);
        }
        if (left > CIRCA_LOAD_TOLERANCE) {
            unserved += left * sites.demand[client] * unserved_cost.of(client);
        }
    }
    if (const Index least = instance.extras().count("min-open"); size_of(solution.open) < least) {
        report.broken_rule(fmt::format("it opens {} of the sites, but at least {} must open",
                                       solution.open.size(), least));
    }
    return {
        static_cast<double>(unserved), {loads.begin(), loads.end()}, {costs.begin(), costs.end()}};
}

inline void check_least_loads(const Instance& instance, const Solution& solution,
                              const Service& service, const SolutionReport& report) {
    const Amounts least(instance, min_load_option(), min_load_role());
    for (const Index site : solution.open) {
        if (largest_load(service.loads[site]) < least.of(site)) {
            report.broken_rule(fmt::format("site \"{}\" has the load {}, but at least {} is due",
                                           instance.facility().facility_id(site),
                                           service.loads[site], least.of(site)));
        }
    }
}

/// Returns whether the load is within the limit.
inline bool check_load(const FacilityInstance& sites, Index site, double load, double limit,
                       const SolutionReport& report) {
    if (load > largest_load(limit)) {
        report.broken_rule(fmt::format("site \"{}\" has the load {}, but at most {} is allowed",
                                       sites.facility_id(site), load, limit));
    }
    return load <= largest_load(limit);
}

/// Reports the parts of the cost, and returns their sum. Each open site opens `copies` times, if
/// those are given.
inline double total_cost(const Instance& instance, const Solution& solution, const Service& service,
                         const SolutionReport& report, std::span<const double> copies = {}) {
    const std::span<const double> unit_costs = instance.extras().column("unit_cost");
    const std::span<const double> closing_costs = instance.extras().column("closing_cost");
    std::vector<double> opening;
    std::vector<double> handling;
    std::vector<double> serving;
    for (const Index site : solution.open) {
        opening.push_back(instance.facility().opening_cost[site] *
                          (copies.empty() ? 1 : copies[opening.size()]));
        handling.push_back(unit_costs.empty() ? 0 : unit_costs[site] * service.loads[site]);
        serving.push_back(std::max(0.0, service.costs[site] - handling.back()));
    }
    double closing = 0;
    for (Index site = 0; site < size_of(closing_costs); ++site) {
        closing += std::ranges::binary_search(solution.open, site) ? 0 : closing_costs[site];
    }

    const auto sum = [](const std::vector<double>& values) {
        return static_cast<double>(std::accumulate(values.begin(), values.end(), 0.0L));
    };
    double total = 0;
    std::vector<std::string> words;
    const auto add = [&](const char* name, double part, bool is_shown,
                         std::span<const double> by_site = {}) {
        report.cost_part(name, part, by_site);
        total += part;
        if (is_shown || part > 0) {
            words.push_back(fmt::format("{:.9g} {}", part, name));
        }
    };
    const bool has_fixed_costs = instance.problem_name() != "uflp" || service.unserved_cost > 0;
    add("opening", sum(opening), has_fixed_costs, opening);
    add("closing", closing, false);
    add("handling", sum(handling), false, handling);
    add("service", sum(serving), true, serving);
    add("unserved", service.unserved_cost, false);
    if (!instance.extras().plants.empty()) {
        const SupplyCosts supply = check_supplies(instance, solution, service.loads, report);
        add("plants", supply.of_plants, false, supply.making);
        add("inbound", sum(supply.inbound), true, supply.inbound);
    }
    if (words.size() > 1) {
        report.explain_cost(fmt::format("= {}", fmt::join(words, " + ")));
    }
    report.figure("opening_cost", sum(opening));
    report.figure("service_cost", sum(serving));
    report.figure("unserved_cost", service.unserved_cost);
    return total;
}

}  // namespace circa::rules
