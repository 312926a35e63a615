#include "io/roads/segment_index.hpp"

#include "core/metrics/sphere.hpp"
#include "io/roads/boost_enums.hpp"

#define BOOST_ALLOW_DEPRECATED_HEADERS  // Boost.Geometry includes one.
#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/geometries/segment.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

#include <cmath>
#include <numbers>
#include <numeric>

namespace circa::host {
namespace {

namespace geometry = boost::geometry;

using Position = std::array<double, 3>;
using TreePoint = geometry::model::point<double, 3, geometry::cs::cartesian>;
using TreeEntry = std::pair<geometry::model::segment<TreePoint>, Index>;

constexpr double earth_kilometres = 6371.0088;

/// On the sphere, a road stands as its chord, which is within a metre of it for up to 7 km.
Position position_of(std::span<const double> place, bool degrees) {
    return degrees ? unit_vector(place[0], place[1]) : Position{place[0], place[1], 0};
}

TreePoint tree_point(const Position& position) {
    return {position[0], position[1], position[2]};
}
Position position_of(const TreePoint& point) {
    return {point.get<0>(), point.get<1>(), point.get<2>()};
}

Position between(const Position& a, const Position& b, double along) {
    return {std::lerp(a[0], b[0], along), std::lerp(a[1], b[1], along),
            std::lerp(a[2], b[2], along)};
}

/// Of the vectors from `origin` to the other two.
double dot(const Position& origin, const Position& a, const Position& b) {
    double sum = 0;
    for (std::size_t axis = 0; axis < origin.size(); ++axis) {
        sum += (a[axis] - origin[axis]) * (b[axis] - origin[axis]);
    }
    return sum;
}

/// A place that is at a vertex but for rounding must get that vertex, or a one-way road would send
/// it round the block.
double nearest_along(const Position& a, const Position& b, const Position& place) {
    constexpr double rounding = 1e-8;
    const double along = a == b ? 0 : dot(a, b, place) / dot(a, b, b);
    return along < rounding || along > 1 - rounding ? std::round(std::clamp(along, 0.0, 1.0))
                                                    : along;
}

/// Adds the vertex at that point of the road.
Index add_vertex(StreetMap& map, const Road& road, double along) {
    const Coordinates places = map.vertices.view();
    const Position at = between(position_of(places[road.from], map.degrees),
                                position_of(places[road.to], map.degrees), along);
    constexpr double degree = std::numbers::pi / 180;
    map.vertices.values.push_back(map.degrees ? std::atan2(at[2], std::hypot(at[0], at[1])) / degree
                                              : at[0]);
    map.vertices.values.push_back(map.degrees ? std::atan2(at[1], at[0]) / degree : at[1]);
    return map.graph.vertex_count++;
}

}  // namespace

struct SegmentIndex::Tree {
    static constexpr std::size_t node_size = 16;

    bool degrees;
    geometry::index::rtree<TreeEntry, geometry::index::linear<node_size>> entries;
};

SegmentIndex::SegmentIndex(const StreetMap& map, std::span<const Index> roads) {
    std::vector<TreePoint> points(map.vertices.size());
    for (Index vertex = 0; vertex < size_of(points); ++vertex) {
        points[vertex] = tree_point(position_of(map.vertices.view()[vertex], map.degrees));
    }
    std::vector<TreeEntry> entries;
    entries.reserve(roads.size());
    for (const Index road : roads) {
        entries.push_back(
            {{points[map.graph.roads[road].from], points[map.graph.roads[road].to]}, road});
    }
    tree_ = std::make_unique<const Tree>(Tree{map.degrees, decltype(Tree::entries)(entries)});
}

SegmentIndex::~SegmentIndex() = default;

Foot SegmentIndex::nearest(std::span<const double> place,
                           const std::function<bool(Index)>& fits) const {
    constexpr unsigned most_ties = 8;
    const Position query = position_of(place, tree_->degrees);
    std::vector<TreeEntry> found;
    tree_->entries.query(geometry::index::nearest(tree_point(query), most_ties) &&
                             geometry::index::satisfies([&](const TreeEntry& entry) {
                                 return !fits || fits(entry.second);
                             }),
                         std::back_inserter(found));
    Foot foot;
    std::pair<double, Position> best(infinity, {});
    for (const auto& [segment, road] : found) {
        const Position a = position_of(segment.first);
        const Position b = position_of(segment.second);
        const double along = nearest_along(a, b, query);
        Position at = between(a, b, along);
        if (const double norm = std::sqrt(dot({}, at, at));
            tree_->degrees && along > 0 && along < 1 && norm > 0) {
            std::ranges::for_each(at, [&](double& value) { value /= norm; });
        }
        if (const std::pair own(dot(query, at, at), at); own < best) {
            best = own;
            const double chord = std::sqrt(own.first);
            foot = {road, along,
                    tree_->degrees ? 2 * earth_kilometres * std::asin(std::min(1.0, chord / 2))
                                   : chord};
        }
    }
    return foot;
}

std::vector<Index> cut_roads(StreetMap& map, std::span<const Foot> feet) {
    std::vector<Index> order(feet.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](Index i) { return std::pair(feet[i].road, feet[i].along); });
    std::vector<Index> vertices(feet.size());
    Road whole;
    Foot last;
    const auto piece = [&](Index from, Index to, double begin, double end) {
        const auto part = [&](double length) {
            return length < infinity ? length * end - length * begin : infinity;
        };
        return Road{from, to, part(whole.forward), part(whole.backward), whole.traits};
    };
    for (const Index i : order) {
        const Foot& foot = feet[i];
        if (foot.road != last.road) {
            whole = map.graph.roads[foot.road];
            last = {foot.road, 0};
        }
        // What is left of the road keeps its number.
        const Index start = map.graph.roads[foot.road].from;
        vertices[i] = foot.along == 1 ? whole.to : start;
        if (foot.along > last.along && foot.along < 1) {
            vertices[i] = add_vertex(map, whole, foot.along);
            map.graph.roads[foot.road] = piece(vertices[i], whole.to, foot.along, 1);
            map.graph.roads.push_back(piece(start, vertices[i], last.along, foot.along));
            last = foot;
        }
    }
    return vertices;
}

}  // namespace circa::host
