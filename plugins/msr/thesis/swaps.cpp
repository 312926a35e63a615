/// msr/swaps (Behsaz 2012, section 2.7.1). Parameter: size.
#include "clustering/components.hpp"
#include "clustering/farthest_first.hpp"
#include "geometry/domain.hpp"
#include "msr/partition.hpp"
#include "msr/sites/radii.hpp"
#include "msr/solvers.hpp"

namespace circa::msr {
namespace {

class CenterSwaps {
public:
    CenterSwaps(const ClusteringInstance& instance, std::vector<Index> centers,
                const Context& context)
        : instance_(instance), context_(context), centers_(std::move(centers)) {
        for (Index point = 0; size_of(centers_) < instance.k; ++point) {
            if (std::ranges::count(centers_, point) == 0) {
                centers_.push_back(point);
            }
        }
        is_better();
    }

    /// Makes the first swap of that many centres that gains, among the places from `first_place` on
    /// and the points from `first_point` on. Returns whether there was one.
    bool try_swaps(Index count, Index first_place = 0, Index first_point = 0) {
        if (count == 0) {
            return is_better();
        }
        for (Index place = first_place; place < size_of(centers_); ++place) {
            const Index old = centers_[place];
            for (Index point = first_point; point < instance_.size(); ++point) {
                if (point != old && std::ranges::count(centers_, point) == 0) {
                    centers_[place] = point;
                    if (try_swaps(count - 1, place + 1, point + 1)) {
                        return true;
                    }
                }
            }
            centers_[place] = old;
        }
        return false;
    }

private:
    /// Whether the best radii for the centres beat those so far.
    bool is_better() {
        constexpr double real_gain = 1 - 1e-9;
        SiteRows rows;
        for (const Index center : centers_) {
            rows.push_back(instance_.metric.row(center));
        }
        const double before = cost_;
        const auto keep = [&](Balls balls) {
            cost_ = total_cost(instance_, balls);
            std::ranges::for_each(balls, [&](Ball& ball) { ball.center = centers_[ball.center]; });
            context_.submit(partition(instance_.metric, std::move(balls)));
        };
        choose_radii(instance_, rows, real_gain * cost_, {.cover = keep}, context_);
        return cost_ < before;
    }

    const ClusteringInstance& instance_;
    const Context& context_;
    std::vector<Index> centers_;
    double cost_ = infinity;
};

void solve_by_swaps(const ClusteringInstance& instance, Context& context) {
    const std::optional<Solution> start = context.start();
    engines::submit_first_solution(instance, context);
    CenterSwaps search(
        instance,
        start ? start->centers : engines::farthest_first(instance, context).finest.centers,
        context);
    for (Index count = 1; count <= context.arguments().integer("size");) {
        count = search.try_swaps(count) ? 1 : count + 1;
    }
}

void check_swappable(const ClusteringInstance& instance, const Arguments& /*arguments*/) {
    constexpr Index most_points = 2000;
    engines::require_at_most(most_points, instance);
    if (!instance.metric.connected()) {
        throw Refusal("it needs finite distances");
    }
}

}  // namespace

Solver swaps_solver() {
    return {.name = "swaps",
            .problem = Problem::msr,
            .summary = "Swaps centres while that pays, with the best radii for each set of them",
            .source = "Behsaz 2012, section 2.7.1",
            .guarantee = "None: it can stall at (k - 1) / (size + 1) times the optimum",
            .requirements = "At most 2000 points, at finite distances",
            .practical_size = "A few hundred points",
            .options = engines::cost_options,
            .parameters = {{.name = "size",
                            .type = ParameterType::integer,
                            .default_value = "1",
                            .minimum = 1,
                            .maximum = 10,
                            .help = "the most centres that one swap replaces"}},
            .check = check_swappable,
            .solve = engines::until_given_up(solve_by_swaps),
            .yields_name = true};
}

}  // namespace circa::msr
