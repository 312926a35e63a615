#include "report/picture/scene.hpp"

#include <numbers>

namespace circa::host {
namespace {

using Polygon = std::vector<Spot>;

constexpr double degree = std::numbers::pi / 180;
constexpr Index most_outlines = 500;
constexpr int ball_corners = 96;

/// Latitudes and longitudes in an equirectangular map that is true at its middle latitude, and is
/// cut at Greenwich if that makes it much narrower.
class FlatMap {
public:
    explicit FlatMap(const Coordinates& degrees) {
        std::array low{infinity, infinity, infinity};
        std::array high{-infinity, -infinity, -infinity};
        for (Index i = 0; i < degrees.size; ++i) {
            const std::array values{degrees[i][0], std::remainder(degrees[i][1], 360.0),
                                    std::remainder(degrees[i][1] - 180, 360.0)};
            std::ranges::transform(low, values, low.begin(), std::ranges::min);
            std::ranges::transform(high, values, high.begin(), std::ranges::max);
        }
        middle_ = high[2] - low[2] < 0.7 * (high[1] - low[1]) ? 180 : 0;
        squeeze_ = std::max(0.2, std::cos((low[0] + high[0]) / 2 * degree));
    }

    Spot at(std::span<const double> place) const {
        return {std::remainder(place[1] - middle_, 360.0) * squeeze_, place[0]};
    }

    /// Empty if the ball holds a pole, and so has no outline on this map.
    Polygon ball(const Spot& center, double kilometres) const {
        const double reach = kilometres / 6371.0088;
        const double latitude = center.y * degree;
        Polygon corners;
        for (int i = 0; i < ball_corners && std::abs(latitude) + reach < 90 * degree; ++i) {
            const double bearing = 360 * degree * i / ball_corners;
            const double height = std::sin(latitude) * std::cos(reach) +
                                  std::cos(latitude) * std::sin(reach) * std::cos(bearing);
            const double east = std::atan2(std::sin(bearing) * std::sin(reach) * std::cos(latitude),
                                           std::cos(reach) - std::sin(latitude) * height);
            corners.push_back({center.x + east / degree * squeeze_, std::asin(height) / degree});
        }
        return corners;
    }

    /// Such a cluster goes round the back of the globe, so its hull on the map would mislead.
    bool spans_half_the_world(const Polygon& hull) const {
        return std::ranges::max(hull, {}, &Spot::x).x - std::ranges::min(hull, {}, &Spot::x).x >
               180 * squeeze_;
    }

private:
    double middle_ = 0;
    double squeeze_ = 1;
};

/// Empty if the geometry has no known shape of ball.
Polygon plane_ball(Geometry geometry, const Spot& center, double radius) {
    Polygon corners;
    for (int i = 0; i < ball_corners && geometry != Geometry::other; ++i) {
        const double x = std::cos(360 * degree * i / ball_corners);
        const double y = std::sin(360 * degree * i / ball_corners);
        double norm = geometry == Geometry::manhattan ? std::abs(x) + std::abs(y) : 1;
        norm = geometry == Geometry::chebyshev ? std::max(std::abs(x), std::abs(y)) : norm;
        corners.push_back({center.x + radius * x / norm, center.y + radius * y / norm});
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

/// `ball` gives the outline of a radius around a place, or nothing.
void outline_clusters(Scene& scene, const Verified& solution,
                      const std::function<Polygon(const Spot&, double)>& ball) {
    std::vector<Polygon> members(std::min(most_outlines, size_of(solution.clusters)));
    for (std::size_t point = 0; point < scene.places.size(); ++point) {
        if (const Index label = solution.assignment[point];
            label != outlier && label < size_of(members)) {
            members[label].push_back(scene.places[point]);
        }
    }
    const std::span<const double> radii = solution.group_figure("radius");
    for (std::size_t label = 0; label < members.size(); ++label) {
        const Cluster& cluster = solution.clusters[label];
        Polygon outline = cluster.center >= 0 && !radii.empty()
                              ? ball(scene.places[cluster.center], radii[label])
                              : Polygon();
        scene.outlines.push_back(outline.empty() ? hull_of(std::move(members[label]))
                                                 : std::move(outline));
    }
}

void fit_to_page(Scene& scene) {
    constexpr double margin = 30;
    constexpr double room = Scene::width - 2 * margin;
    const auto for_all = [&](const auto& visit) {
        std::ranges::for_each(scene.places, visit);
        for (Polygon& outline : scene.outlines) {
            std::ranges::for_each(outline, visit);
        }
    };
    Spot low{infinity, infinity};
    Spot high{-infinity, -infinity};
    for_all([&](const Spot& spot) {
        low = {std::fmin(low.x, spot.x), std::fmin(low.y, spot.y)};
        high = {std::fmax(high.x, spot.x), std::fmax(high.y, spot.y)};
    });
    const double extent = std::max({high.x - low.x, (high.y - low.y) / 0.85, 1e-300});
    scene.height = std::max(120.0, std::ceil((high.y - low.y) / extent * room + 2 * margin));
    for_all([&](Spot& spot) {
        spot = {Scene::width / 2 + (spot.x - (low.x + high.x) / 2) / extent * room,
                scene.height / 2 - (spot.y - (low.y + high.y) / 2) / extent * room};
    });
}

std::string projection_remark(const Instance& instance) {
    const Metric& metric =
        instance.is_clustering() ? instance.clustering().metric : instance.facility().metric;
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

Scene scene_of(const Input& input, const Result& result, const Placement& placement) {
    const Coordinates given = input.source->places.view();
    const std::optional<FlatMap> map =
        input.source->in_degrees ? std::optional(FlatMap(given)) : std::nullopt;
    Scene scene;
    for (Index i = 0; i < given.size; ++i) {
        scene.places.push_back(map ? map->at(given[i]) : Spot{given[i][0], given[i][1]});
    }
    if (given.size == 0) {
        scene.places = projected_places(input.instance, placement);
        scene.remark = projection_remark(input.instance);
    }
    if (result.solution && input.instance.is_clustering()) {
        const Geometry geometry =
            input.instance.clustering().metric.coordinates().value_or(Coordinates{}).geometry;
        outline_clusters(scene, *result.solution, [&](const Spot& center, double radius) {
            if (map) {
                return geometry == Geometry::sphere ? map->ball(center, radius) : Polygon();
            }
            return given.size > 0 ? plane_ball(geometry, center, radius) : Polygon();
        });
    }
    for (Polygon& outline : scene.outlines) {
        if (map && map->spans_half_the_world(outline)) {
            outline.clear();
        }
    }
    fit_to_page(scene);
    return scene;
}

}  // namespace circa::host
