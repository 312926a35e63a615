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

/// A solution whose feasibility and cost the host has recomputed.
struct Verified {
    double objective = 0;
    std::vector<Index> assignment{};
    std::vector<Cluster> clusters{};  ///< Largest first; of equals, the one with the first point.
};

/// A solution breaks a rule of its instance.
class InvalidSolution : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Trusts nothing in the solution. Throws InvalidSolution.
Verified verify(const Instance& instance, std::span<const Index> assignment,
                std::span<const Index> centers);

}  // namespace circa::host
