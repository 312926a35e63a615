#pragma once

#include <circa/instance.hpp>

#include <span>
#include <vector>

namespace circa::host {

struct Cluster {
    Index size = 0;
    Index center = -1;  ///< For msr.
    double extent = 0;  ///< The radius or the diameter.
};

struct OpenFacility {
    Index index = 0;
    double load = 0;
    Index clients = 0;
};

/// A solution whose feasibility and cost the host has recomputed.
struct Verified {
    double objective = 0;
    std::vector<Index> assignment{};
    std::vector<Cluster> clusters{};  ///< Largest first; of equals, the one with the first point.

    // For ucflp.
    std::vector<OpenFacility> facilities{};
    double opening_cost = 0;
    double service_cost = 0;
    double overload_surcharge = 0;
    bool overloaded = false;           ///< Some load is above its capacity.
    bool beyond_allowed_load = false;  ///< And above what the user allows, so bounds do not apply.
};

/// A solution breaks a rule of its instance.
class InvalidSolution : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

// These trust nothing in the solution, and throw InvalidSolution.

Verified verify_clustering(const Instance& instance, std::span<const Index> assignment,
                           std::span<const Index> centers);

/// Loads may reach the instance's overload, or `capacity_factor` if that is more.
Verified verify_facilities(const FacilityInstance& instance, std::span<const Index> assignment,
                           double capacity_factor);

inline Verified verify(const Instance& instance, std::span<const Index> assignment,
                       std::span<const Index> centers, double capacity_factor = 1) {
    return instance.is_clustering() ? verify_clustering(instance, assignment, centers)
                                    : verify_facilities(instance, assignment, capacity_factor);
}

}  // namespace circa::host
