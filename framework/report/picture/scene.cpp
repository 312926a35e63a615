#include "report/picture/scene.hpp"

#include "report/shapes/shape_reporting.hpp"

#include <circa/problem.hpp>
#include <numbers>

namespace circa::host {
namespace {

using Polygon = std::vector<Spot>;

constexpr double degree = std::numbers::pi / 180;
constexpr Index most_outlines = 500;

/// Empty if the geometry has no known shape of ball.
Polygon plane_ball(Geometry geometry, const Spot& center, double radius) {
    Polygon corners;
    if (geometry != Geometry::other) {
        for (int i = 0; i < ball_corners; ++i) {
            const double x = std::cos(360 * degree * i / ball_corners);
            const double y = std::sin(360 * degree * i / ball_corners);
            double norm = geometry == Geometry::manhattan ? std::abs(x) + std::abs(y) : 1;
            norm = geometry == Geometry::chebyshev ? std::max(std::abs(x), std::abs(y)) : norm;
            corners.push_back({center.x + radius * x / norm, center.y + radius * y / norm});
        }
    }
    return corners;
}

/// Andrew's monotone chain, thinned to about as many corners as a ball has.
Polygon hull_of(Polygon points) {
    std::ranges::sort(points);
    Polygon hull;
    for (int side = 0; side < 2; ++side) {
        const std::size_t start = hull.size();
        for (const Spot& next : points) {
            const auto turns_left = [&](const Spot& a, const Spot& b) {
                return (b.x - a.x) * (next.y - a.y) > (b.y - a.y) * (next.x - a.x);
            };
            while (hull.size() >= start + 2 && !turns_left(hull[hull.size() - 2], hull.back())) {
                hull.pop_back();
            }
            hull.push_back(next);
        }
        std::ranges::reverse(points);
    }
    Polygon thinned;
    for (std::size_t i = 0; i < hull.size(); i += 1 + hull.size() / ball_corners / 2) {
        thinned.push_back(hull[i]);
    }
    return thinned;
}

/// The outline of a radius around a place, or nothing.
using Ball = std::function<Polygon(const Spot&, double)>;

/// Each open site's own radius, or else the distance that no service may exceed.
void outline_reaches(Scene& scene, const Verified& solution, double max_distance,
                     const Ball& ball) {
    const std::span<const double> radii = solution.group_figure("radius");
    for (Index rank = 0; rank < std::min(most_outlines, size_of(solution.facilities)); ++rank) {
        const double reach = radii.empty() ? max_distance : radii[rank];
        scene.outlines.push_back(reach < infinity ? ball(scene.centers[rank], reach) : Polygon());
    }
}

void outline_clusters(Scene& scene, const Verified& solution, const Ball& ball) {
    std::vector<Polygon> members(std::min(most_outlines, size_of(solution.clusters)));
    for (std::size_t point = 0; point < solution.assignment.size(); ++point) {
        if (const Index label = solution.assignment[point];
            label != outlier && label < size_of(members)) {
            members[label].push_back(scene.places[point]);
        }
    }
    const std::span<const double> radii = solution.group_figure("radius");
    for (std::size_t label = 0; label < members.size(); ++label) {
        const Cluster& cluster = solution.clusters[label];
        Polygon outline = (cluster.center >= 0 || !cluster.place.empty()) && !radii.empty()
                              ? ball(scene.centers[label], radii[label])
                              : Polygon();
        scene.outlines.push_back(outline.empty() ? hull_of(std::move(members[label]))
                                                 : std::move(outline));
    }
}

/// The outlines may run off the page unless they are `held` too.
void fit_to_page(Scene& scene, bool held) {
    constexpr double margin = 30;
    constexpr double room = Scene::width - 2 * margin;
    const auto for_all = [&](const auto& visit) {
        std::ranges::for_each(scene.places, visit);
        std::ranges::for_each(scene.centers, visit);
        std::ranges::for_each(scene.plants, visit);
        for (Polygon& outline : scene.outlines) {
            std::ranges::for_each(outline, visit);
        }
    };
    Spot low{infinity, infinity};
    Spot high{-infinity, -infinity};
    const auto hold = [&](const Spot& spot) {
        low = {std::fmin(low.x, spot.x), std::fmin(low.y, spot.y)};
        high = {std::fmax(high.x, spot.x), std::fmax(high.y, spot.y)};
    };
    std::ranges::for_each(scene.places, hold);
    std::ranges::for_each(scene.plants, hold);
    if (held) {
        for_all(hold);
    }
    const double least_extent = high == low ? 1 : 1e-300;
    const double extent = std::max({high.x - low.x, (high.y - low.y) / 0.85, least_extent});
    scene.height = std::max(120.0, std::ceil((high.y - low.y) / extent * room + 2 * margin));
    scene.scale = room / extent;
    scene.middle = {(low.x + high.x) / 2, (low.y + high.y) / 2};
    for_all([&](Spot& spot) {
        spot = {Scene::width / 2 + (spot.x - scene.middle.x) * scene.scale,
                scene.height / 2 - (spot.y - scene.middle.y) * scene.scale};
    });
}

std::string projection_remark(const Metric& metric) {
    const std::optional<Coordinates> points = metric ? metric.coordinates() : std::nullopt;
    if (points && points->dimension == 1) {
        return "Projected from one dimension.";
    }
    const std::string origin = points ? std::to_string(points->dimension) + " dimensions"
                                      : std::string(metric ? "the distances" : "the costs") +
                                            ", as there are no coordinates";
    return "Projected from " + origin + "; lengths in this picture are only approximate.";
}

}  // namespace

Spot Scene::in_degrees(const Spot& spot) const {
    const Spot flat{(spot.x - width / 2) / scale + middle.x,
                    (height / 2 - spot.y) / scale + middle.y};
    return map ? map->in_degrees(flat) : flat;
}

Spot Scene::spot_at(std::span<const double> place) const {
    const Spot flat = map ? map->at(place) : Spot{place[0], place[1]};
    return {width / 2 + (flat.x - middle.x) * scale, height / 2 - (flat.y - middle.y) * scale};
}

Scene scene_of(const Input& input, const Result& result, const Placement& placement) {
    const Coordinates given = input.source->places.view();
    const Metric& metric = shape_of(input.instance).metric(input.instance);
    Scene scene{.map = input.source->in_degrees ? std::optional(FlatMap(given)) : std::nullopt};
    const std::optional<FlatMap>& map = scene.map;
    const auto spot_at = [&](std::span<const double> place) {
        return map ? map->at(place) : Spot{place[0], place[1]};
    };
    for (Index i = 0; i < given.size; ++i) {
        scene.places.push_back(spot_at(given[i]));
    }
    for (Index plant = 0; plant < input.source->plant_places.size(); ++plant) {
        scene.plants.push_back(spot_at(input.source->plant_places.view()[plant]));
    }
    if (given.size == 0) {
        scene.places = projected_places(input.instance, placement);
        scene.remark = projection_remark(metric);
    }
    for (const Center& center : placement.centers) {
        scene.centers.push_back(given.size > 0 && center.place.size() == 2
                                    ? spot_at(center.place)
                                    : scene.places[center.point]);
    }
    for (const OpenFacility& site : open_facilities(result)) {
        scene.centers.push_back(scene.places[site.index]);
    }
    const Geometry geometry = geometry_of(input.instance);
    const Ball ball = [&](const Spot& center, double radius) {
        if (map) {
            return geometry == Geometry::sphere ? map->ball(center, radius) : Polygon();
        }
        return given.size > 0 ? plane_ball(geometry, center, radius) : Polygon();
    };
    if (result.solution) {
        outline_clusters(scene, *result.solution, ball);
        outline_reaches(scene, *result.solution, view_of(input.instance).reach, ball);
    }
    for (Polygon& outline : scene.outlines) {
        // Such a cluster goes round the back of the globe, so its hull on the map would mislead.
        if (map && !outline.empty() &&
            std::ranges::max(outline).x - std::ranges::min(outline).x > map->width() / 2) {
            outline.clear();
        }
    }
    fit_to_page(scene, reporting_for(input.instance).frames_outlines);
    return scene;
}

std::vector<Index> site_ranks(const Instance& instance, const Result& result) {
    std::vector<Index> ranks(view_of(instance).capacity.size(), -1);
    for (Index rank = 0; const OpenFacility& site : open_facilities(result)) {
        ranks[site.index] = rank++;
    }
    return ranks;
}

MarkedSites marked_sites(const Input& input) {
    for (const circa_role* raw : input.problem.roles()) {
        if (const ColumnRole role = ColumnRole::from_abi(*raw);
            role.of_sites && role.kind == ColumnKind::marks) {
            return {role.name, input.instance.extras().column(role.name)};
        }
    }
    return {};
}

std::vector<Index> thinned(std::span<const Spot> places, Index most) {
    std::vector<Index> kept;
    for (double cell = size_of(places) <= most ? 0 : 1.5;; cell *= 1.2) {
        const auto side = static_cast<std::size_t>(cell > 0 ? Scene::width / cell + 1 : 0);
        std::vector<bool> taken(side * side);
        kept.clear();
        for (Index i = 0; i < size_of(places); ++i) {
            const std::size_t slot = cell > 0
                                         ? static_cast<std::size_t>(places[i].y / cell) * side +
                                               static_cast<std::size_t>(places[i].x / cell)
                                         : 0;
            if (cell == 0 || !taken[slot]) {
                kept.push_back(i);
            }
            if (cell > 0) {
                taken[slot] = true;
            }
        }
        if (size_of(kept) <= most) {
            return kept;
        }
    }
}

}  // namespace circa::host
