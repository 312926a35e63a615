#pragma once

#include <circa/facility_instance.hpp>

namespace circa::ucflp {

/// An instance with only some of its clients, for another solver. It points into itself.
class SubInstance {
public:
    /// Service weighs `service_weight` times as much against opening as in `whole`.
    SubInstance(const FacilityInstance& whole, std::vector<Index> clients, double service_weight);

    SubInstance(const SubInstance&) = delete;
    SubInstance& operator=(const SubInstance&) = delete;

    const FacilityInstance& view() const { return view_; }

private:
    std::vector<Index> clients_;
    std::vector<double> demand_;
    std::vector<double> opening_cost_;
    std::vector<std::string> ids_;
    std::vector<const char*> id_pointers_;
    FacilityInstance view_;
};

}  // namespace circa::ucflp
