#include "msd/exact/cover_relaxation.hpp"

#include "geometry/searched_rows.hpp"
#include "msd/exact/tuning.hpp"
#include "search/parallel.hpp"
#include "search/threshold.hpp"

#include <circa/metric_source.hpp>

namespace circa::msd {
namespace {

using engines::PointMask;

}  // namespace

void CoverRelaxation::refine(double some_cost, const std::function<void(double)>& report) {
    const ClusteringInstance& instance = data_.instance;
    if (points_.empty()) {
        constexpr engines::Threshold most_rows{"relaxed_points", PointMask::capacity};
        const Index count = most_rows.is_passed_by(instance.size())
                                ? most_rows.cap(std::max(cover_tuning.rows_per_cluster * instance.k,
                                                         cover_tuning.least_rows))
                                : instance.size();
        points_ = spread_points(instance.metric, count, data_.context);
    } else {
        exchange_points();
    }
    if (const auto table = PairTable::unless_stopped(instance.metric, points_, data_.context)) {
        last_ = clique_bound(instance, *table, some_cost, data_.context, report, last_);
    }
}

/// A point's depth is the weight of the sets that it would widen, each times how far, up to where
/// the others would cover it once. Each part of the tree offers its deepest.
std::vector<Index> CoverRelaxation::least_covered(Index count) const {
    const Metric& metric = data_.instance.metric;
    const auto searched = engines::searched_rows(metric, points_, data_.context);
    const auto table = PairTable::unless_stopped(metric, points_, data_.context);
    if (!searched || !table) {
        return {};
    }
    const Targets rows(metric, points_);
    std::vector<double> diameters;
    for (const engines::Candidate& set : last_.sets) {
        diameters.push_back(table->span(set.members, set.members));
    }
    const auto depth_of = [&](Index point) {
        std::vector<double> distances(points_.size());
        rows.distances(point, distances.data());
        std::vector<std::pair<double, double>> shortfalls;
        for (std::size_t i = 0; i < last_.sets.size(); ++i) {
            double reach = 0;
            last_.sets[i].members.for_each(
                [&](Index row) { reach = std::max(reach, distances[row]); });
            shortfalls.emplace_back(reach - diameters[i], last_.weights[i]);
        }
        std::ranges::sort(shortfalls);
        double weight = 0;
        const auto enough = std::ranges::find_if(shortfalls, [&](const auto& each) {
            return (weight += each.second) > cover_tuning.nearly_covered;
        });
        const double nearest = std::ranges::min(distances);
        // A point that fits each set alone can still clash with another new one.
        return nearest == 0 ? -infinity
                            : (enough != shortfalls.end() ? enough->first : 0) + nearest;
    };
    const auto parts = data_.tree.parts(2 * count);
    std::vector<std::pair<double, Index>> offers(parts.size(), {-infinity, 0});
    engines::for_each_index(size_of(parts), [&](Index part) {
        const std::span<const Index> members = data_.tree.points(*parts[part]);
        for (std::size_t i = 0; i < members.size() && !data_.context.should_stop();
             i += 1 + members.size() / cover_tuning.points_tried) {
            offers[part] = std::max(offers[part], {depth_of(members[i]), members[i]});
        }
    });
    std::erase_if(offers, [](const auto& offer) { return offer.first == -infinity; });
    std::ranges::sort(offers, std::greater());
    std::vector<Index> points(std::min(count, size_of(offers)));
    std::transform(offers.begin(), offers.begin() + size_of(points), points.begin(),
                   [](const auto& offer) { return offer.second; });
    return points;
}

void CoverRelaxation::exchange_points() {
    const std::vector<Index> added = least_covered(cover_tuning.new_rows);
    const std::vector<double>& prizes = last_.prices.points;
    std::vector<Index> kept = MetricSource::first_points(size_of(points_));
    std::ranges::stable_sort(kept, std::greater(), [&](Index row) { return prizes[row]; });
    kept.resize(std::min(size_of(kept), PointMask::capacity - size_of(added)));

    CliqueBound start{.prices = {{}, last_.prices.cluster},
                      .sets = std::vector<engines::Candidate>(last_.sets.size())};
    std::vector<Index> points;
    for (const Index row : kept) {
        for (std::size_t i = 0; i < last_.sets.size(); ++i) {
            start.sets[i].cost = last_.sets[i].cost;
            if (last_.sets[i].members.has(row)) {
                start.sets[i].members.add(size_of(points));
            }
        }
        points.push_back(points_[row]);
        start.prices.points.push_back(prizes[row]);
    }
    points.insert(points.end(), added.begin(), added.end());
    points_ = std::move(points);
    last_ = std::move(start);
}

}  // namespace circa::msd
