#pragma once

#include <circa/facility_instance.hpp>

namespace circa::ucflp {

/// Demands rounded down to whole units (Behsaz 2012, section 3.5.1), so that whatever fitted still
/// fits. With e = 1/p and n clients, a unit is e^2/n of the capacity.
struct DemandTypes {
    DemandTypes(const FacilityInstance& instance, std::int64_t p);

    std::int64_t capacity = 0;
    std::vector<std::int64_t> units{};  ///< Per client.
    std::vector<Index>
        large{};  ///< Above e. Multiples of e^2; those with equal units share a type.
    std::vector<Index> small{};  ///< Above e/n. Each unit is a piece that travels by itself.
    std::vector<Index> tiny{};   ///< They take no capacity.
    std::int64_t small_units = 0;
};

}  // namespace circa::ucflp
