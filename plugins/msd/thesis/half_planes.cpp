/// msd/half-planes (Behsaz 2012, section 2.1.3). No parameters.
///
/// In the plane, lines separate any two clusters of some optimum. So with k clusters left, the one
/// that holds a given point is the intersection of k - 1 half-planes.
#include "clustering/components.hpp"
#include "clustering/line.hpp"
#include "geometry/domain.hpp"
#include "msd/basics.hpp"
#include "msd/pair_table.hpp"
#include "msd/solvers.hpp"
#include "msd/thesis/line_cuts.hpp"
#include "msd/thesis/mask_list.hpp"

#include <circa/metric_source.hpp>

namespace circa::msd {
namespace {

using engines::PointMask;

class HalfPlaneSearch {
public:
    HalfPlaneSearch(const ClusteringInstance& instance, const Context& context)
        : instance_(instance),
          context_(context),
          table_(instance.metric, MetricSource::first_points(instance.size())),
          cuts_(line_cuts(engines::plane_of(instance.metric), context)) {}

    /// Completes the clusters so far, which cost `cost`, by at most k on the points of `rest`.
    void complete(const PointMask& rest, Index k, double cost) {
        if (rest.empty()) {
            context_.submit(solution_of(clusters_, instance_.size()));
            return;
        }
        for (const PointMask& cluster : candidates(rest, k)) {
            engines::stop_if_asked(context_);
            const double least = cost + bound(rest - cluster, k - 1);
            if (least + bound(cluster, 1) >= context_.best_cost()) {
                continue;
            }
            if (const double own = instance_.cost(table_.span(cluster, cluster));
                least + own < context_.best_cost()) {
                clusters_.push_back(cluster);
                complete(rest - cluster, k - 1, cost + own);
                clusters_.pop_back();
            }
        }
    }

private:
    static constexpr std::size_t most_candidates = 10'000'000;

    /// The intersections of up to k - 1 half-planes that hold the first point of `rest`.
    std::deque<PointMask> candidates(const PointMask& rest, Index k) const {
        MaskList found;
        found.add(rest);
        std::vector<PointMask> cuts;
        std::ranges::copy_if(cuts_, std::back_inserter(cuts),
                             [&](const PointMask& cut) { return k > 1 && cut.has(rest.lowest()); });
        for (std::size_t begin = 0; k > 1 && begin < found.size(); --k) {
            for (const std::size_t end = found.size(); begin < end; ++begin) {
                if (found.size() > most_candidates || context_.should_stop()) {
                    throw engines::GiveUp{found.size() > most_candidates};
                }
                for (const PointMask& cut : cuts) {
                    found.add(found[begin] & cut);
                }
            }
        }
        return std::move(found).take();
    }

    /// By the distances from a far point, the clusters span all of a line but k - 1 gaps.
    double bound(const PointMask& set, Index k) const {
        if (set.empty() || k == 0) {
            return set.empty() ? 0 : infinity;
        }
        const std::vector<Index> points = set.points();
        const Index far =
            std::ranges::max(points, {}, [&](Index point) { return table_(points[0], point); });
        std::vector<double> places(points.size());
        std::ranges::transform(points, places.begin(),
                               [&](Index point) { return table_(far, point); });
        const engines::Line line = engines::line_of(std::move(places), k - 1);
        double length = line.length - k * engines::stretch(instance_.metric, line.length);
        std::ranges::for_each(line.gaps, [&](const engines::Gap& gap) { length -= gap.width(); });
        const double parts = instance_.power > 1 ? k : 1;
        return instance_.opening_cost +
               parts * std::pow(std::max(0.0, length) / parts, instance_.power);
    }

    const ClusteringInstance& instance_;
    const Context& context_;
    PairTable table_;
    std::vector<PointMask> cuts_;
    std::vector<PointMask> clusters_;
};

void solve_by_half_planes(const ClusteringInstance& instance, Context& context) {
    engines::submit_first_solution(instance, context);
    HalfPlaneSearch(instance, context).complete(PointMask::first(instance.size()), instance.k, 0);
    context.state_bound(context.best_cost() * (1 - 1e-12));
}

}  // namespace

Solver half_planes_solver() {
    return {.name = "half-planes",
            .problem = Problem::msd,
            .summary = "Exact in the plane for small k, by clusters that lines separate",
            .source = "Capoyleas, Rote and Woeginger 1991; Behsaz 2012, section 2.1.3",
            .guarantee = "Optimal if it finishes",
            .requirements = "At most 256 points in the euclidean plane",
            .practical_size = "256 points for k = 2, and about 75 for k = 3",
            .options = option::power | option::opening_cost,
            .check = engines::check_maskable_plane,
            .solve = engines::until_given_up(solve_by_half_planes),
            .yields_name = true};
}

}  // namespace circa::msd
