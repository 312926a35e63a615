#include "common/siting/search.hpp"

#include "common/cutting/branch_and_cut.hpp"
#include "common/parallel.hpp"
#include "common/side_by_side.hpp"
#include "common/siting/improver.hpp"
#include "common/siting/levels.hpp"
#include "common/siting/local_search.hpp"
#include "common/siting/root.hpp"
#include "common/siting/seeding.hpp"
#include "common/siting/tree.hpp"
#include "common/threshold.hpp"

namespace circa::common::siting {
namespace {

struct SearchTuning {
    static constexpr double first_least_gain =
        2e-3;  ///< After that, the prices are the better guide.
    /// In a model of at most this many pairs, every cap is high enough for any better plan.
    static constexpr Threshold few_pairs{"uncapped_pairs", 300'000};
    static constexpr double first_room = 0.5;      ///< Otherwise the prices may rise by this share.
    static constexpr double first_seconds = 0.05;  ///< The tree's first turn. Each is longer.
    static constexpr double turn_growth = 1.5;
    /// A tree whose turns grow this long is joined by branch and cut, which is slower to start.
    static constexpr double seconds_before_cuts = 0.15;
    /// The search for plans gets from this share to all of the tree's time, as it fails or
    /// succeeds.
    static constexpr double least_share = 0.1;
    static constexpr double share_decay = 0.7;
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
        std::vector<double> ceilings = relaxation.prices();
        std::ranges::for_each(ceilings, [&](double& price) { price += gap; });
        return reduce(root_.model(), root_.decisions(), ceilings);
    }

    /// Returns whether the search is complete. If not, a new core should be made.
    bool search(const Reduction& core) {
        Tree tree(task_, core.model, core.decisions,
                  {core.of_rows(root_.prices()), core.of_rows(root_.scales())}, root_.bound());
        const double first_gap = task_.cutoff() - root_.bound();
        improvers_share_ = 1;
        for (bool may_cut = tree.has_many_sites(); !task_.should_stop();) {
            if (take_turn(tree, task_.should_stop)) {
                return true;
            }
            // With half of the gap the root decides many more sites.
            if (tree.was_misled() || task_.cutoff() - root_.bound() < first_gap / 2) {
                break;
            }
            if (may_cut && seconds_ > Tuning::seconds_before_cuts) {
                may_cut = false;
                if (cut_beside(tree, core)) {
                    return true;
                }
            }
        }
        room_ *= tree.was_misled() ? 2 : 1;
        return false;
    }

    /// One turn for the tree, and one for the search for plans. Returns whether the tree is done.
    bool take_turn(Tree& tree, const ShouldStop& ended) {
        tree.run(time_slice(seconds_, [&] {
            task_.best.submit_if_due();
            return ended();
        }));
        if (tree.is_complete() || tree.bound() >= task_.cutoff()) {
            return true;
        }
        const double before = task_.best.cost();
        const ShouldStop turn_ended = time_slice(improvers_share_ * seconds_, ended);
        const std::uint64_t seed = random_.bits();
        for_each_index(tbb::this_task_arena::max_concurrency(), [&](Index thread) {
            Improver(task_, root_.model(), root_.prices(), Random(seed, thread)).run(turn_ended);
        });
        improvers_share_ =
            task_.best.cost() < before
                ? 1
                : std::max(Tuning::least_share, improvers_share_ * Tuning::share_decay);
        // Also for the next tree, so that one is allowed to finish.
        seconds_ *= Tuning::turn_growth;
        return false;
    }

    /// Branch and cut, with the tree's turns beside it. Returns whether either is complete.
    bool cut_beside(Tree& tree, const Reduction& core) {
        std::optional<BinaryProgram> program =
            program_of_levels(core.model, core.decisions, core.of_rows(root_.prices()));
        if (!program) {
            return false;
        }
        std::atomic<bool> complete = false;
        run_side_by_side(
            [&, random = Random(random_.bits())](const ShouldStop& polled) {
                const CutGoal goal{.cutoff = [&] { return task_.cutoff(); },
                                   .found =
                                       [&](const std::vector<Index>& columns) {
                                           task_.try_sites(core.model.sites_of(columns));
                                       },
                                   .bound = [&](double bound) { task_.state_bound(bound); },
                                   .should_stop = polled};
                if (branch_and_cut(std::move(*program), goal, random)) {
                    complete = true;
                }
            },
            [&](const ShouldStop& ended) {
                while (!complete && !ended()) {
                    if (take_turn(tree, ended)) {
                        complete = true;
                    }
                }
            },
            [&] { return complete || task_.should_stop(); });
        return complete;
    }

    Task& task_;
    Random& random_;
    Root root_;
    double room_ = Tuning::first_room;
    double seconds_ = Tuning::first_seconds;
    double improvers_share_ = 1;
};

bool close_gap(Task& task, Random& random) {
    search_locally(task, {SearchTuning::first_least_gain}, random);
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

}  // namespace circa::common::siting
