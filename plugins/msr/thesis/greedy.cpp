/// msr/greedy: Charikar and Panigrahy's method for asymmetric distances (Behsaz 2012, section
/// 2.1.4). No parameters.
#include "clustering/ball_table.hpp"
#include "clustering/components.hpp"
#include "geometry/domain.hpp"
#include "geometry/true_metric.hpp"
#include "msr/partition.hpp"
#include "msr/solvers.hpp"
#include "search/parallel.hpp"

namespace circa::msr {
namespace {

struct Merger {
    double rate = infinity;  ///< The radius for each cluster that it saves.
    Ball ball{};

    auto operator<=>(const Merger&) const = default;
};

/// The clusters so far, each under its centre.
class GreedyClusters {
public:
    explicit GreedyClusters(const BallTable& table) : table_(table), count_(table.size()) {
        for (Index point = 0; point < count_; ++point) {
            members_.push_back({point});
        }
    }

    Index count() const { return count_; }

    /// The ball with the least rate. Saving more than `surplus` clusters counts for nothing.
    Ball best_merger(Index surplus) const {
        std::vector<Merger> mergers(table_.size());
        engines::for_each_index(
            table_.size(), [&](Index center) { mergers[center] = best_around(center, surplus); },
            table_.size() > 200);
        return std::ranges::min(mergers).ball;
    }

    /// Joins the clusters whose centres the ball holds, under its own centre.
    void merge(const Ball& ball) {
        std::vector<Index> joined;
        for (const auto& [distance, point] : table_.around(ball.center)) {
            if (distance <= ball.radius && !members_[point].empty()) {
                std::ranges::copy(std::exchange(members_[point], {}), std::back_inserter(joined));
                --count_;
            }
        }
        members_[ball.center] = std::move(joined);
        ++count_;
    }

    Balls balls(const Metric& metric) const {
        Balls balls;
        for (Index center = 0; center < table_.size(); ++center) {
            if (!members_[center].empty()) {
                balls.push_back(
                    {center, std::ranges::max(metric.distances(center, members_[center]))});
            }
        }
        return balls;
    }

private:
    Merger best_around(Index center, Index surplus) const {
        Merger best;
        Index saved = -1;
        for (const auto& [distance, point] : table_.around(center)) {
            if (distance >= best.rate * surplus) {
                break;
            }
            if (!members_[point].empty() && ++saved > 0) {
                best = std::min(best, {distance / std::min(saved, surplus), {center, distance}});
            }
        }
        return best;
    }

    const BallTable& table_;
    std::vector<std::vector<Index>> members_;
    Index count_;
};

double harmonic_number(Index terms) {
    double sum = 1;
    for (Index term = 2; term <= terms; ++term) {
        sum += 1.0 / term;
    }
    return sum;
}

void solve_greedily(const ClusteringInstance& instance, Context& context) {
    if (!engines::submit_first_solution(instance, context)) {
        return;
    }
    try {
        const BallTable table(instance.metric, context);
        GreedyClusters clusters(table);
        while (clusters.count() > instance.k) {
            if (context.should_stop()) {
                return;
            }
            clusters.merge(clusters.best_merger(clusters.count() - instance.k));
        }
        context.submit(partition(instance.metric, clusters.balls(instance.metric)));
    } catch (const engines::GiveUp&) {
        return;
    }
    if (engines::keeps_triangle_inequality(instance.metric, context)) {
        context.state_guarantee({.cost = harmonic_number(instance.size() - instance.k)});
    }
}

void check_greedy(const ClusteringInstance& instance, const Arguments& /*arguments*/) {
    engines::require_at_most(BallTable::most_points, instance);
}

}  // namespace

Solver greedy_solver() {
    return {.name = "greedy",
            .problem = Problem::msr,
            .summary =
                "Merges clusters at the least radius for each one saved; for asymmetric distances",
            .source = "Charikar and Panigrahy 2004; Behsaz 2012, section 2.1.4",
            .guarantee =
                "At most H(n - k) = 1 + 1/2 + ... + 1/(n - k) times the optimum, if the distances "
                "keep the triangle inequality",
            .requirements = "At most 4000 points",
            .practical_size = "4000 points in 3 s",
            .check = check_greedy,
            .solve = solve_greedily};
}

}  // namespace circa::msr
