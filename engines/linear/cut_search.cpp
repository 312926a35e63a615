#include "linear/cut_search.hpp"

#include "search/shared_values.hpp"

#include <circa/metric_source.hpp>

namespace circa::engines {
namespace {

struct RootCutTuning {
    /// Cutting ends after this many rounds in a row that each close less than that part of the gap.
    static constexpr int patience = 5;
    static constexpr double least_progress = 0.01;
    /// The program is made anew once no more than this part of its choices is free.
    static constexpr double shrink_share = 0.7;
};

}  // namespace

CutSearch::CutSearch(std::function<std::optional<BinaryProgram>()> build, double bound,
                     CutGoal goal)
    : build_(std::move(build)), goal_(std::move(goal)), root_bound_(bound) {}

Worker CutSearch::worker() {
    return {.run = [this](const Turn& turn) { is_branching_ ? tree_->run(turn) : cut_root(turn); },
            .width = [this] { return is_branching_ ? tree_->width() : int{!has_started_}; },
            .progress = [this] { return bound(); },
            .spreads = [this] { return is_branching_ && tree_->spreads(); }};
}

void CutSearch::offer(const std::vector<Index>& choices) const {
    std::vector<Index> chosen = taken_;
    std::ranges::for_each(choices, [&](Index choice) { chosen.push_back(origin_[choice]); });
    goal_.found(chosen);
}

std::unique_ptr<CutProgram> CutSearch::shrunk(std::unique_ptr<CutProgram> program,
                                              const ShouldStop& should_stop) {
    const std::vector<ColumnState>& states = program->restriction().states;
    std::vector<Index> free;
    std::vector<Index> taken = taken_;
    for (Index choice = 0; choice < size_of(states); ++choice) {
        if (states[choice] != ColumnState::out) {
            (states[choice] == ColumnState::in ? taken : free).push_back(origin_[choice]);
        }
    }
    if (size_of(free) >= RootCutTuning::shrink_share * size_of(states)) {
        return program;
    }
    origin_ = std::move(free);
    taken_ = std::move(taken);
    return std::make_unique<CutProgram>(program->rest(), goal_.cutoff(), should_stop);
}

void CutSearch::cut_root(const Turn& turn) {
    using Tuning = RootCutTuning;
    if (has_started_.exchange(true)) {
        return;  // A turn that was handed out for an earlier search has come here.
    }
    std::optional<BinaryProgram> given = build_();
    if (!given) {
        return;
    }
    const ShouldStop polled = turn.polled();
    Random random(turn.seed);
    origin_ = MetricSource::first_points(given->choice_count);
    auto program = std::make_unique<CutProgram>(std::move(*given), goal_.cutoff(), polled);
    double own_bound = -infinity;
    for (int slow_rounds = 0;;) {
        const double before = own_bound;
        do {
            own_bound = program->solve();
        } while (own_bound < goal_.cutoff() && !polled() && program->add_broken_rows());
        raise_to(root_bound_, own_bound);
        goal_.bound(own_bound);
        if (own_bound < goal_.cutoff()) {
            offer(program->rounding());
        }
        const double gap = goal_.cutoff() - own_bound;
        if (gap <= 0 || polled()) {
            return;
        }
        program->restrict_to(program->fixed_by_reduced_cost(gap));
        slow_rounds = own_bound - before < Tuning::least_progress * gap ? slow_rounds + 1 : 0;
        if (slow_rounds > Tuning::patience) {
            break;
        }
        program->add_cuts(random);
        program = shrunk(std::move(program), polled);
    }
    const std::int64_t entries = program->entry_count();
    tree_ = std::make_unique<BranchAndCut>(
        std::move(program), entries, root_bound_,
        CutGoal{goal_.cutoff, [this](const std::vector<Index>& choices) { offer(choices); },
                goal_.bound});
    is_branching_ = true;
}

}  // namespace circa::engines
