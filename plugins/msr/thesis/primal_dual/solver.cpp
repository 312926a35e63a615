/// msr/primal-dual: the Lagrangian method of Charikar and Panigrahy (Behsaz 2012, section 2.1.2).
/// Parameter: guess_up_to.
#include "clustering/components.hpp"
#include "geometry/domain.hpp"
#include "msr/partition.hpp"
#include "msr/solvers.hpp"
#include "msr/thesis/primal_dual/merging.hpp"
#include "search/first_best.hpp"
#include "search/parallel.hpp"

namespace circa::msr {
namespace {

/// 288/85, rounded up.
constexpr double primal_dual_factor = 3.389;

struct Attempt {
    std::vector<Balls> covers{};
    double bound = 0;  ///< Infinite if the remainder has no cover.
};

/// Bisects the price of a ball until the two families around the allowed count are neighbours.
Attempt cover_remainder(const Metric& metric, const BallTable& table, const Remainder& remainder,
                        const Context& context) {
    Ascent many = ascend(table, remainder, 0);
    if (size_of(many.selected) <= remainder.balls) {
        return {{grown(metric, many.selected)}};
    }
    // At this price, too many balls prove a bound above the cost of any cover.
    double high =
        remainder.largest_radius > 0 ? 2 * (remainder.balls + 1) * remainder.largest_radius : 1;
    Ascent few = ascend(table, remainder, high);
    if (size_of(few.selected) > remainder.balls) {
        return {{}, infinity};
    }
    double bound = std::max(0.0, few.bound);
    double low = 0;
    for (int step = 0; step < 200 && high - low > 1e-9 * high && !context.should_stop(); ++step) {
        const double price = (low + high) / 2;
        Ascent ascent = ascend(table, remainder, price);
        bound = std::max(bound, ascent.bound);
        const bool too_many = size_of(ascent.selected) > remainder.balls;
        (too_many ? low : high) = price;
        (too_many ? many : few) = std::move(ascent);
    }
    Attempt attempt{{grown(metric, few.selected)}, bound};
    if (auto merged = merge_families(metric, table, many.selected, few.selected, remainder.balls)) {
        attempt.covers.push_back(std::move(*merged));
    }
    return attempt;
}

class PrimalDual {
public:
    PrimalDual(const ClusteringInstance& instance, const Context& context)
        : instance_(instance), context_(context), table_(instance.metric, context) {}

    /// Returns a lower bound.
    double run_without_guess() {
        const Remainder all{std::vector<std::uint8_t>(table_.size(), 1), instance_.k,
                            context_.best_cost()};
        const Attempt attempt = cover_remainder(instance_.metric, table_, all, context_);
        for (const Balls& cover : attempt.covers) {
            offer(cover, -1);
        }
        return attempt.bound;
    }

    /// Tries each ball as the largest. One of them is, so the least of their bounds is a bound.
    double run_with_guesses(double bound) {
        const double to_beat = context_.best_cost();
        std::vector<double> bounds(table_.size(), to_beat);
        engines::for_each_index(table_.size(), [&](Index center) {
            Remainder rest{std::vector<std::uint8_t>(table_.size(), 1), instance_.k - 1};
            const auto row = table_.around(center);
            for (std::size_t i = 0; i < row.size() && row[i].distance < to_beat; ++i) {
                rest.has[row[i].point] = 0;
                rest.largest_radius = row[i].distance;
                const bool whole_ball =
                    i + 1 == row.size() || row[i + 1].distance > row[i].distance;
                if (whole_ball && rest.largest_radius * instance_.k >= bound) {
                    bounds[center] = std::min(bounds[center], guess(center, rest));
                }
            }
        });
        return std::ranges::min(bounds);
    }

    /// Once more, so that of equal covers the host keeps the same on any number of threads.
    void submit_best() const {
        if (best_.answer()) {
            context_.submit(*best_.answer());
        }
    }

private:
    double guess(Index center, const Remainder& rest) {
        if (context_.should_stop()) {
            throw engines::GiveUp{};
        }
        Attempt attempt = cover_remainder(instance_.metric, table_, rest, context_);
        for (Balls& cover : attempt.covers) {
            cover.push_back({center, rest.largest_radius});
            offer(cover, center);
        }
        return rest.largest_radius + attempt.bound;
    }

    void offer(const Balls& cover, Index task) {
        const Solution solution = partition(tree_, instance_.metric, cover);
        const double cost = total_cost(instance_, balls_of(instance_.metric, solution));
        if (best_.offer(cost, task, solution)) {
            context_.submit(solution);
        }
    }

    const ClusteringInstance& instance_;
    const Context& context_;
    BallTable table_;
    engines::PointTree tree_{instance_.metric};
    engines::FirstBest<Solution> best_;
};

void solve_primal_dual(const ClusteringInstance& instance, Context& context) {
    if (!engines::submit_first_solution(instance, context)) {
        return;
    }
    try {
        PrimalDual method(instance, context);
        double bound = method.run_without_guess();
        context.state_bound(bound);
        if (instance.size() <= context.arguments().integer("guess_up_to")) {
            bound = std::max(bound, method.run_with_guesses(bound));
            method.submit_best();
            context.state_bound(bound);
            // The analysis compares with these same duals, so in a metric this always holds.
            if (context.best_cost() <= primal_dual_factor * bound) {
                context.state_guarantee({.cost = primal_dual_factor});
            }
        }
    } catch (const engines::GiveUp& reason) {
        engines::explain(reason, "msr", context);
    }
}

void check_primal_dual(const ClusteringInstance& instance, const Arguments& /*arguments*/) {
    if (!instance.metric.symmetric()) {
        throw Refusal("it needs symmetric distances");
    }
    engines::require_at_most(BallTable::most_points, instance);
}

}  // namespace

Solver primal_dual_solver() {
    return {.name = "primal-dual",
            .problem = Problem::msr,
            .summary = "The Lagrangian primal-dual method; reports its dual as a lower bound",
            .source =
                "Charikar and Panigrahy 2001 (Behsaz 2012, section 2.1.2), with the merging of "
                "Friggstad and Jamshidian 2022",
            .guarantee =
                "At most 3.389 times the optimum if it guessed the largest ball, and its duals "
                "confirm the factor; otherwise only the lower bound",
            .requirements = "At most 4000 points with symmetric distances",
            .practical_size = "1000 points in 1 s, and 4000 in 13 s; with guessing, 100 in 8 s",
            .parameters = {{.name = "guess_up_to",
                            .type = ParameterType::integer,
                            .default_value = "60",
                            .minimum = 0,
                            .maximum = BallTable::most_points,
                            .help = "the most points on which it tries every ball as the largest"}},
            .check = check_primal_dual,
            .solve = solve_primal_dual};
}

}  // namespace circa::msr
