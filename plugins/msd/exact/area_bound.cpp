#include "msd/exact/area_bound.hpp"

#include "msd/exact/tuning.hpp"

#include <cmath>
#include <map>
#include <numbers>

namespace circa::msd {
namespace {

struct Place {
    double x = 0;
    double y = 0;
};

struct Interval {
    double low = 0;
    double high = 0;
};

/// The length that the discs of radius 1 cover throughout a strip. They come in the order of x.
double covered_length(std::span<const Place> centers, Interval strip,
                      std::vector<Interval>& merged) {
    merged.clear();
    for (const Place& center : centers) {
        const double apart = std::max(center.y - strip.low, strip.high - center.y);
        if (apart >= 1) {
            continue;
        }
        const double half = std::sqrt(1 - apart * apart);
        Interval chord{center.x - half, center.x + half};
        for (; !merged.empty() && merged.back().high >= chord.low; merged.pop_back()) {
            chord = {std::min(chord.low, merged.back().low),
                     std::max(chord.high, merged.back().high)};
        }
        merged.push_back(chord);
    }
    double length = 0;
    for (const Interval& chord : merged) {
        length += chord.high - chord.low;
    }
    return length;
}

/// At most the area of the discs around `places`, which are in the order of x, in squared radii.
double covered_area(std::span<const Place> places, double radius) {
    std::map<double, std::vector<Place>> bands;  // Each is a radius high; the discs that reach it.
    for (const Place& place : places) {
        const Place center{place.x / radius, place.y / radius};
        for (const double shift : {-1, 0, 1}) {
            bands[std::floor(center.y) + shift].push_back(center);
        }
    }
    const double height = 1.0 / area_tuning.strips_per_radius;
    std::vector<Interval> merged;
    double area = 0;
    for (const auto& [bottom, centers] : bands) {
        for (int strip = 0; strip < area_tuning.strips_per_radius; ++strip) {
            const double low = bottom + strip * height;
            area += height * covered_length(centers, {low, low + height}, merged);
        }
    }
    return area;
}

/// The least cost of clusters whose discs of that radius fill `area` squared radii.
double least_cost(const ClusteringInstance& instance, double radius, double area) {
    constexpr double rounding_margin = 1e-6;
    const double discs = std::max(0.0, area / std::numbers::pi - instance.outliers);
    double least = infinity;
    for (Index count = instance.opening_cost > 0 ? 1 : instance.k; count <= instance.k; ++count) {
        // The root of the sum of squared diameters, by Minkowski's inequality.
        const double norm = 2 * radius * std::max(0.0, std::sqrt(discs) - std::sqrt(count));
        // Above the power 2 equal diameters cost least, and below it a single one.
        const double wide = instance.power > 2 ? count : 1;
        least = std::min(least, wide * std::pow(norm / std::sqrt(wide), instance.power) +
                                    count * instance.opening_cost);
    }
    return least * (1 - rounding_margin);
}

/// Moved to the first point, which keeps the digits. Any subset of the points gives a bound.
std::vector<Place> sample_by_x(const SearchData& data, const Coordinates& coordinates) {
    std::vector<Place> places;
    for (const auto* cell : data.tree.parts(area_tuning.most_points.cap(data.instance.size()))) {
        for (const Index point :
             cell->is_leaf() ? data.tree.points(*cell) : std::span(&cell->pivot, 1)) {
            places.push_back({coordinates[point][0] - coordinates[0][0],
                              coordinates[point][1] - coordinates[0][1]});
        }
    }
    std::ranges::sort(places, {}, &Place::x);
    return places;
}

}  // namespace

double area_bound(const SearchData& data) {
    const ClusteringInstance& instance = data.instance;
    const std::optional<Coordinates> coordinates = instance.metric.coordinates();
    if (!coordinates || coordinates->geometry != Geometry::euclidean ||
        coordinates->dimension != 2 || instance.outliers >= instance.size()) {
        return 0;
    }
    const std::vector<Place> places = sample_by_x(data, *coordinates);
    // With discs this large, k single points could fill the whole area.
    double radius = std::ranges::max(instance.metric.row(0)) / std::sqrt(instance.k);
    double best = 0;
    for (int tries = 0; tries < area_tuning.most_radii && radius > 0 && !data.context.should_stop();
         ++tries, radius /= area_tuning.radius_ratio) {
        const double bound = least_cost(instance, radius, covered_area(places, radius));
        if (bound < best) {
            break;
        }
        best = bound;
    }
    return best;
}

}  // namespace circa::msd
