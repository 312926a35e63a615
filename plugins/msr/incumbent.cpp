#include "msr/incumbent.hpp"

#include "common/submission_timer.hpp"
#include "msr/partition.hpp"
#include "msr/thesis/graphs/no_singletons.hpp"

namespace circa::msr {

Incumbent::Incumbent(const Landscape& landscape, const Balls& first)
    : landscape_(landscape), kept_(first, total_cost(landscape.instance, first)) {}

void Incumbent::offer(const Balls& balls) {
    const double cost = total_cost(landscape_.instance, balls);
    if (cost >= kept_.cost()) {
        return;
    }
    const Metric& metric = landscape_.instance.metric;
    // On a graph the host, and then balls_of, may have to repeat every search.
    const common::SubmissionTimer timer(landscape_.context, metric.computes_whole_rows() ? 2 : 0);
    const auto too_late = [&] { return timer.too_late(); };
    const std::optional<Solution> solution =
        landscape_.graph ? partition_without_singletons(landscape_.graph, balls, too_late)
                         : partition(landscape_.tree, metric, balls, too_late);
    if (!solution) {
        return;
    }
    // The clusters can be cheaper than the balls that they came from.
    const double verified = landscape_.context.submit(*solution);
    const Balls tight = verified < cost || landscape_.graph ? balls_of(metric, *solution) : balls;
    kept_.keep_if_cheaper(tight, verified);
}

}  // namespace circa::msr
