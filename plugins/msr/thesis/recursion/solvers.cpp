/// msr/separator-dp and msr/random-partition: one recursion, with the two ways to split a set that
/// Gibson, Kanade, Krohn, Pirwani and Varadarajan give. The second has the parameters whole and
/// epsilon.
#include "msr/solvers.hpp"

#include "clustering/components.hpp"
#include "clustering/spread.hpp"
#include "geometry/subset_metric.hpp"
#include "geometry/true_metric.hpp"
#include "geometry/unit_costs.hpp"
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

/// The partition of Fakcharoenphol, Rao and Talwar. It draws an order of the points, and one radius
/// from an eighth to a quarter of the set's diameter. Each point joins the first within that
/// radius. Unless it is `whole`, only the first part is split off.
std::vector<engines::Separator> random_parts(const Metric& metric, const PointMask& set, bool whole,
                                             Random& random) {
    std::vector<Index> points = set.points();
    double diameter = 0;
    for (const Index point : points) {
        diameter = std::max(diameter, std::ranges::max(metric.distances(point, points)));
    }
    if (diameter == 0) {
        return {};
    }
    random.shuffle(points);
    // An infinite diameter splits off the centre's component.
    const double radius =
        std::min(diameter * random.uniform(0.125, 0.25), std::numeric_limits<double>::max());
    engines::Separator parts;
    PointMask rest = set;
    for (const Index center : std::span(points).first(whole ? points.size() : 1)) {
        PointMask part;
        rest.for_each([&](Index point) {
            if (metric(center, point) <= radius) {
                part.add(point);
            }
        });
        if (part == set) {  // Only without the triangle inequality.
            part.remove(center);
        }
        rest = rest - part;
        if (!part.empty() && !rest.empty()) {
            parts.push_back(part);
        }
    }
    return {parts};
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

/// Gibson et al.'s scheme. Moving an optimal centre to the net adds the net's reach to its radius,
/// and taking the other points back adds as much again.
void solve_on_net(const ClusteringInstance& instance, double epsilon, Context& context) {
    if (!engines::submit_first_solution(instance, context)) {
        return;
    }
    engines::Spread net(instance.metric);
    net.grow(instance.k, 0, context);
    const double wanted = epsilon * net.reach() / 2 / (2 * instance.k);
    net.grow(PointMask::capacity, wanted, context);
    ClusteringInstance thinned = instance;
    thinned.metric = engines::subset_metric(instance.metric, net.centers);
    thinned.ids = nullptr;
    thinned.k = std::min(instance.k, thinned.size());
    const Reply reply = context.solve(
        "msr/random-partition", {Problem::msr, thinned},
        {.settings = {context.arguments().boolean("whole") ? "whole=true" : "whole=false"}});
    if (!reply.solved()) {
        return;
    }
    Solution solution;
    std::ranges::transform(net.owner, std::back_inserter(solution.assignment),
                           [&](Index owner) { return reply.solution.assignment[owner]; });
    std::ranges::transform(reply.solution.centers, std::back_inserter(solution.centers),
                           [&](Index center) { return net.centers[center]; });
    context.submit(solution);
    if (engines::is_true_metric(instance.metric, context)) {
        const double bound =
            reply.lower_bound * (1 - 2 * CIRCA_TRIANGLE_TOLERANCE) - instance.k * net.reach();
        engines::confirm_factor(1 + epsilon, bound, context);
        if (net.reach() <= wanted && reply.status == Status::optimal) {
            context.state_guarantee({.cost = (1 + epsilon) * (1 + 2e-6)});
        }
    }
}

void solve_by_random_balls(const ClusteringInstance& instance, Context& context) {
    if (const double epsilon = context.arguments().real("epsilon"); epsilon > 0) {
        solve_on_net(instance, epsilon, context);
        return;
    }
    Random random(context.seed());
    const auto split = [&, whole = context.arguments().boolean("whole")](const PointMask& set) {
        return random_parts(instance.metric, set, whole, random);
    };
    // Their cap is 64 log n cut balls. Up to 588 points that is more than n, so no draw fails.
    solve_by_recursion(instance, split, instance.k, context);
}

void check_net_or_maskable(const ClusteringInstance& instance, const Arguments& arguments) {
    if (arguments.real("epsilon") == 0) {
        engines::require_at_most(PointMask::capacity, instance);
    } else if (instance.power != 1 || !instance.metric.symmetric() ||
               instance.k > PointMask::capacity) {
        throw Refusal("a net needs symmetric distances, k of at most 256, and no --power");
    }
}

void check_normed_plane(const ClusteringInstance& instance, const Arguments& /*arguments*/) {
    normed_plane_of(instance.metric);
    engines::require_at_most(PointMask::capacity, instance);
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
        .guarantee =
            "Optimal if it finishes, whatever the seed. On a net in a true metric, 1 + epsilon if "
            "256 points make the net fine enough",
        .requirements = "At most 256 points, unless epsilon is above 0",
        .practical_size = "150 points in 3 s",
        .options = option::power,
        .parameters =
            {{.name = "whole",
              .type = ParameterType::boolean,
              .default_value = "true",
              .help =
                  "split a set into all parts of the partition, and not only one from the rest"},
             {.name = "epsilon",
              .default_value = "0",
              .minimum = 0,
              .maximum = 10,
              .help = "above 0, thin the points to a net first, for that excess in cost"}},
        .check = check_net_or_maskable,
        .solve = engines::until_given_up(solve_by_random_balls)};
}

}  // namespace circa::msr
