#include "uncapacitated/coarse_start.hpp"

#include "geometry/subset_metric.hpp"
#include "search/parallel.hpp"
#include "search/threshold.hpp"

#include <circa/metric_source.hpp>

#include <numeric>

namespace circa::engines::uncapacitated {
namespace {

struct CoarseTuning {
    /// Up to this many clients, the first bound of the search itself comes within seconds.
    static constexpr Threshold most_plain_rows{"unmerged_rows", 150'000};
    /// In the plane, the moves then cost about a tenth of the service, or less.
    static constexpr Threshold groups_per_site{"groups_per_site", 40};
    static constexpr Threshold fewest_groups{"fewest_groups", 12'000};
    static constexpr Threshold shortest_run{"shortest_run", 3};
    static constexpr Index trials_per_group = 6;  ///< Of a member as its stand-in.
    static constexpr double gap = 0.03;
    static constexpr double share_of_time = 0.12;
    static constexpr double most_seconds = 60;
};

struct MergedClients {
    std::vector<Index> points;  ///< In the metric: all sites, and then each group's stand-in.
    std::vector<double> weights;
    double moves = 0;  ///< The weighted distances of the clients from their stand-ins.
};

MergedClients merged_clients(const Task& task, Index longest) {
    const Metric& metric = task.costs.instance().metric;
    const std::vector<Index> starts = task.map.runs(longest);
    const Index count = size_of(starts) - 1;
    MergedClients merged{MetricSource::first_points(task.site_count() + count),
                         std::vector<double>(count)};
    std::vector<double> moves(count, infinity);
    for_each_index(count, [&](Index group) {
        std::vector<Index> members;
        std::vector<double> weights;
        for (Index row = starts[group]; row < starts[group + 1]; ++row) {
            members.push_back(task.site_count() + task.map.client(row));
            merged.weights[group] += weights.emplace_back(task.costs.weight(task.map.client(row)));
        }
        const Index stride = 1 + size_of(members) / CoarseTuning::trials_per_group;
        for (Index trial = stride / 2; trial < size_of(members); trial += stride) {
            const std::vector<double> distances = metric.distances(members[trial], members);
            const double move =
                std::inner_product(weights.begin(), weights.end(), distances.begin(),
                                   metric.triangle_slack() * merged.weights[group]);
            if (move < moves[group]) {
                moves[group] = move;
                merged.points[task.site_count() + group] = members[trial];
            }
        }
    });
    merged.moves = std::accumulate(moves.begin(), moves.end(), 0.0);
    return merged;
}

}  // namespace

void start_coarsely(Task& task) {
    using Tuning = CoarseTuning;
    const FacilityInstance& given = task.costs.instance();
    if (!Tuning::most_plain_rows.is_passed_by(task.row_count()) || !task.costs.has_geometry() ||
        given.has_forbidden_pairs || task.may_leave_out() || task.has_free_service() ||
        !task.has_plan() || task.should_stop()) {
        return;
    }
    const std::int64_t rows = task.row_count();
    const auto longest = static_cast<Index>(
        rows / std::max(Tuning::fewest_groups.cap(rows),
                        Tuning::groups_per_site.cap(rows) * std::ssize(task.best.value())));
    if (!Tuning::shortest_run.is_passed_by(longest)) {
        return;
    }
    MergedClients merged = merged_clients(task, longest);
    if (size_of(merged.weights) == task.row_count()) {
        return;
    }
    FacilityInstance coarse = given;
    coarse.demand = merged.weights;
    coarse.client_ids = nullptr;
    coarse.cost_model = CostModel::demand_times_distance;
    coarse.metric = subset_metric(given.metric, std::move(merged.points));
    coarse.service_costs = [&](Index group, Index first, std::span<double> out) {
        std::vector<Index> sites(out.size());
        std::iota(sites.begin(), sites.end(), first);
        coarse.metric.distances_to(sites, task.site_count() + group, out.data());
        std::ranges::for_each(out, [&](double& cost) { cost *= merged.weights[group]; });
    };
    InstanceExtras extras{.columns = {{CIRCA_COLUMN_WEIGHT, merged.weights}}};
    extras.options["min-open"] = {static_cast<double>(task.least_open()),
                                  std::to_string(task.least_open())};
    const Reply reply = task.context.solve(
        "uflp/exact", {"uflp", coarse, std::move(extras)},
        {.time_limit =
             std::min(Tuning::most_seconds, Tuning::share_of_time * task.context.seconds_left()),
         .gap = Tuning::gap});
    if (reply.solved()) {
        task.try_sites(open_sites(task.costs, reply.solution));
        // The triangle inequality is allowed a small share of each distance.
        task.state_bound(reply.lower_bound * (1 - PointTree::margin) -
                         merged.moves * (1 + PointTree::margin));
    }
}

}  // namespace circa::engines::uncapacitated
