/// The sum of radii with centres anywhere: a search for the cost, and msd for the bound.
#include "msr/free/free_search.hpp"
#include "search/parallel.hpp"

#include <circa/enclosing_ball.hpp>
#include <circa/metric_source.hpp>

namespace circa::msr {
namespace {

/// Each of the two exact solvers gets this share of the time, and at most so many seconds.
constexpr double helper_share = 0.3;
constexpr double helper_seconds = 20;

/// For each ball in the first round. Each later round has twice as many.
constexpr std::int64_t first_free_moves = 200;
constexpr int most_idle_rounds = 3;

/// Taken off a stated bound, for the rounding of radii and of their powers.
constexpr double bound_margin = 1e-8;
/// A smaller share of the cost is neither a gain nor a gap.
constexpr double negligible = 1e-7;

using Start = std::vector<Index>;

/// A ball's radius is at least half of the diameter that it holds. The reply's bound is for radii.
Reply solve_by_diameters(ClusteringInstance instance, double seconds, const Context& context) {
    const double doubling = std::pow(2, instance.power);
    instance.opening_cost *= doubling;
    Reply reply = context.solve("msd/exact", {Problem::msd, instance}, {.time_limit = seconds});
    reply.lower_bound *= (1 - bound_margin) / doubling;
    return reply;
}

/// Anneals each start in rounds of growing length, until several gain nothing.
void improve(std::vector<Start> starts, double bound, const ClusteringInstance& instance,
             const Context& context) {
    constexpr Index most_counted_balls = 100;
    std::int64_t moves = first_free_moves * std::min(instance.k, most_counted_balls);
    for (int idle = 0; idle < most_idle_rounds && context.best_cost() > bound * (1 + negligible) &&
                       !context.should_stop();
         moves *= 2) {
        const double before = context.best_cost();
        engines::for_each_index(size_of(starts), [&](Index i) {
            starts[i] = anneal_free_balls(instance, starts[i], moves,
                                          Random(context.seed(), moves + i), context);
        });
        std::ranges::for_each(starts, [&](const Start& found) { context.submit({found}); });
        idle = context.best_cost() < before * (1 - negligible) ? 0 : idle + 1;
    }
}

}  // namespace

void solve_with_free_centers(const Instance& given, Context& context) {
    const ClusteringInstance& instance = given;
    std::vector<Start> starts{
        context.start().value_or(Solution{Start(instance.size())}).assignment};
    context.submit({starts[0]});
    if (instance.k == 1 && instance.outliers == 0) {
        const EnclosingBall ball =
            enclosing_ball(instance.metric.coordinates().value_or(Coordinates{}),
                           MetricSource::first_points(instance.size()));
        context.state_bound(instance.cost(ball.least_radius) * (1 - bound_margin));
        return;
    }
    const double seconds = std::min(helper_seconds, helper_share * context.seconds_left());
    const Reply by_diameters = solve_by_diameters(instance, seconds, context);
    context.state_bound(by_diameters.lower_bound);
    const Reply by_members =
        context.solve("msr/exact", {Problem::msr, instance}, {.time_limit = seconds});
    std::vector<double> costs{context.best_cost()};
    for (const Reply* reply : {&by_diameters, &by_members}) {
        if (reply->solved()) {
            costs.push_back(context.submit({starts.emplace_back(reply->solution.assignment)}));
        }
    }
    if (starts.size() > 2) {  // The dearest start is dropped.
        starts.erase(starts.begin() + (std::ranges::max_element(costs) - costs.begin()));
    }
    improve(std::move(starts), by_diameters.lower_bound, instance, context);
}

}  // namespace circa::msr
