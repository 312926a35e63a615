#pragma once

#include <circa/metric.hpp>
#include <circa/random.hpp>

#include "ucflp/thesis/trees/tree.hpp"

namespace circa::ucflp {

/// Nested regions, each with a few portals. A way leads up from a portal to one of the region
/// above, or across to another portal of the same region. With one portal each, it is a plain tree.
struct PortalTree {
    struct Portal {
        Index above = 0;    ///< Its portal in the parent.
        double length = 0;  ///< Of the way there.
    };

    struct Region {
        Index parent = -1;
        std::vector<Portal> portals{{}};
        std::vector<std::vector<double>> across{{0}};  ///< Between its portals.
    };

    /// The first are the sites and then the clients, each with one portal.
    std::vector<Region> regions{};

    static PortalTree of(const MetricTree& tree);

    /// A randomly shifted quadtree (Arora 1996). Each square is cut into `side` by `side` cells,
    /// and the middle of the points in a cell is a portal. `side` is a power of 2.
    static PortalTree of_plane(const Coordinates& points, Index side, Random& random);

    bool is_plain() const;

    /// Up to the smallest region with both places, across it, and down.
    double way(Index a, Index b) const;
};

}  // namespace circa::ucflp
