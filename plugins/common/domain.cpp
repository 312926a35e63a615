#include "common/domain.hpp"

namespace circa::common {

void require_at_most(Index points, const ClusteringInstance& instance) {
    if (instance.size() > points) {
        throw Refusal("it takes at most " + std::to_string(points) + " points");
    }
}

Coordinates plane_of(const Metric& metric) {
    const std::optional<Coordinates> points = metric ? metric.coordinates() : std::nullopt;
    if (!points || points->geometry != Geometry::euclidean || points->dimension != 2) {
        throw Refusal("it needs points in the plane with unrounded euclidean distances");
    }
    return *points;
}

void explain(const GiveUp& reason, Problem problem, const Context& context) {
    if (reason.table_full) {
        context.warn("its table is full, so it ends without its guarantee; " +
                     std::string(name_of(problem)) + "/exact handles larger input");
    }
}

}  // namespace circa::common
