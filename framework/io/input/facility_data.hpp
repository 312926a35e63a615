#pragma once

#include "io/formats/space.hpp"
#include "io/input/record_roles.hpp"
#include "io/input/source_data.hpp"
#include "io/tables/read_options.hpp"

#include <circa/facility_instance.hpp>

#include <array>
#include <string>
#include <variant>
#include <vector>

namespace circa::host {

/// Costs that follow from distances. The points are the facilities, then the clients.
struct Places {
    Space space{};
    bool once = false;  ///< The space has each point only once, for both.
};

/// The cost of each client's whole demand at each facility, client by client.
struct CostMatrix {
    std::vector<double> values{};
};

struct PairCost {
    Index site = 0;
    double cost = 0;      ///< Per unit of demand.
    double distance = 0;  ///< The cost again, unless the file has both; NaN if it is not known.

    bool operator==(const PairCost&) const = default;
};

struct UnitCosts {
    std::vector<std::vector<PairCost>> of_client{};  ///< The allowed sites, in rising order.
    bool reach_is_distance = false;  ///< Whether --max-distance limits that, or else the cost.

    /// Null if the pair is not listed.
    const PairCost* find(Index client, Index site) const {
        const std::vector<PairCost>& pairs = of_client[client];
        const auto pair = std::ranges::lower_bound(pairs, site, {}, &PairCost::site);
        return pair != pairs.end() && pair->site == site ? &*pair : nullptr;
    }
};

/// The distance from each site to each client, client by client; infinite if there is no way.
struct DistanceTable {
    std::vector<double> values{};
};

/// The roles that --use may name for a network.
inline constexpr std::array network_roles{"from", "to", "length"};

class Network;

/// The table of plants; it has no rows if there is none.
struct PlantData {
    std::vector<double> capacity{};  ///< Infinity for no limit.
    std::vector<double> unit_cost{};
    std::vector<double> opening_cost{};
    std::vector<std::uint8_t> required{};
    std::vector<std::string> ids{};
    /// To each site, plant by plant. It is empty while the distances are still to be measured.
    std::vector<double> inbound{};
    std::optional<Space>
        places{};  ///< Of the plants and then the sites, if those give the distances.
};

/// What a reader of facility instances returns.
struct FacilityData {
    std::vector<double> demand{};
    std::vector<double> capacity{};  ///< Infinity for no limit.
    std::vector<double> opening_cost{};
    std::vector<std::uint8_t> required{};     ///< Empty if none is.
    std::vector<std::string> client_ids{};    ///< Empty for 1, 2, 3, ...
    std::vector<std::string> facility_ids{};  ///< Likewise.
    std::variant<CostMatrix, Places, UnitCosts, DistanceTable, std::shared_ptr<Network>> costs{};
    bool costs_ignore_demand = false;
    PlantData plants{};
    RoleColumns columns{};
    std::string detail{};  ///< What was used, for the summary.
    ReadNotes notes{};
    SourceData source{};  ///< With places only if the costs do not come from them.
};

}  // namespace circa::host
