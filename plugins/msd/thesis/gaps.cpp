/// msd/gaps (Banerjee, Bartal, Gottlieb and Hovav 2025; Grandoni, Gupta and Yadav 2026). Parameter:
/// epsilon.
///
/// Sort a set by the distance from one end of its diameter. A cluster spans at most its own
/// diameter of that line. So either one cluster is nearly optimal, or some wide gap cuts no optimal
/// cluster.
#include "clustering/components.hpp"
#include "geometry/domain.hpp"
#include "geometry/true_metric.hpp"
#include "msd/basics.hpp"
#include "msd/solvers.hpp"

#include <circa/metric_source.hpp>

#include <map>
#include <numeric>

namespace circa::msd {
namespace {

class GapRecursion {
public:
    GapRecursion(const Metric& metric, double epsilon, const Context& context)
        : metric_(metric), share_(epsilon / (1 + epsilon)), context_(context) {}

    struct Line;

    /// One cluster, unless it has two sides.
    struct Split {
        double cost = infinity;
        std::array<std::pair<Line*, Index>, 2> sides{};
    };

    /// A set, in its order.
    struct Line {
        std::vector<Index> points{};
        double diameter = 0;
        std::vector<std::pair<double, Index>>
            gaps{};                     ///< The widest first, each with the points before it.
        std::map<Index, Split> best{};  ///< By the number of clusters.

        double bound(Index clusters) const {
            double rest = diameter;
            for (Index i = 0; i < std::min(clusters - 1, size_of(gaps)); ++i) {
                rest -= gaps[i].first;
            }
            return std::isnan(rest) ? 0 : rest;
        }
    };

    Line& line_of(std::vector<Index> points) {
        constexpr std::size_t most_stored_points = 30'000'000;
        std::ranges::sort(points);
        const auto [entry, is_new] = lines_.try_emplace(points);
        Line& line = entry->second;
        if (!is_new) {
            return line;
        }
        constexpr std::size_t overhead = 20;
        if ((stored_ += points.size() + overhead) > most_stored_points) {
            throw engines::GiveUp{true};
        }
        const FarthestPair ends = farthest_pair(metric_, points);
        const std::vector<double> distances = metric_.distances(ends.a, points);
        std::vector<Index> order = MetricSource::first_points(size_of(points));
        std::ranges::stable_sort(order, {}, [&](Index i) { return distances[i]; });
        line.diameter = ends.distance;
        for (Index i = 0; i < size_of(order); ++i) {
            line.points.push_back(points[order[i]]);
            if (i > 0 && distances[order[i]] > distances[order[i - 1]]) {
                line.gaps.emplace_back(distances[order[i]] - distances[order[i - 1]], i);
            }
        }
        std::ranges::sort(line.gaps, std::greater());
        return line;
    }

    double solve(Line& line, Index clusters) {
        if (const auto known = line.best.find(clusters); known != line.best.end()) {
            return known->second.cost;
        }
        Split best{line.diameter};
        for (const auto& [width, before] : line.gaps) {
            if (clusters == 1 || width * (clusters - 1) < share_ * line.diameter ||
                line.bound(clusters) >= best.cost) {
                break;
            }
            engines::stop_if_asked(context_);
            Line& near = line_of({line.points.begin(), line.points.begin() + before});
            Line& far = line_of({line.points.begin() + before, line.points.end()});
            // A side needs no more clusters than it has points.
            const Index most = std::min(clusters - 1, before);
            for (Index count = std::clamp(clusters - size_of(far.points), 1, most); count <= most;
                 ++count) {
                const Index others = clusters - count;
                if (near.bound(count) + far.bound(others) < best.cost &&
                    solve(near, count) + far.bound(others) < best.cost &&
                    solve(near, count) + solve(far, others) < best.cost) {
                    best = {solve(near, count) + solve(far, others),
                            {{{&near, count}, {&far, others}}}};
                }
            }
        }
        return (line.best[clusters] = best).cost;
    }

    static void collect(const Line& line, Index count, Clusters& clusters) {
        const Split& split = line.best.at(count);
        if (split.sides[0].first == nullptr) {
            clusters.push_back(line.points);
            return;
        }
        std::ranges::for_each(
            split.sides, [&](const auto& side) { collect(*side.first, side.second, clusters); });
    }

private:
    const Metric& metric_;
    double share_;  ///< Of the diameter: what the gaps must add up to, if a split is to matter.
    const Context& context_;
    std::map<std::vector<Index>, Line> lines_;
    std::size_t stored_ = 0;
};

void solve_by_gaps(const ClusteringInstance& given, Context& context) {
    const ClusteringInstance instance = symmetric_instance(given);
    if (!engines::submit_first_solution(instance, context)) {
        return;
    }
    const double epsilon = context.arguments().real("epsilon");
    constexpr double margin = 0.999;  // For the tolerance of the triangle inequality.
    GapRecursion recursion(instance.metric, margin * epsilon, context);
    GapRecursion::Line& all = recursion.line_of(MetricSource::first_points(instance.size()));
    const double cost = recursion.solve(all, instance.k);
    if (cost == infinity) {
        return;
    }
    Clusters clusters;
    GapRecursion::collect(all, instance.k, clusters);
    context.submit({engines::assignment_of(clusters, instance.size())});
    if (engines::is_true_metric(instance.metric, context)) {
        constexpr double rounding = 1 - 1e-7;
        context.state_bound(rounding * cost / (1 + epsilon));
        context.state_guarantee({.cost = epsilon > 0 ? std::optional(1 + epsilon) : std::nullopt});
    }
}

void check_depth(const ClusteringInstance& instance, const Arguments& /*arguments*/) {
    constexpr Index most_clusters = 1000;  // Each is one level of the recursion.
    if (instance.k > most_clusters) {
        throw Refusal("it needs k of at most 1000");
    }
}

}  // namespace

Solver gaps_solver() {
    return {.name = "gaps",
            .problem = Problem::msd,
            .summary = "Within 1 + epsilon in any metric, by cutting at wide gaps",
            .source = "Banerjee, Bartal, Gottlieb and Hovav 2025; Grandoni, Gupta and Yadav 2026",
            .guarantee =
                "In a true metric, at most 1 + epsilon times the optimum, if it finishes; optimal "
                "for epsilon=0",
            .requirements = "The time is exponential in k alone",
            .practical_size = "Thousands of points for k up to about 10",
            .parameters = {{.name = "epsilon",
                            .default_value = "0.1",
                            .minimum = 0,
                            .maximum = 10,
                            .help = "the allowed excess in cost"}},
            .check = check_depth,
            .solve = engines::until_given_up(solve_by_gaps),
            .yields_name = true};
}

}  // namespace circa::msd
