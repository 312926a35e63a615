#include "msr/thesis/recursion/cover_prices.hpp"

#include "linear/linear_program.hpp"

#include <numeric>

namespace circa::msr {
namespace {

/// The ball around `center` whose prizes exceed its cost the most, and by how much.
std::pair<Ball, double> best_bargain(const ClusteringInstance& instance, const BallTable& table,
                                     Index center, std::span<const double> prizes) {
    std::pair best(Ball{center, 0}, -infinity);
    double collected = 0;
    for (const auto& [distance, point] : table.around(center)) {
        collected += prizes[point];
        if (const double gain = collected - instance.cost(distance); gain > best.second) {
            best = {{center, distance}, gain};
        }
    }
    return best;
}

void add_balls(engines::LinearProgram& program, const ClusteringInstance& instance,
               const BallTable& table, const Balls& balls, double unit) {
    engines::LinearProgram::Vectors columns;
    std::vector<double> costs;
    for (const Ball& ball : balls) {
        for (const auto& [distance, point] : table.around(ball.center)) {
            if (distance <= ball.radius) {
                columns.add(point);
            }
        }
        columns.add(table.size());
        columns.finish_vector();
        costs.push_back(instance.cost(ball.radius) / unit);
    }
    program.add_columns(columns, costs);
}

}  // namespace

engines::CoverPrices cover_prices(const ClusteringInstance& instance, const BallTable& table,
                                  const Balls& cover, const Context& context) {
    const Index size = table.size();
    const double unit = total_cost(instance, cover) / 100;
    engines::LinearProgram program([&] { return context.should_stop(); });
    std::vector<double> lower(size, 1);
    std::vector<double> upper(size, infinity);
    lower.push_back(-infinity);
    upper.push_back(instance.k);
    program.add_rows({.starts = std::vector<int>(size + 2)}, lower, upper);

    engines::CoverPrices prices{std::vector<double>(size)};
    double last_objective = infinity;
    Balls entering = cover;
    // Degenerate rounds gain nothing; a long run of them is rounding noise.
    for (int stalled = 0; !entering.empty() && stalled < 10 * size; ++stalled) {
        add_balls(program, instance, table, std::exchange(entering, {}), unit);
        if (!program.solve()) {
            break;
        }
        stalled =
            program.objective() < std::exchange(last_objective, program.objective()) ? 0 : stalled;
        std::ranges::transform(program.duals().first(size), prices.points.begin(),
                               [&](double dual) { return std::max(0.0, dual * unit); });
        prices.cluster = 0;
        for (Index center = 0; center < size; ++center) {
            const auto [ball, gain] = best_bargain(instance, table, center, prices.points);
            prices.cluster = std::max(prices.cluster, gain);
            if (gain / unit + program.duals()[size] > 1e-6) {
                entering.push_back(ball);
            }
        }
    }
    // The margin covers the rounding in every sum of these prices, which can be far above the
    // optimum.
    prices.cluster +=
        1e-14 * size * std::accumulate(prices.points.begin(), prices.points.end(), 0.0);
    return prices;
}

}  // namespace circa::msr
