/// msr/enumerate: there are at most n^2 distinct balls (Behsaz 2012, Proposition 2.1.2), so for
/// constant k all sets of up to k of them can be tried. No parameters.
#include "clustering/components.hpp"
#include "geometry/domain.hpp"
#include "msr/partition.hpp"
#include "msr/solvers.hpp"
#include "search/first_best.hpp"
#include "search/parallel.hpp"

#include <circa/metric_source.hpp>

namespace circa::msr {
namespace {

/// What all tasks of one enumeration share.
struct Enumeration {
    const ClusteringInstance& instance;
    Context& context;
    engines::PointTree tree{instance.metric};
    std::vector<std::vector<double>> distance{};
    engines::FirstBest<Balls> best{};
};

/// Tries the covers whose largest ball has one given centre. Some ball must hold any one uncovered
/// point, and need never reach past the last uncovered point that it holds; that spares all
/// orders of a set but one.
class CoverSearch {
public:
    CoverSearch(Enumeration& shared, Index task)
        : shared_(shared), instance_(shared.instance), task_(task) {}

    void run() {
        try_radii(task_, 0, MetricSource::first_points(instance_.size()), 0, instance_.outliers);
    }

private:
    double largest_radius() const { return chosen_.empty() ? infinity : chosen_.front().radius; }

    bool hopeless(double cost, double radius) const {
        return radius > largest_radius() ||
               shared_.best.excludes(cost + instance_.cost(radius), task_);
    }

    void record() {
        if (shared_.best.offer(total_cost(instance_, chosen_), task_, chosen_)) {
            shared_.context.submit(partition(shared_.tree, instance_.metric, chosen_));
        }
    }

    void try_radii(Index center, double least, std::vector<Index> uncovered, double cost,
                   Index outliers) {
        const std::vector<double>& from = shared_.distance[center];
        std::ranges::sort(uncovered, {},
                          [&](Index point) { return std::pair(-from[point], point); });
        while (!uncovered.empty() && !hopeless(cost, from[uncovered.back()])) {
            const double radius = from[uncovered.back()];
            while (!uncovered.empty() && from[uncovered.back()] == radius) {
                uncovered.pop_back();
            }
            if (radius >= least) {
                chosen_.push_back({center, radius});
                extend(uncovered, cost + instance_.cost(radius), outliers);
                chosen_.pop_back();
            }
        }
    }

    /// Whether the ball around `center` can be the last one.
    bool could_finish(Index center, std::span<const Index> uncovered, double cost,
                      Index outliers) const {
        for (const Index point : uncovered) {
            if (hopeless(cost, shared_.distance[center][point]) && --outliers < 0) {
                return false;
            }
        }
        return true;
    }

    /// `uncovered` starts with the point that is farthest from the last centre.
    void extend(std::span<const Index> uncovered, double cost, Index outliers) {
        const Index balls_left = instance_.k - size_of(chosen_);
        for (; size_of(uncovered) > outliers; uncovered = uncovered.subspan(1), --outliers) {
            if (balls_left == 0 || outliers < 0 || shared_.context.should_stop()) {
                return;
            }
            for (Index center = 0; center < instance_.size(); ++center) {
                const double least = shared_.distance[center][uncovered.front()];
                if (!hopeless(cost, least) &&
                    (balls_left > 1 || could_finish(center, uncovered, cost, outliers))) {
                    try_radii(center, least, {uncovered.begin(), uncovered.end()}, cost, outliers);
                }
            }
        }
        record();
    }

    Enumeration& shared_;
    const ClusteringInstance& instance_;
    Index task_;
    Balls chosen_;
};

void enumerate(const ClusteringInstance& instance, Context& context) {
    if (!engines::submit_first_solution(instance, context)) {
        return;
    }
    Enumeration shared{instance, context};
    shared.distance.resize(instance.size());
    engines::for_each_index(
        instance.size(), [&](Index point) { shared.distance[point] = instance.metric.row(point); });
    if (instance.outliers == instance.size()) {
        shared.best.offer(0, -1, {});
    }
    engines::for_each_index(instance.size(),
                            [&](Index center) { CoverSearch(shared, center).run(); });
    if (const std::optional<Balls>& best = shared.best.answer()) {
        const double cost = context.submit(partition(shared.tree, instance.metric, *best));
        if (!context.should_stop()) {
            context.state_bound(cost);
        }
    }
}

void check_enumerable(const ClusteringInstance& instance, const Arguments& /*arguments*/) {
    engines::require_at_most(2000, instance);
}

}  // namespace

Solver enumerate_solver() {
    return {
        .name = "enumerate",
        .problem = Problem::msr,
        .summary = "Tries every set of at most k balls; for small k",
        .source = "Doddi, Marathe, Ravi, Taylor and Widmayer 2000; Behsaz 2012, Proposition 2.1.2",
        .guarantee = "Optimal if it finishes, on any distances",
        .requirements = "At most 2000 points",
        .practical_size = "About 1000 points for k = 2, 200 for k = 3 and 60 for k = 4",
        .options = engines::cost_options,
        .check = check_enumerable,
        .solve = enumerate};
}

}  // namespace circa::msr
