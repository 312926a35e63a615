#pragma once

#include <circa/circa.hpp>

namespace circa::host {

/// A facility instance that owns its data.
struct Sites {
    std::vector<double> demand{};
    std::vector<double> capacity{};
    std::vector<double> opening_cost{};
    std::vector<std::vector<double>> costs{};  ///< By client, then facility.
    std::vector<std::uint8_t> required{};
    Index max_open = 1000;
    double overload = 1;
    std::vector<double> places{};  ///< None, or x and y of the sites and then of the clients.

    /// In the plane, where serving costs demand times distance. All sites come first.
    Sites& add_site(double x, double y, double size, double cost);
    Sites& add_client(double x, double y, double need);

    /// Borrows from this object.
    FacilityInstance view() const;
};

/// With whole, decimal or arbitrary demands, some of them 0, and each constraint about one time in
/// three. Capacities are tight enough that many have no solution.
Sites random_sites(Index clients, Index facilities, Random& random);

/// In the plane, with equal capacities of 12 and demands from above `least_demand`. Half of the
/// instances have whole demands, so that some are exactly a half or a third of the capacity.
Sites random_plane_sites(Index clients, Index facilities, double least_demand, Random& random);

/// Small and degenerate: often one site or one or two clients, with far more capacity than demand,
/// sites far apart or in one place, no demand at all, or odd units. Most lie in the plane and have
/// equal capacities. It has exactly the constraints that `options` names.
Sites degenerate_sites(std::uint64_t options, Random& random);

}  // namespace circa::host
