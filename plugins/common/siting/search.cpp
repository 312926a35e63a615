#include "common/siting/search.hpp"

#include "common/parallel.hpp"
#include "common/siting/improver.hpp"
#include "common/siting/local_search.hpp"
#include "common/siting/root.hpp"
#include "common/siting/seeding.hpp"
#include "common/siting/tree.hpp"

namespace circa::common::siting {
namespace {

struct SearchTuning {
    static constexpr double first_least_gain =
        2e-3;  ///< After that, the prices are the better guide.
    /// In a model of at most this many pairs, every cap is high enough for any better plan.
    static constexpr std::int64_t few_pairs = 300'000;
    static constexpr double first_room = 0.5;      ///< Otherwise the prices may rise by this share.
    static constexpr double first_seconds = 0.05;  ///< The tree's first turn. Each is longer.
    static constexpr double turn_growth = 1.5;
    /// The search for plans gets from this share to all of the tree's time, as it fails or
    /// succeeds.
    static constexpr double least_share = 0.1;
    static constexpr double share_decay = 0.7;
};

void improve_on_all_threads(Task& task, const Root& root, double seconds, Random& random) {
    const ShouldStop ended = time_slice(seconds, task.should_stop);
    const std::uint64_t seed = random.bits();
    for_each_index(tbb::this_task_arena::max_concurrency(), [&](Index thread) {
        Improver(task, root.model(), root.prices(), Random(seed, thread)).run(ended);
    });
}

/// Nothing if the model would be too large.
std::unique_ptr<Tree> plant_tree(Task& task, Root& root, double room) {
    std::vector<double> caps = root.caps_with_room(room);
    if (std::int64_t{root.model().column_count()} * task.row_count() <= SearchTuning::few_pairs) {
        std::ranges::fill(caps, infinity);
    }
    if (!root.rebuild(std::move(caps))) {
        return nullptr;
    }
    Relaxation relaxation(root.model(), root.decisions());
    const double gap = std::max(0.0, task.cutoff() - relaxation.prove(root.prices()));
    std::vector<double> ceilings = relaxation.prices();
    std::ranges::for_each(ceilings, [&](double& price) { price += gap; });
    Reduction less = reduce(root.model(), root.decisions(), ceilings);
    Volume::Start start{less.of_rows(root.prices()), less.of_rows(root.scales())};
    return std::make_unique<Tree>(task, std::move(less.model), std::move(less.decisions),
                                  std::move(start), root.bound());
}

/// Takes turns between a tree and the search for plans. Returns whether the tree is complete; if
/// not, a new one should be planted.
bool search_tree(Task& task, const Root& root, Tree& tree, double& seconds, Random& random) {
    using Tuning = SearchTuning;
    const double first_gap = task.cutoff() - root.bound();
    for (double share = 1; !task.should_stop();) {
        tree.run(time_slice(seconds, [&] {
            task.best.submit_if_due();
            return task.should_stop();
        }));
        if (tree.is_complete() || tree.bound() >= task.cutoff()) {
            return true;
        }
        const double before = task.best.cost();
        improve_on_all_threads(task, root, share * seconds, random);
        share = task.best.cost() < before
                    ? 1
                    : std::max(Tuning::least_share, share * Tuning::share_decay);
        seconds *=
            Tuning::turn_growth;  // Also for the next tree, so that one is allowed to finish.
        // With half of the gap the root decides many more sites.
        if (tree.was_misled() || task.cutoff() - root.bound() < first_gap / 2) {
            break;
        }
    }
    return false;
}

/// Returns whether it has shown that nothing is below the cutoff.
bool close_gap(Task& task, Random& random) {
    search_locally(task, {SearchTuning::first_least_gain}, random);
    Root root(task, Random(random.bits()));
    double room = SearchTuning::first_room;
    double seconds = SearchTuning::first_seconds;
    while (root.bound() < task.cutoff() && !task.should_stop()) {
        root.run_round();
        if (!root.has_settled() || root.bound() >= task.cutoff()) {
            continue;
        }
        if (const std::unique_ptr<Tree> tree = plant_tree(task, root, room)) {
            if (search_tree(task, root, *tree, seconds, random)) {
                return true;
            }
            room *= tree->was_misled() ? 2 : 1;
        }
    }
    return root.bound() >= task.cutoff();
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
