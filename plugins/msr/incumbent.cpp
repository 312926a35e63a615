#include "msr/incumbent.hpp"

#include "msr/partition.hpp"
#include "msr/thesis/graphs/no_singletons.hpp"
#include "search/submission_timer.hpp"

namespace circa::msr {

Incumbent::Incumbent(const SearchData& data, const Balls& first) : data_(data) {
    engines::Incumbent<Balls>::offer(first, total_cost(data.instance, first));
}

void Incumbent::offer(const Balls& balls) {
    const double total = total_cost(data_.instance, balls);
    if (total >= cost()) {
        return;
    }
    const Metric& metric = data_.instance.metric;
    // On a graph the host, and then balls_of, may have to repeat every search.
    const engines::SubmissionTimer timer(data_.context, metric.computes_whole_rows() ? 2 : 0);
    const auto too_late = [&] { return timer.too_late(); };
    const std::optional<Solution> solution =
        data_.graph ? partition_without_singletons(data_.graph, balls, too_late)
                    : partition(data_.tree, metric, balls, too_late);
    if (!solution) {
        return;
    }
    // The clusters can be cheaper than the balls that they came from.
    const double verified = data_.context.submit(*solution);
    const Balls tight = verified < total || data_.graph ? balls_of(metric, *solution) : balls;
    engines::Incumbent<Balls>::offer(tight, verified);
}

}  // namespace circa::msr
