#include "msr/incumbent.hpp"

#include "common/submission_timer.hpp"
#include "msr/partition.hpp"
#include "msr/thesis/graphs/no_singletons.hpp"

namespace circa::msr {

Incumbent::Incumbent(const Landscape& landscape, Balls first)
    : landscape_(landscape),
      balls_(std::move(first)),
      cost_(total_cost(landscape.instance, balls_)) {}

void Incumbent::offer(const Balls& balls) {
    const double cost = total_cost(landscape_.instance, balls);
    if (cost >= cost_) {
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
    Balls tight = verified < cost || landscape_.graph ? balls_of(metric, *solution) : balls;
    const std::scoped_lock lock(mutex_);
    if (verified < cost_) {
        cost_ = verified;
        balls_ = std::move(tight);
    }
}

Balls Incumbent::balls() const {
    const std::scoped_lock lock(mutex_);
    return balls_;
}

}  // namespace circa::msr
