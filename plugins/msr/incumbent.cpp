#include "msr/incumbent.hpp"

#include "msr/graphs/no_singletons.hpp"
#include "msr/partition.hpp"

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
    const Solution solution = landscape_.graph
                                  ? partition_without_singletons(landscape_.graph, balls)
                                  : partition(landscape_.tree, landscape_.instance.metric, balls);
    // The clusters can be cheaper than the balls that they came from.
    const double verified = landscape_.context.submit(solution);
    Balls tight = verified < cost || landscape_.graph
                      ? balls_of(landscape_.instance.metric, solution)
                      : balls;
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
