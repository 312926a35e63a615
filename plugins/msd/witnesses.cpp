#include "msd/witnesses.hpp"

#include "search/threshold.hpp"

namespace circa::msd {

Witnesses::Witnesses(const ClusteringInstance& instance)
    : weighing_{.metric = instance.metric, .power = instance.power},
      points_(engines::Threshold("witnesses", most).cap(instance.size())),
      rows_(points_.size()) {}

void Witnesses::add(std::span<const Index> points, const Context& context) {
    const std::scoped_lock lock(adding_);
    for (const Index point : points) {
        if (full() || std::ranges::count(this->points(), point) > 0) {
            continue;
        }
        if (size() > 0 && context.should_stop()) {
            return;
        }
        const Index added = size();
        std::vector<double>& row = rows_[added];
        row.resize(rows_.size());
        weighing_.metric.distances(point, this->points(), row.data());
        for (Index other = 0; other < added; ++other) {
            row[other] = weighing_.cost(row[other]);
            rows_[other][added] = row[other];
        }
        points_[added] = point;
        ++size_;
    }
}

}  // namespace circa::msd
