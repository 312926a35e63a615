/// An instance on sites as the approximation algorithms see it: a whole table of distances.
#pragma once

#include <circa/context.hpp>

namespace circa::engines {

struct UnitCosts {
    /// Each client's cost is its weight times its distance. Throws GiveUp.
    UnitCosts(const FacilityInstance& instance, std::span<const double> client_weights,
              const Context& context);

    std::vector<double> weights;
    std::vector<double> opening;
    std::vector<std::vector<double>> distances;  ///< By site, then client.
    /// False if a client without weight has a cost. It has then been given the weight 1.
    bool keeps_weights = true;

    Index site_count() const { return size_of(opening); }
    Index client_count() const { return size_of(weights); }

    /// Whether no client reaches a site more cheaply by way of another site and client.
    bool is_metric(const Context& context) const;

    /// Each client at its nearest of these sites, of which there is at least one.
    std::vector<Index> nearest_of(std::span<const Index> sites) const;

    /// Of that assignment, with the sites that it uses.
    double cost_of(std::span<const Index> assignment) const;

    /// The Lagrangian bound of any prices for a unit of each client's weight.
    double bound_from(std::span<const double> prices) const;
};

/// Whether the costs per unit of demand are metric, and no pair is forbidden.
bool has_metric_costs(const FacilityInstance& instance, const Context& context);

/// Throws a Refusal for more pairs of a client and a site.
void require_pairs_at_most(std::int64_t pairs, const FacilityInstance& instance);

/// States the bound, and the factor if the best cost is within it of that bound.
void confirm_factor(double factor, double bound, const Context& context);

}  // namespace circa::engines
