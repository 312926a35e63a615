#pragma once

#include "core/metrics/coordinate_metric.hpp"

#include <string>

namespace circa::host {

/// Its length each way is at least 0, and infinite if nobody may go that way.
struct Road {
    Index from = 0;
    Index to = 0;
    double forward = 0;
    double backward = 0;
    std::uint32_t traits = 0;  ///< CIRCA_ROAD_ bits.
};

struct RoadGraph {
    Index vertex_count = 0;
    std::vector<Road> roads{};

    RoadGraph reversed() const {
        RoadGraph turned = *this;
        for (Road& road : turned.roads) {
            std::swap(road.forward, road.backward);
        }
        return turned;
    }
};

/// Roads that are straight segments between places.
struct StreetMap {
    RoadGraph graph{};
    PointSet vertices{{},
                      2};  ///< Latitude and longitude if they are `degrees`, and otherwise x and y.
    bool degrees = false;
    std::string profile{};  ///< As circa_roads defines these two.
    std::string credit{};

    /// As drawn: in kilometres if the places are degrees.
    std::vector<double> segment_lengths() const {
        const Metric metric =
            coordinate_metric(vertices, degrees ? Formula::haversine : Formula::euclidean);
        std::vector<double> lengths(graph.roads.size());
        std::ranges::transform(graph.roads, lengths.begin(),
                               [&](const Road& road) { return metric(road.from, road.to); });
        return lengths;
    }
};

}  // namespace circa::host
