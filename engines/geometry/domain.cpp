#include "geometry/domain.hpp"

#include "geometry/point_mask.hpp"

namespace circa::engines {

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

void check_maskable_plane(const ClusteringInstance& instance, const Arguments& /*arguments*/) {
    plane_of(instance.metric);
    require_at_most(PointMask::capacity, instance);
}

void explain(const GiveUp& reason, const std::string& problem, const Context& context) {
    if (reason.table_full) {
        context.warn("its table is full, so it ends without its guarantee; " + problem +
                     "/exact handles larger input");
    }
}

Solve until_given_up(Solve solve) {
    return [solve = std::move(solve)](const Instance& instance, Context& context) {
        try {
            solve(instance, context);
        } catch (const GiveUp& reason) {
            explain(reason, instance.problem_name(), context);
        }
    };
}

}  // namespace circa::engines
