#pragma once

#include "report/picture/projection.hpp"

namespace circa::host {

/// Where everything lies in a picture, in its own units, with y downwards.
struct Scene {
    static constexpr double width = 1000;

    double height = 0;
    std::vector<Spot> places{};  ///< Of the points, or of the sites and then the clients.
    std::vector<std::vector<Spot>>
        outlines{};        ///< The ball or hull of each of the largest clusters.
    std::string remark{};  ///< How the input was projected, if it was.
};

Scene scene_of(const Input& input, const Result& result, const Placement& placement);

}  // namespace circa::host
