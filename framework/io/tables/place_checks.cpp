#include "io/tables/place_checks.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::host {
namespace {

struct PlaneBox {
    std::array<double, 2> low{infinity, infinity};
    std::array<double, 2> high{-infinity, -infinity};

    void add(std::span<const double> place) {
        for (std::size_t axis = 0; axis < 2; ++axis) {
            low.at(axis) = std::min(low.at(axis), place[axis]);
            high.at(axis) = std::max(high.at(axis), place[axis]);
        }
    }
    double diagonal() const { return std::hypot(high[0] - low[0], high[1] - low[1]); }
    double distance_to(double x, double y) const {
        return std::hypot(std::max({low[0] - x, 0.0, x - high[0]}),
                          std::max({low[1] - y, 0.0, y - high[1]}));
    }
};

}  // namespace

void check_degrees(const Table& table, const PointSet& points) {
    for (Index row = 0; row < points.size(); ++row) {
        const auto place = points.view()[row];
        if (std::abs(place[0]) > 360 || std::abs(place[1]) > 360) {
            table.refuse(row, fmt::format("{}, {} cannot be degrees; if they are metres on a map, "
                                          "add --metric euclidean",
                                          place[0], place[1]));
        }
        if (std::abs(place[0]) > 90) {
            table.refuse(row, fmt::format("the latitude {} is beyond 90 degrees; are latitude and "
                                          "longitude swapped?",
                                          place[0]));
        }
    }
}

void warn_of_stray_origin(RoleTable& roles, const TablePlaces& places) {
    if (places.points.dimension != 2) {
        return;
    }
    std::vector<Index> strays;
    PlaneBox others;
    double nearest = infinity;
    for (Index row = 0; row < places.points.size(); ++row) {
        const auto place = places.points.view()[row];
        if (place[0] == 0 && place[1] == 0) {
            strays.push_back(row);
        } else {
            others.add(place);
            nearest = std::min(nearest, std::abs(place[0]) + std::abs(place[1]));
        }
    }
    // On the globe 0, 0 is open sea, over four degrees from land. In the plane it is an ordinary
    // place, unless the others lie close together and far from it.
    constexpr double sea_around = 4;
    constexpr double far_in_diagonals = 5;
    constexpr Index fewest_others = 3;
    const bool stray = places.degrees ? nearest > sea_around
                                      : places.points.size() - size_of(strays) >= fewest_others &&
                                            nearest > far_in_diagonals * others.diagonal();
    if (!strays.empty() && nearest < infinity && stray) {
        const Table& table = roles.table();
        roles.warn(fmt::format(
            "{} {}{} has the place 0, 0, far from the others; is its real place missing?",
            table.file().unit, table.line(strays[0]),
            strays.size() > 1 ? fmt::format(", like {} more,", strays.size() - 1) : ""));
    }
}

bool lie_swapped(const PointSet& points, const PointSet& others) {
    if (points.dimension != 2) {
        return false;
    }
    PlaneBox box;
    for (Index row = 0; row < points.size(); ++row) {
        box.add(points.view()[row]);
    }
    // Sites may well stand around the clients, so "among" allows a margin.
    const double margin = box.diagonal() / 4;
    Index near = 0;
    Index near_if_swapped = 0;
    for (Index row = 0; row < others.size(); ++row) {
        const auto place = others.view()[row];
        near += box.distance_to(place[0], place[1]) <= margin ? 1 : 0;
        near_if_swapped += box.distance_to(place[1], place[0]) <= margin ? 1 : 0;
    }
    return near_if_swapped > 2 * near && 2 * near_if_swapped >= others.size();
}

}  // namespace circa::host
