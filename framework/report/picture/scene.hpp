#pragma once

#include "report/picture/flat_map.hpp"
#include "report/shapes/shape_reporting.hpp"

namespace circa::host {

/// Where everything lies in a picture, in its own units, with y downwards.
struct Scene {
    static constexpr double width = 1000;

    double height = 0;
    std::vector<Spot> places{};   ///< Of the points, or of the sites and then the clients.
    std::vector<Spot> centers{};  ///< Of the clusters, or of the open sites.
    std::vector<Spot> plants{};   ///< Empty unless they have coordinates.
    /// The ball or hull of each of the largest clusters, or the reach of each of the first open
    /// sites.
    std::vector<std::vector<Spot>> outlines{};
    std::string remark{};          ///< How the input was projected, if it was.
    std::optional<FlatMap> map{};  ///< If the input is in degrees.
    double scale = 1;              ///< Its units for one of the input's, or of the map's.
    Spot middle{};                 ///< In the latter units.

    Spot in_degrees(const Spot& spot) const;

    /// Of any further place with the input's two coordinates.
    Spot spot_at(std::span<const double> place) const;
};

Scene scene_of(const Input& input, const Result& result, const Placement& placement);

/// Each site's place among the open ones; -1 if it is closed. Empty for a clustering.
std::vector<Index> site_ranks(const Instance& instance, const Result& result);

/// The sites that one of the problem's roles marks, such as the rivals.
struct MarkedSites {
    std::string role{};
    std::span<const double> marks{};

    bool has(Index site) const { return !marks.empty() && marks[site] != 0; }
};

MarkedSites marked_sites(const Input& input);

/// At most `most` of a scene's places, in rising order, spread so that no lone one is lost.
std::vector<Index> thinned(std::span<const Spot> places, Index most);

}  // namespace circa::host
