#include "io/tables/inner_point.hpp"

#include <algorithm>
#include <cmath>

// Boost 1.74 includes its own deprecated headers, and has a cast in MPL that Clang rejects.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#ifdef __clang__
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wunknown-warning-option"
#pragma clang diagnostic ignored "-Wenum-constexpr-conversion"
#endif
#include <boost/geometry/algorithms/area.hpp>
#include <boost/geometry/algorithms/centroid.hpp>
#include <boost/geometry/algorithms/correct.hpp>
#include <boost/geometry/algorithms/covered_by.hpp>
#include <boost/geometry/geometries/multi_polygon.hpp>
#include <boost/geometry/geometries/point_xy.hpp>
#include <boost/geometry/geometries/polygon.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#ifdef __clang__
#pragma clang diagnostic pop
#endif

namespace circa::host {
namespace {

namespace bg = boost::geometry;

using AreaPoint = bg::model::d2::point_xy<double>;
using Area = bg::model::multi_polygon<bg::model::polygon<AreaPoint>>;

Area area_of(std::span<const Polygon> polygons) {
    Area area;
    for (const Polygon& rings : polygons) {
        auto& part = area.emplace_back();
        for (const Line& given : rings) {
            auto& ring = &given == rings.data() ? part.outer() : part.inners().emplace_back();
            for (const auto& [x, y] : given) {
                ring.emplace_back(x, y);
            }
        }
    }
    bg::correct(area);
    return area;
}

/// Near the middle of the polygon's height, and halfway between two corners so that it meets none.
double scan_height(const Polygon& rings) {
    const auto [lowest, highest] =
        std::ranges::minmax(rings[0], {}, [](const auto& corner) { return corner[1]; });
    double below = lowest[1];
    double above = highest[1];
    const double middle = (below + above) / 2;
    for (const Line& ring : rings) {
        for (const auto& [x, y] : ring) {
            if (y <= middle) {
                below = std::max(below, y);
            } else {
                above = std::min(above, y);
            }
        }
    }
    return (below + above) / 2;
}

/// Where the rings cross that height, from left to right.
std::vector<double> crossings_at(const Polygon& rings, double height) {
    std::vector<double> crossings;
    for (const Line& ring : rings) {
        for (std::size_t i = 0; i < ring.size(); ++i) {
            const auto& [x, y] = ring[i];
            const auto& [next_x, next_y] = ring[(i + 1) % ring.size()];
            if ((y > height) != (next_y > height)) {
                crossings.push_back(x + (height - y) / (next_y - y) * (next_x - x));
            }
        }
    }
    std::ranges::sort(crossings);
    return crossings;
}

/// The rule of GEOS, so that a shape has the same place here as in the plugin gis. Boost's own
/// point_on_surface picks a point at the shape's top.
std::array<double, 2> middle_of_widest_stretch(std::span<const Polygon> polygons) {
    std::array<double, 2> best = polygons[0][0][0];
    double widest = 0;
    for (const Polygon& rings : polygons) {
        const double height = scan_height(rings);
        const std::vector<double> crossings = crossings_at(rings, height);
        for (std::size_t i = 0; i + 1 < crossings.size(); i += 2) {
            if (const double width = crossings[i + 1] - crossings[i]; width > widest) {
                widest = width;
                best = {(crossings[i] + crossings[i + 1]) / 2, height};
            }
        }
    }
    return best;
}

}  // namespace

std::array<double, 2> inner_point(std::span<const Polygon> polygons) {
    const Area area = area_of(polygons);
    if (bg::area(area) > 0) {
        AreaPoint centroid(NAN, NAN);
        bg::centroid(area, centroid);
        if (std::isfinite(centroid.x() + centroid.y()) && bg::covered_by(centroid, area)) {
            return {centroid.x(), centroid.y()};
        }
    }
    return middle_of_widest_stretch(polygons);
}

}  // namespace circa::host
