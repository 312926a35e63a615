#include "uncapacitated/local_search.hpp"

#include "search/threshold.hpp"
#include "uncapacitated/candidates.hpp"
#include "uncapacitated/dense_search.hpp"
#include "uncapacitated/swap_search.hpp"

#include <circa/metric_source.hpp>

namespace circa::engines::uncapacitated {
namespace {

struct LocalSearchTuning {
    /// 36 MB of candidates.
    static constexpr Threshold blocks_per_pass{"pass_blocks", 1'000'000};
    static constexpr Threshold candidates_per_site{"pass_columns_per_site", 24};
    static constexpr Threshold fewest_candidates{"pass_columns", 500};
    /// The usual annealing of a pass looks at this many blocks, or makes that many sweeps.
    static constexpr double annealed_blocks = 1e7;
    static constexpr double most_sweeps = 100;
    static constexpr double room = 1.1;  ///< A cap over the row's second cost.
};

/// Returns whether every site was a candidate.
bool run_pass(Task& task, double annealing, Random& random) {
    using Tuning = LocalSearchTuning;
    Candidates candidates(task, {}, {}, MetricSource::first_points(task.site_count()), random);
    const auto open = std::span(candidates.order).first(candidates.essential);
    const auto some =
        std::span(candidates.order)
            .first(std::min<std::size_t>(
                task.site_count(),
                Tuning::fewest_candidates.cap(task.site_count()) +
                    Tuning::candidates_per_site.cap(task.site_count()) * candidates.essential));
    std::vector<double> caps = task.serve(open).second;
    std::ranges::for_each(caps, [](double& cap) { cap *= Tuning::room; });
    const Model model = build_model(task, std::move(caps), some, candidates.essential,
                                    Tuning::blocks_per_pass.value());
    const Reduction less = wary_reduction(task, model, first_decisions(task, model));
    SwapState state(less.model, less.decisions.least, less.decisions.most,
                    less.model.columns_of(open));
    descend(state, task.should_stop);
    task.try_sites(less.model.sites_of(state.open()));
    const double sweeps =
        annealing * std::min(Tuning::most_sweeps, Tuning::annealed_blocks /
                                                      static_cast<double>(model.block_count() + 1));
    if (sweeps >= 1) {
        anneal(state, static_cast<Index>(sweeps), random, task.should_stop);
        task.try_sites(less.model.sites_of(state.open()));
    }
    return model.column_count() == task.site_count();
}

}  // namespace

void search_locally(Task& task, const LocalSearchEffort& effort, Random& random) {
    if (suits_dense_search(task)) {
        search_densely(task, effort, random);
        return;
    }
    for (int idle_passes = 0; idle_passes < 2 && !task.should_stop();) {
        const double before = task.best.cost();
        const bool saw_all = run_pass(task, effort.annealing, random);
        if (saw_all && effort.annealing == 0) {
            return;
        }
        idle_passes = task.best.cost() < before * (1 - effort.least_gain) ? 0 : idle_passes + 1;
    }
}

}  // namespace circa::engines::uncapacitated
