#include "msd/exact/radii_start.hpp"

#include "msd/exact/tuning.hpp"
#include "msd/heuristics/start.hpp"

namespace circa::msd {

bool suits_radii(const ClusteringInstance& instance) {
    return instance.power > 1 && radii_tuning.few_clusters.is_passed_by(instance.k) &&
           radii_tuning.few_points.is_passed_by(instance.size()) &&
           has_quick_diameters(instance.metric);
}

std::optional<Found> clusters_of_radii(const SearchData& data) {
    const ClusteringInstance& instance = data.instance;
    const Context& context = data.context;
    // A round cluster's diameter is twice its radius.
    ClusteringInstance balls = instance;
    balls.opening_cost /= std::pow(2, instance.power);
    Reply reply;
    try {
        reply = context.solve(
            "msr/exact", {Problem::msr, balls},
            {.settings = {radii_tuning.effort},
             .time_limit = std::min(radii_tuning.most_seconds,
                                    radii_tuning.share_of_time * context.seconds_left()),
             .gap = radii_tuning.gap});
    } catch (const Refusal&) {
        return std::nullopt;  // That plugin is not installed.
    }
    return reply.solved() ? submit_in_time(instance, std::move(reply.solution.assignment), context)
                          : std::nullopt;
}

}  // namespace circa::msd
