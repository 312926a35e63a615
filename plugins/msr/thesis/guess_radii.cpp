/// msr/guess-radii (Chen, Xu, Xu and Zhang 2024). Parameter: epsilon.
///
/// A ball around any uncovered point, of twice the radius of its optimal cluster, takes that whole
/// cluster away. So it is enough to try a few radii for each of the k balls.
#include "clustering/components.hpp"
#include "clustering/spread.hpp"
#include "geometry/domain.hpp"
#include "geometry/true_metric.hpp"
#include "msr/partition.hpp"
#include "msr/solvers.hpp"

#include <circa/metric_source.hpp>

namespace circa::msr {
namespace {

class RadiusGuesses {
public:
    /// The radii are `least` times the powers of `step`.
    RadiusGuesses(const ClusteringInstance& instance, double least, double step,
                  const Context& context)
        : instance_(instance), least_(least), step_(step), context_(context) {}

    void cover(std::span<const Index> uncovered, double cost) {
        engines::stop_if_asked(context_);
        if (uncovered.empty()) {
            context_.submit(partition(tree_, instance_.metric, balls_));
            return;
        }
        const Index center = uncovered.back();
        std::vector<Index> points(uncovered.begin(), uncovered.end());
        std::vector<double> distances = instance_.metric.distances(center, points);
        const bool is_last = size_of(balls_) + 1 == instance_.k;
        double limit = is_last ? std::numeric_limits<double>::max() : least_;
        for (double radius = 0; !points.empty() && cost + radius < context_.best_cost();) {
            std::size_t kept = 0;
            double next = infinity;
            for (std::size_t i = 0; i < points.size(); ++i) {
                if (distances[i] <= limit) {
                    radius = std::max(radius, distances[i]);
                } else {
                    next = std::min(next, distances[i]);
                    points[kept] = points[i];
                    distances[kept++] = distances[i];
                }
            }
            points.resize(kept);
            if (cost + radius < context_.best_cost() && (!is_last || kept == 0)) {
                balls_.push_back({center, radius});
                cover(points, cost + radius);
                balls_.pop_back();
            }
            if (next == infinity) {
                return;
            }
            limit =
                std::max(next, limit * step_);  // A radius that takes no further point is skipped.
        }
    }

private:
    const ClusteringInstance& instance_;
    double least_;
    double step_;
    const Context& context_;
    engines::PointTree tree_{instance_.metric};
    Balls balls_;
};

void solve_by_guesses(const ClusteringInstance& instance, Context& context) {
    if (!engines::submit_first_solution(instance, context)) {
        return;
    }
    engines::Spread spread(instance.metric);
    spread.grow(instance.k, 0, context);
    if (spread.reach() < infinity) {
        context.submit({.assignment = spread.owner, .centers = spread.centers});
    }
    // The optimum is at least half the reach. The least radius and the steps each lose half of
    // epsilon.
    const double epsilon = context.arguments().real("epsilon");
    constexpr double margin = 0.99;  // For the tolerance of the triangle inequality.
    RadiusGuesses(instance, margin * epsilon * spread.reach() / (4 * instance.k),
                  1 + margin * epsilon / 4, context)
        .cover(MetricSource::first_points(instance.size()), 0);
    if (engines::is_true_metric(instance.metric, context)) {
        context.state_bound(std::max(spread.reach() / 2 * (1 - 2 * CIRCA_TRIANGLE_TOLERANCE),
                                     context.best_cost() / (2 + epsilon)));
        context.state_guarantee({.cost = 2 + epsilon});
    }
}

void check_guessable(const ClusteringInstance& instance, const Arguments& /*arguments*/) {
    constexpr Index most_balls = 1000;  // Each is one level of the recursion.
    if (!instance.metric.symmetric() || instance.k > most_balls) {
        throw Refusal("it needs symmetric distances, and k of at most 1000");
    }
}

}  // namespace

Solver guess_radii_solver() {
    return {.name = "guess-radii",
            .problem = Problem::msr,
            .summary = "Within 2 + epsilon, by trying a few radii for each ball",
            .source = "Chen, Xu, Xu and Zhang 2024",
            .guarantee = "In a true metric, at most 2 + epsilon times the optimum, if it finishes",
            .requirements =
                "Symmetric distances. The time is linear in the points, and exponential in k",
            .practical_size = "k up to about 6",
            .parameters = {{.name = "epsilon",
                            .default_value = "0.5",
                            .minimum = 0.001,
                            .maximum = 10,
                            .help = "the allowed excess over the factor 2"}},
            .check = check_guessable,
            .solve = engines::until_given_up(solve_by_guesses),
            .yields_name = true};
}

}  // namespace circa::msr
