#include "core/metrics/nearest_point.hpp"

#include "core/metrics/sphere.hpp"

#include <span>

namespace circa::host {
namespace {

using Position = std::array<double, 3>;

/// On the sphere, the shortest chord belongs to the shortest arc.
Position position_of(const PointSet& points, Index point, bool degrees) {
    const double* place = &points.values[2 * static_cast<std::size_t>(point)];
    return degrees ? unit_vector(place[0], place[1]) : Position{place[0], place[1], 0};
}

/// A k-d tree in one array: the middle entry of a range splits it.
struct TreeEntry {
    Position position;
    Index point;
    int axis = 0;
};

void arrange(std::span<TreeEntry> range) {
    if (range.size() < 2) {
        return;
    }
    const auto along = [](int axis) {
        return [axis](const TreeEntry& entry) { return entry.position[axis]; };
    };
    const int widest = std::ranges::max({0, 1, 2}, {}, [&](int axis) {
        const auto [low, high] = std::ranges::minmax(range, {}, along(axis));
        return high.position[axis] - low.position[axis];
    });
    const std::size_t middle = range.size() / 2;
    std::ranges::nth_element(range, range.begin() + static_cast<std::ptrdiff_t>(middle), {},
                             along(widest));
    range[middle].axis = widest;
    arrange(range.first(middle));
    arrange(range.subspan(middle + 1));
}

struct NearestSoFar {
    double square = infinity;
    Position position{};
    Index point = 0;
};

void look_in(std::span<const TreeEntry> range, const Position& query, NearestSoFar& nearest) {
    if (range.empty()) {
        return;
    }
    const std::size_t middle = range.size() / 2;
    const TreeEntry& entry = range[middle];
    double square = 0;
    for (std::size_t axis = 0; axis < query.size(); ++axis) {
        square += (query[axis] - entry.position[axis]) * (query[axis] - entry.position[axis]);
    }
    if (std::tie(square, entry.position) < std::tie(nearest.square, nearest.position)) {
        nearest = {square, entry.position, entry.point};
    }
    const double beyond = query[entry.axis] - entry.position[entry.axis];
    look_in(beyond < 0 ? range.first(middle) : range.subspan(middle + 1), query, nearest);
    if (beyond * beyond <= nearest.square) {
        look_in(beyond < 0 ? range.subspan(middle + 1) : range.first(middle), query, nearest);
    }
}

}  // namespace

std::vector<Index> nearest_points(const PointSet& points, const PointSet& queries, bool degrees) {
    std::vector<TreeEntry> tree;
    tree.reserve(points.size());
    for (Index point = 0; point < points.size(); ++point) {
        tree.push_back({position_of(points, point, degrees), point});
    }
    arrange(tree);
    std::vector<Index> found(queries.size());
    for (Index query = 0; query < queries.size(); ++query) {
        NearestSoFar nearest;
        look_in(tree, position_of(queries, query, degrees), nearest);
        found[query] = nearest.point;
    }
    return found;
}

}  // namespace circa::host
