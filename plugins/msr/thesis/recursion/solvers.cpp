/// msr/separator-dp and msr/random-partition: one recursion, with the two ways to split a set that
/// Gibson, Kanade, Krohn, Pirwani and Varadarajan give. No parameters.
#include "msr/solvers.hpp"

#include "clustering/components.hpp"
#include "msr/partition.hpp"
#include "msr/thesis/recursion/cover_prices.hpp"

#include <circa/random.hpp>

namespace circa::msr {
namespace {

using engines::Candidate;
using engines::PointMask;

/// Lemma 2.1.1. In each of these norms a ball spans at most twice its radius of an axis, and the
/// optimum is at most the diameter of the bounding box. So some line in the middle third of its
/// longer side cuts at most 6 times that diameter over that side.
Index most_balls_cut(Geometry geometry) {
    return geometry == Geometry::chebyshev ? 6 : 12;
}

Coordinates normed_plane_of(const Metric& metric) {
    const Coordinates points = metric.coordinates().value_or(Coordinates{});
    if (points.dimension != 2 || points.geometry == Geometry::other ||
        points.geometry == Geometry::sphere) {
        throw Refusal(
            "it needs points in the plane with unrounded euclidean, manhattan or chebyshev "
            "distances");
    }
    return points;
}

/// The balls whose cost less their prizes in `set` is below `limit`, each as its points in the
/// set. A ball is left out if one that costs no more holds all of those.
std::vector<Candidate> undominated_balls(const ClusteringInstance& instance, const BallTable& table,
                                         std::span<const double> prizes, const PointMask& set,
                                         double limit) {
    std::vector<Candidate> balls;
    for (Index center = 0; center < table.size(); ++center) {
        PointMask members;
        double collected = 0;
        for (const auto& [distance, point] : table.around(center)) {
            if (set.has(point)) {
                members.add(point);
                collected += prizes[point];
                if (instance.cost(distance) - collected < limit) {
                    balls.push_back({instance.cost(distance), members});
                }
            }
        }
    }
    // A superset compares higher, so whatever dominates a ball comes before it.
    std::ranges::sort(balls, [](const Candidate& a, const Candidate& b) {
        return std::tie(a.cost, b.members) < std::tie(b.cost, a.members);
    });
    std::vector<Candidate> kept;
    for (const Candidate& ball : balls) {
        if (std::none_of(kept.rbegin(), kept.rend(), [&](const Candidate& cheaper) {
                return (ball.members - cheaper.members).empty();
            })) {
            kept.push_back(ball);
        }
    }
    return kept;
}

/// One step of the partition of Fakcharoenphol, Rao and Talwar: a ball around a random point, with
/// a radius from an eighth to a quarter of the set's diameter.
std::vector<PointMask> random_ball(const Metric& metric, const PointMask& set, Random& random) {
    const std::vector<Index> points = set.points();
    double diameter = 0;
    for (const Index point : points) {
        diameter = std::max(diameter, std::ranges::max(metric.distances(point, points)));
    }
    if (diameter == 0) {
        return {};
    }
    const Index center = random.pick(points);
    // An infinite diameter splits off the centre's component.
    const double radius =
        std::min(diameter * random.uniform(0.125, 0.25), std::numeric_limits<double>::max());
    PointMask ball;
    for (const Index point : points) {
        if (metric(center, point) <= radius) {
            ball.add(point);
        }
    }
    if (ball == set) {  // Only without the triangle inequality.
        ball.remove(center);
    }
    return {ball};
}

void solve_by_recursion(const ClusteringInstance& instance, engines::Separators separators,
                        Index most_cut, Context& context) {
    const std::optional<Solution> first = engines::submit_first_solution(instance, context);
    if (!first || context.best_cost() == 0) {
        return;
    }
    try {
        const BallTable table(instance.metric, context);
        if (instance.metric.connected()) {
            const Ball one = table.enclosing(PointMask::first(instance.size()).points());
            context.submit(partition(instance.metric, {one}));
        }
        const engines::CoverPrices prices =
            cover_prices(instance, table, balls_of(instance.metric, *first), context);
        const auto candidates = [&](const PointMask& set, double limit) {
            return undominated_balls(instance, table, prices.points, set, limit);
        };
        engines::SeparatorRecursion recursion(std::move(separators), candidates, prices, most_cut,
                                              context);
        const double bound = prices.bound(PointMask::first(instance.size()), instance.k);
        if (const auto cover = recursion.improve(instance, bound, 1, context.best_cost())) {
            Balls balls;
            for (const PointMask& cluster : cover->clusters) {
                balls.push_back(table.enclosing(cluster.points()));
            }
            context.submit(partition(instance.metric, balls));
        }
    } catch (const engines::GiveUp& reason) {
        engines::explain(reason, "msr", context);
    }
}

void solve_by_lines(const ClusteringInstance& instance, Context& context) {
    const Coordinates points = normed_plane_of(instance.metric);
    solve_by_recursion(instance, engines::plane_separators(points), most_balls_cut(points.geometry),
                       context);
}

void solve_by_random_balls(const ClusteringInstance& instance, Context& context) {
    Random random(context.seed());
    const auto split = [&](const PointMask& set) {
        return random_ball(instance.metric, set, random);
    };
    solve_by_recursion(instance, split, instance.k, context);
}

void check_maskable(const ClusteringInstance& instance, const Arguments& /*arguments*/) {
    engines::require_at_most(PointMask::capacity, instance);
}

void check_normed_plane(const ClusteringInstance& instance, const Arguments& arguments) {
    normed_plane_of(instance.metric);
    check_maskable(instance, arguments);
}

}  // namespace

Solver separator_dp_solver() {
    return {
        .name = "separator-dp",
        .problem = Problem::msr,
        .summary = "Exact in the plane, by separating lines and a table",
        .source =
            "Gibson, Kanade, Krohn, Pirwani and Varadarajan 2012; Behsaz 2012, Algorithm 2.1.1",
        .guarantee = "Optimal if it finishes",
        .requirements =
            "At most 256 points in the plane, with the euclidean, manhattan or chebyshev metric",
        .practical_size = "100 points in 2 s, and 150 in 14 s",
        .check = check_normed_plane,
        .solve = solve_by_lines};
}

Solver random_partition_solver() {
    return {
        .name = "random-partition",
        .problem = Problem::msr,
        .summary = "Exact on any distances, by random partitions and a table",
        .source = "Gibson, Kanade, Krohn, Pirwani and Varadarajan 2010; Behsaz 2012, section 2.1.2",
        .guarantee = "Optimal if it finishes, whatever the seed",
        .requirements = "At most 256 points",
        .practical_size = "150 points in 3 s",
        .options = option::power,
        .check = check_maskable,
        .solve = solve_by_random_balls};
}

}  // namespace circa::msr
