/// Seeded random instances for the problems with capacities, and their rules in plain form.
#pragma once

#include "support/solving.hpp"

#include <circa/random.hpp>

namespace circa::test {

/// As a user would give it, with each option of `problem` now and then, by flag or by column.
host::Input random_capacity_input(const std::string& problem, Random& random, Index most_clients,
                                  Index most_sites);

/// An instance's options, by client and by site.
struct CapacityRules {
    explicit CapacityRules(const Instance& instance);

    FacilityInstance sites;
    bool soft;
    Index min_open;
    std::vector<double> least_load;
    std::vector<double>
        unserved;  ///< For the client's whole demand; infinite if it must be served.
    std::vector<std::vector<double>> costs;

    /// Calls `visit` with each set of open sites that the counts and the required sites allow.
    void for_each_open_set(const std::function<void(const std::vector<Index>&)>& visit) const;
};

/// The optimum of `ucflp`, by trying every assignment to every set of sites.
double least_unsplit_cost(const Instance& instance);

/// An overload that the user allows is no flaw here.
inline host::Result within_allowed_loads(host::Result result) {
    if (result.status == Status::overloaded) {
        result.status = result.gap() <= host::optimal_gap ? Status::optimal : Status::feasible;
    }
    return result;
}

}  // namespace circa::test
