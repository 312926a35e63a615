#pragma once

#include "common/point_tree.hpp"

#include <circa/context.hpp>

namespace circa::msr {

/// What the parts of one search share and never change.
struct Landscape {
    Landscape(ClusteringInstance given, const Context& host)
        : instance(std::move(given)), tree(instance.metric), context(host) {}

    ClusteringInstance instance;
    common::PointTree tree;
    Context context;
};

}  // namespace circa::msr
