#pragma once

#include <circa/circa.hpp>

namespace circa::test {

/// A facility instance that owns its data.
struct Sites {
    std::vector<double> demand{};
    std::vector<double> capacity{};
    std::vector<double> opening_cost{};
    std::vector<std::vector<double>> costs{};  ///< By client, then facility.
    std::vector<std::uint8_t> required{};
    Index max_open = 1000;
    double overload = 1;

    /// Borrows from this object.
    FacilityInstance view() const;
};

/// With whole, decimal or arbitrary demands, some of them 0, and each constraint about one time in
/// three. Capacities are tight enough that many have no solution.
Sites random_sites(Index clients, Index facilities, Random& random);

/// The optimum over all assignments; infinite if there is none. For up to about 12 clients.
double brute_force(const Sites& sites);

}  // namespace circa::test
