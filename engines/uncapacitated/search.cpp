#include "uncapacitated/search.hpp"

#include "linear/cut_search.hpp"
#include "search/parallel.hpp"
#include "search/portfolio.hpp"
#include "search/threshold.hpp"
#include "uncapacitated/coarse_start.hpp"
#include "uncapacitated/dense_search.hpp"
#include "uncapacitated/improver.hpp"
#include "uncapacitated/levels.hpp"
#include "uncapacitated/local_search.hpp"
#include "uncapacitated/part_search.hpp"
#include "uncapacitated/root.hpp"
#include "uncapacitated/seeding.hpp"
#include "uncapacitated/tree.hpp"

namespace circa::engines::uncapacitated {
namespace {

struct SearchTuning {
    static constexpr double first_least_gain =
        2e-3;  ///< After that, the prices are the better guide.
    /// In a model of at most this many pairs, every cap is high enough for any better plan.
    static constexpr Threshold few_pairs{"uncapped_pairs", 300'000};
    static constexpr double first_room = 0.5;  ///< Otherwise the prices may rise by this share.
    /// Branch and cut is slow to start, and the tree has ended most searches by then.
    static constexpr double work_before_cuts = 2e8;
};

/// Raises the root's bound, and then searches what the root leaves undecided.
class GapSearch {
public:
    GapSearch(Task& task, Random& random)
        : task_(task), random_(random), root_(task, Random(random.bits())) {}

    /// Returns whether it has shown that nothing is below the cutoff.
    bool run() {
        while (root_.bound() < task_.cutoff() && !task_.should_stop()) {
            root_.run_round();
            if (root_.has_settled() && root_.bound() < task_.cutoff()) {
                if (const std::optional<Reduction> core = reduce_root(); core && search(*core)) {
                    return true;
                }
            }
        }
        return root_.bound() >= task_.cutoff();
    }

private:
    using Tuning = SearchTuning;

    /// Nothing if the model would be too large.
    std::optional<Reduction> reduce_root() {
        std::vector<double> caps = root_.caps_with_room(room_);
        if (!Tuning::few_pairs.is_passed_by(std::int64_t{root_.model().column_count()} *
                                            task_.row_count())) {
            std::ranges::fill(caps, infinity);
        }
        if (!root_.rebuild(std::move(caps))) {
            return std::nullopt;
        }
        Relaxation relaxation(root_.model(), root_.decisions());
        const double gap = std::max(0.0, task_.cutoff() - relaxation.prove(root_.prices()));
        return reduce(root_.model(), root_.decisions(), relaxation.ceilings(gap));
    }

    TreeGoal tree_goal() const {
        return {.site_count = task_.site_count(),
                .cutoff = std::bind_front(&Task::cutoff, &task_),
                .try_sites = std::bind_front(&Task::try_sites, &task_),
                .should_stop = task_.should_stop,
                .bound = [this](double bound) {
                    task_.best.submit_if_due();
                    task_.state_bound(bound);
                }};
    }

    /// Returns whether the search is complete. If not, a new core should be made.
    bool search(const Reduction& core) {
        const std::vector<double> prices = core.of_rows(root_.prices());
        SiteTree tree(tree_goal(), core.model, core.decisions,
                      {prices, core.of_rows(root_.scales())}, root_.shares_in(core.model),
                      root_.bound());
        CutSearch cuts(
            [&] { return program_of_levels(core.model, core.decisions, prices); }, root_.bound(),
            {.cutoff = [&] { return task_.cutoff(); },
             .found = [&](const auto& open) { task_.try_sites(core.model.sites_of(open)); },
             .bound = [&](double bound) { task_.state_bound(bound); }});
        Worker cutting = cuts.worker();
        cutting.waits_for = Tuning::work_before_cuts;
        PartSearch parts(task_, root_, core, passes_);

        const auto gap = [&] {
            return task_.cutoff() -
                   std::max({tree.bound(), cuts.bound(), parts.bound(), parts_bound_});
        };
        // With half of the gap many more sites can be decided. But a new core would lose the cuts,
        // and an unfinished pass.
        const auto deciding_gap = [&] {
            return task_.cutoff() - std::max(root_.bound(), parts.bound_of_best_pass());
        };
        const auto is_outdated = [&, first_gap = deciding_gap()] {
            return cuts.bound() <= std::max(tree.bound(), parts.bound()) &&
                   parts.bound() <= parts.bound_of_best_pass() &&
                   ((tree.was_misled() && tree.node_count() > least_nodes_) ||
                    deciding_gap() < first_gap / 2);
        };
        run_portfolio(
            {tree.worker(), cutting, parts.worker(),
             improving_worker(task_, root_.model(), root_.prices(), thread_count())},
            {[&] { return is_outdated() ? 0 : gap(); }, task_.should_stop, random_.bits()});
        parts.decide_sites(root_);
        parts_bound_ = std::max(parts_bound_, parts.bound());
        if (tree.was_misled()) {
            room_ *= 2;
            least_nodes_ *= 2;
        }
        return gap() <= 0;
    }

    Task& task_;
    Random& random_;
    Root root_;
    double room_ = Tuning::first_room;
    PassHistory passes_;
    double parts_bound_ = 0;         ///< On earlier cores.
    std::int64_t least_nodes_ = 16;  ///< Of a misled tree. It grows, so that some tree finishes.
};

bool close_gap(Task& task, Random& random) {
    // A dense search also wanders, since there the first bound is far off.
    search_locally(task, {SearchTuning::first_least_gain, suits_dense_search(task) ? 1.0 : 0.0},
                   random);
    return GapSearch(task, random).run();
}

}  // namespace

bool is_plainly_infeasible(const Task& task) {
    const std::string obstacle = task.obstacle();
    if (!obstacle.empty()) {
        task.context.state_infeasible(obstacle);
    }
    return !obstacle.empty();
}

void solve_exactly(Task& task) {
    if (is_plainly_infeasible(task)) {
        return;
    }
    Random random(task.context.seed());
    open_first_sites(task, random);
    task.state_bound(0);
    start_coarsely(task);
    // After a stop during the first plan, the ceiling is not to be trusted.
    const bool proved = !task.should_stop() && close_gap(task, random);
    if (proved && task.has_plan()) {
        task.state_bound(infinity);
    }
    task.best.finish();
    if (proved && !task.has_plan()) {
        task.context.state_infeasible("no " + std::to_string(task.most_open) +
                                      " of the sites can reach all the clients; raise -k");
    }
}

}  // namespace circa::engines::uncapacitated
