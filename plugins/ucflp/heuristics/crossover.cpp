#include "ucflp/heuristics/crossover.hpp"

#include "search/disjoint_sets.hpp"

namespace circa::ucflp {
namespace {

/// For each facility, one that stands for its component.
std::vector<Index> components_of(Index facilities, const Assignment& own, const Assignment& other) {
    engines::DisjointSets sets(facilities);
    for (Index client = 0; client < size_of(own); ++client) {
        sets.join(own[client], other[client]);
    }
    return sets.leaders();
}

std::vector<double> costs_by_component(const Model& model, const Assignment& plan,
                                       std::span<const Index> components) {
    std::vector<double> costs(components.size());
    std::vector<bool> paid(components.size());
    for (Index client = 0; client < model.client_count(); ++client) {
        const Index site = plan[client];
        const Facility& facility = model.facilities[site];
        costs[components[site]] += model.cost(Client(client), Site(site)) +
                                   (paid[site] || facility.required ? 0 : facility.opening_cost);
        paid[site] = true;
    }
    return costs;
}

}  // namespace

Assignment best_of_both(const Model& model, const Assignment& own, const Assignment& other) {
    const std::vector<Index> components = components_of(model.facility_count(), own, other);
    const std::vector<double> own_costs = costs_by_component(model, own, components);
    const std::vector<double> other_costs = costs_by_component(model, other, components);
    Assignment mixed = own;
    for (Index client = 0; client < model.client_count(); ++client) {
        if (const Index component = components[own[client]];
            other_costs[component] < own_costs[component]) {
            mixed[client] = other[client];
        }
    }
    // The mixture may open too many facilities or too few, and its components ignore further
    // copies.
    return std::ranges::min({mixed, own, other}, {},
                            [&](const Assignment& plan) { return model.total_cost(plan); });
}

}  // namespace circa::ucflp
