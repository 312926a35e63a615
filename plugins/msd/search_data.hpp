#pragma once

#include "geometry/point_tree.hpp"
#include "msd/basics.hpp"

namespace circa::msd {

/// What the parts of one search share and never change.
struct SearchData {
    SearchData(const ClusteringInstance& given, const Context& host)
        : instance(symmetric_instance(given)),
          tree(instance.metric, [host] { return host.should_stop(); }),
          context(host) {}

    ClusteringInstance instance;
    engines::PointTree tree;
    Context context;
};

}  // namespace circa::msd
