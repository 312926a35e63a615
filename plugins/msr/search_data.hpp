#pragma once

#include "geometry/point_tree.hpp"
#include "msr/thesis/graphs/no_singletons.hpp"

#include <circa/context.hpp>

namespace circa::msr {

/// What the parts of one search share and never change.
struct SearchData {
    enum class Extent : std::uint8_t { whole, neighbourhood };

    SearchData(const ClusteringInstance& given, const Context& host, Extent part = Extent::whole)
        : instance(without_singleton_rule(given)),
          graph(given.no_singletons ? given.metric : Metric()),
          tree(instance.metric, [host] { return host.should_stop(); }),
          context(host),
          extent(part) {}

    ClusteringInstance instance;
    Metric graph;  ///< The user's metric if singletons are forbidden; otherwise none.
    engines::PointTree tree;
    Context context;
    Extent extent;  ///< Of the user's input.
};

}  // namespace circa::msr
