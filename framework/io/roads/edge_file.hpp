#pragma once

#include "io/roads/road_graph.hpp"
#include "io/roads/road_options.hpp"
#include "io/tables/ids.hpp"

namespace circa::host {

/// A table of edges or a graph, whose vertices have names or numbers.
class EdgeFile {
public:
    EdgeFile(const RoadOptions& options, ReadNotes& notes);

    RoadGraph graph;
    std::string unit;  ///< Of the lengths, if their column's name tells it.

    /// The vertex that each row names in that column. Refuses one that the network lacks.
    std::vector<Index> vertices_of(const Table& table, Index column) const;

private:
    void read_edges(RoleTable roads, const RoadOptions& options, ReadNotes& notes);

    std::optional<IdLookup> names_;  ///< Without them, the vertices count from 1.
};

}  // namespace circa::host
