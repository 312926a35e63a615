#pragma once

#include "io/roads/road_graph.hpp"

#include <functional>
#include <memory>
#include <span>

namespace circa::host {

/// A point on a road.
struct Foot {
    Index road = -1;
    double along = 0;  ///< From 0 at its first vertex to 1 at its second.
    double distance =
        infinity;  ///< From the place that was asked about; in kilometres for degrees.
};

/// Finds the nearest of some roads of a map. It hides Boost.Geometry's R-tree. Of equally near
/// points the one with the least coordinates wins, so the order of the roads does not matter.
class SegmentIndex {
public:
    SegmentIndex(const StreetMap& map, std::span<const Index> roads);
    ~SegmentIndex();

    /// Among the roads that `fits` accepts, if it is given. The road is -1 if there is none.
    Foot nearest(std::span<const double> place,
                 const std::function<bool(Index road)>& fits = {}) const;

private:
    struct Tree;
    std::unique_ptr<const Tree> tree_;
};

/// Splits the roads at these points, and returns the vertex of each. The pieces of a road follow
/// the other roads.
std::vector<Index> cut_roads(StreetMap& map, std::span<const Foot> feet);

}  // namespace circa::host
