#include "ucflp/thesis/qptas/quadtree.hpp"

#include "geometry/domain.hpp"

#include <cmath>

namespace circa::ucflp {
namespace {

double straight(const auto& a, const auto& b) {
    return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

}  // namespace

Quadtree::Quadtree(const Coordinates& points, Index portals, Random& random, const Context& context)
    : context_(context),
      portals_(portals),
      distance_(points.size, std::vector<double>(points.size)) {
    Place low{infinity, infinity};
    for (Index point = 0; point < points.size; ++point) {
        places_.push_back({points[point][0], points[point][1]});
        low = {std::min(low.x, places_.back().x), std::min(low.y, places_.back().y)};
        root_.points.push_back(point);
    }
    double side = 0;
    for (Place& place : places_) {
        place = {place.x - low.x, place.y - low.y};
        side = std::max({side, place.x, place.y});
    }
    smallest_side_ = side * 1e-12;
    dissect(root_, {-side * random.uniform(), -side * random.uniform()}, 2 * side);
}

std::vector<double> Quadtree::onward(const Reach& reach, std::span<const Place> from,
                                     std::span<const Place> to) const {
    if (context_.should_stop()) {
        throw engines::GiveUp{};
    }
    std::vector<double> distances(to.size(), infinity);
    for (std::size_t i = 0; i < from.size(); ++i) {
        for (std::size_t j = 0; j < to.size(); ++j) {
            distances[j] = std::min(distances[j], reach.to_portal[i] + straight(from[i], to[j]));
        }
    }
    return distances;
}

Quadtree::Exits Quadtree::dissect(Square& square, Place corner, double side) {
    Exits exits;
    for (Index i = 0; i < portals_; ++i) {
        const double along = side * i / portals_;
        exits.portals.insert(exits.portals.end(), {{corner.x + along, corner.y},
                                                   {corner.x + side, corner.y + along},
                                                   {corner.x + side - along, corner.y + side},
                                                   {corner.x, corner.y + side - along}});
    }
    const std::vector<Exits> inner = dissect_children(square, corner, side);
    for (std::size_t i = 0; i < inner.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            measure_between(inner[i], inner[j]);
        }
        for (const Reach& reach : inner[i].reach) {
            exits.reach.push_back({reach.point, onward(reach, inner[i].portals, exits.portals)});
        }
    }
    return exits;
}

/// In a leaf, each point is its own only portal.
std::vector<Quadtree::Exits> Quadtree::dissect_children(Square& square, Place corner, double side) {
    std::vector<Exits> inner;
    const auto apart = [&](Index point) {
        return straight(places_[point], places_[square.points.front()]) > 0;
    };
    if (side <= smallest_side_ || std::ranges::none_of(square.points, apart)) {
        for (const Index point : square.points) {
            inner.push_back({{places_[point]}, {{point, {0}}}});
        }
        return inner;
    }
    const Place middle{corner.x + side / 2, corner.y + side / 2};
    std::array<Square, 4> quarters;
    for (const Index point : square.points) {
        const Place& place = places_[point];
        quarters[(place.x < middle.x ? 0 : 1) + (place.y < middle.y ? 0 : 2)].points.push_back(
            point);
    }
    for (int i = 0; i < 4; ++i) {
        if (!quarters[i].points.empty()) {
            const Place own{i % 2 == 0 ? corner.x : middle.x, i < 2 ? corner.y : middle.y};
            inner.push_back(dissect(quarters[i], own, side / 2));
            square.children.push_back(std::move(quarters[i]));
        }
    }
    return inner;
}

void Quadtree::measure_between(const Exits& one, const Exits& other) {
    for (const Reach& a : one.reach) {
        const std::vector<double> across = onward(a, one.portals, other.portals);
        for (const Reach& b : other.reach) {
            double shortest = infinity;
            for (std::size_t portal = 0; portal < across.size(); ++portal) {
                shortest = std::min(shortest, across[portal] + b.to_portal[portal]);
            }
            distance_[a.point][b.point] = distance_[b.point][a.point] = shortest;
        }
    }
}

}  // namespace circa::ucflp
