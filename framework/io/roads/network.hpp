/// --network: distances along roads. docs/reference/roads.md has the rules.
#pragma once

#include "io/input/facility_data.hpp"
#include "io/roads/road_graph.hpp"
#include "io/roads/snapping.hpp"
#include "io/tables/read_watch.hpp"

namespace circa::host {

/// Roads with the clients, sites and plants on them. It keeps the distances that it has found, so
/// that the scenarios of a sweep can share it.
class Network {
public:
    using Distances = std::variant<DistanceTable, UnitCosts>;

    std::shared_ptr<const RoadGraph> graph{};
    std::vector<Index> sites{};  ///< The vertex of each.
    std::vector<Index> clients{};
    std::vector<Index> plants{};
    bool toward_site = false;

    std::string description{};
    std::string unit{};  ///< Of the lengths, if it is known.
    std::string snap{};  ///< How places join it: "road", "vertex" or "node".
    std::shared_ptr<const StreetMap> streets{};  ///< Null if they join by nodes.
    Joined joined{};
    double far = 0;  ///< A place that moves farther gets a warning.
    ReadNotes notes{};

    /// Those between sites and clients: at least all up to `limit`.
    std::shared_ptr<const Distances> distances(double limit, const ReadWatch& watch);

    /// To each site, plant by plant.
    const std::vector<double>& distances_from_plants(const ReadWatch& watch);

    /// For the few pairs of a plan that lie beyond a limit. It searches from a site when it is
    /// first asked about it. Any thread may call it.
    std::function<double(Index client, Index site)> distances_on_demand() const;

    /// The roads as they lead from a site to a client.
    RoadGraph service_graph() const { return toward_site ? graph->reversed() : *graph; }

private:
    std::shared_ptr<const Distances> distances_{};
    double limit_ = 0;
    std::vector<double> from_plants_{};
};

/// The last network that was read, for the next scenario of a sweep.
struct RoadMemory {
    double widest_reach = 0;  ///< The largest --max-distance of all scenarios.
    std::string key{};        ///< All that the network depends on.
    std::shared_ptr<Network> network{};
};

struct RoadOptions;
class RoleTable;

/// Places the rows by their columns of nodes, or else by their coordinates. `sites` may be the same
/// object as `clients`, and `plants` may be null.
std::shared_ptr<Network> read_network(RoleTable& clients, RoleTable& sites, RoleTable* plants,
                                      const RoadOptions& options, FacilityData& data,
                                      ReadNotes& notes);

/// Sentences for the summary. It warns of clients that no site reaches.
std::string describe_network(const Network& network, const FacilityInstance& instance,
                             ReadNotes& notes);

}  // namespace circa::host
