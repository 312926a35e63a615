#include "io/plans/supplies.hpp"

#include "core/run/solve.hpp"
#include "core/shapes/shape.hpp"

namespace circa::host {
namespace {

/// The same problem, in which each site with a load has a single client with that demand. All that
/// is left to decide are the supplies.
struct LoadsAlone {
    Input whole;
    std::vector<Index> sites{};
    std::vector<double> loads{};
    std::vector<double> zeros{};
    std::vector<double> inbound_costs{};

    Instance instance() {
        zeros.resize(sites.size());
        const auto own_site_only = [](Index client, Index first, std::span<double> out) {
            for (Index i = 0; i < size_of(out); ++i) {
                out[i] = first + i == client ? 0 : infinity;
            }
        };
        return {whole.problem.name,
                FacilityInstance{.demand = loads,
                                 .capacity = loads,
                                 .opening_cost = zeros,
                                 .service_costs = own_site_only,
                                 .has_forbidden_pairs = true},
                {.plants = plants_at(whole.instance.extras().plants, sites, inbound_costs)}};
    }
};

}  // namespace

Plants plants_at(const Plants& plants, std::span<const Index> sites, std::vector<double>& storage) {
    for (Index plant = 0; plant < plants.size(); ++plant) {
        for (const Index site : sites) {
            storage.push_back(plants.inbound_cost(plant, site));
        }
    }
    Plants part = plants;
    part.inbound_costs = storage.data();
    part.site_count = size_of(sites);
    return part;
}

void add_supplies(const Input& input, Solution& plan) {
    // Only a choice among many plants with opening costs takes more than a moment.
    constexpr double seconds = 10;
    if (input.instance.extras().plants.empty()) {
        plan.supplies.clear();
        return;
    }
    const std::shared_ptr<Registry> registry = input.registry.lock();
    if (!plan.supplies.empty() || !registry) {
        return;
    }
    const auto part = std::make_shared<LoadsAlone>(input);
    for (const OpenFacility& site :
         shape_of(input.instance).arrange(input.problem, input.instance, plan).facilities) {
        if (site.load > 0) {
            part->sites.push_back(site.index);
            part->loads.push_back(site.load);
        }
    }
    if (part->sites.empty()) {
        return;
    }
    const Result result =
        solve(registry, {part->instance(), part}, checked_settings({.time_limit = seconds}));
    if (result.solution) {
        plan.supplies = result.solution->supplies;
        std::ranges::for_each(
            plan.supplies, [&](Supply& supply) { supply.facility = part->sites[supply.facility]; });
    }
}

}  // namespace circa::host
