/// Where places join a street map.
#pragma once

#include "io/roads/road_graph.hpp"

namespace circa::host {

/// The rows of the sites, the clients and the plants, in that order. Clients that are also the
/// sites appear twice.
struct PlacesToJoin {
    PointSet points{};
    Index site_count = 0;
    Index client_count = 0;
    bool sites_are_clients = false;
};

struct Joined {
    std::vector<Index> vertices{};  ///< Of each place.
    std::vector<double> moves{};    ///< How far each had to move; in kilometres for degrees.
    Index pieces = 1;               ///< Of the map. In a piece, every vertex reaches every other.
    Index pieces_used = 1;
    double share_used = 1;  ///< Of the roads, those in the pieces that are used.
};

/// Beyond this, a place counts as far from the roads.
double far_from_roads(const StreetMap& map);

/// Each place joins the nearest point of the largest piece, or of another that holds both clients
/// and sites. The roads are cut there.
Joined join_at_roads(StreetMap& map, const PlacesToJoin& places);

/// Each place joins the nearest vertex, of any piece.
Joined join_at_vertices(const StreetMap& map, const PlacesToJoin& places);

}  // namespace circa::host
