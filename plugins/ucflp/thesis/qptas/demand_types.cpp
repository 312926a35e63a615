#include "ucflp/thesis/qptas/demand_types.hpp"

#include <cmath>

namespace circa::ucflp {

DemandTypes::DemandTypes(const FacilityInstance& instance, std::int64_t p) {
    const std::int64_t n = std::max(1, instance.client_count());
    capacity = p * p * n;
    for (Index client = 0; client < instance.client_count(); ++client) {
        const double demand = instance.demand[client];
        const double exact =
            demand > 0 ? demand / instance.capacity[0] * static_cast<double>(capacity) : 0;
        // The nudge keeps an exact multiple whole, and is too small to add up to a unit.
        const auto whole = static_cast<std::int64_t>(std::floor(exact + 1e-6));
        if (exact > static_cast<double>(p * n)) {
            large.push_back(client);
            units.push_back(whole - whole % n);
        } else if (exact > static_cast<double>(p)) {
            small.push_back(client);
            units.push_back(whole);
            small_units += whole;
        } else {
            tiny.push_back(client);
            units.push_back(0);
        }
    }
}

}  // namespace circa::ucflp
