#pragma once

#include "io/source_data.hpp"

#include <circa/facility_instance.hpp>

#include <string>
#include <variant>
#include <vector>

namespace circa::host {

/// Costs that follow from distances. The points are the facilities, then the clients.
struct Places {
    PointSet points{};
    Formula formula = Formula::euclidean;
    CostModel model = CostModel::demand_times_distance;
};

/// The cost of each client's whole demand at each facility, client by client.
struct CostMatrix {
    std::vector<double> values{};
};

/// For each client its allowed facilities in rising order, with the cost per unit of demand.
using UnitCosts = std::vector<std::vector<std::pair<Index, double>>>;

/// What a reader of facility instances returns.
struct FacilityData {
    std::vector<double> demand{};
    std::vector<double> capacity{};
    std::vector<double> opening_cost{};
    std::vector<std::uint8_t> required{};     ///< Empty if none is.
    std::vector<std::string> client_ids{};    ///< Empty for 1, 2, 3, ...
    std::vector<std::string> facility_ids{};  ///< Likewise.
    std::variant<CostMatrix, Places, UnitCosts> costs{};
    std::string detail{};  ///< What was used, for the summary.
    std::vector<std::string> warnings{};
    SourceData source{};  ///< With places only if the costs do not come from them.
};

}  // namespace circa::host
