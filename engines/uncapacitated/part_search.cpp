#include "uncapacitated/part_search.hpp"

#include "search/threshold.hpp"
#include "uncapacitated/crossover.hpp"

#include <numeric>

namespace circa::engines::uncapacitated {
namespace {

struct PartTuning {
    /// The open sites of a part in the first pass. With fewer, most of a part is border.
    static constexpr Threshold least_size{"sites_per_part", 40};
    /// A pass takes about as long with parts of any small size, so a large model starts larger.
    static constexpr double most_parts = 50;
    static constexpr double growth = 2;  ///< Of the size, or of the work.
    /// A pass has at least so many parts. One alone is the task of branch and cut.
    static constexpr double fewest_parts = 1.5;
    /// Each has other borders, and so another chance.
    static constexpr int most_futile_passes = 2;
    /// What a part may take for each of its blocks. It grows with the passes.
    static constexpr double work_per_block = 3e4;
    /// All parts together may lose this much of what counts as no gap.
    static constexpr double share_of_tolerance = 0.1;
    /// With more open sites, no other worker gains much. With fewer, a tree is often faster.
    static constexpr double many_sites = 150;
    static constexpr double effort = 4;
    static constexpr double low_effort = 0.3;
    /// Most small instances are proved by then.
    static constexpr Threshold waits_for{"work_before_parts", 100'000'000};
};

}  // namespace

PartSearch::PartSearch(Task& task, const Root& root, const Reduction& core, PassHistory& history)
    : task_(task),
      core_(core),
      history_(history),
      prices_(core.of_rows(root.prices())),
      shares_(root.shares_in(core.model)),
      open_count_(std::accumulate(shares_.begin(), shares_.end(), 0.0)),
      bound_(root.bound()),
      finished_bound_(root.bound()) {}

PartShape PartSearch::shape() const {
    const double first = std::max(static_cast<double>(PartTuning::least_size.value()),
                                  open_count_ / PartTuning::most_parts);
    return {std::min(first * std::pow(PartTuning::growth, history_.larger),
                     open_count_ / PartTuning::fewest_parts),
            history_.larger > history_.longer};
}

bool PartSearch::may_gain() const {
    return history_.futile < PartTuning::most_futile_passes &&
           PartTuning::least_size.is_passed_by(open_count_ / PartTuning::fewest_parts);
}

Worker PartSearch::worker() {
    return {.run = [this](const Turn& turn) { take_turn(turn); },
            .width = [this] { return may_gain() ? std::max(1, unfinished_.load()) : 0; },
            .progress = [this] { return bound(); },
            .effort =
                open_count_ > PartTuning::many_sites ? PartTuning::effort : PartTuning::low_effort,
            .waits_for = static_cast<double>(PartTuning::waits_for.value())};
}

void PartSearch::start_pass(const Turn& turn) {
    Random random(turn.seed);
    pass_ = std::make_unique<PartPass>(
        core_, prices_, partition(core_.model, core_.decisions, prices_, shares_, shape(), random),
        core_.model.columns_of(task_.best.value()));
}

PartResult PartSearch::solve(Index part, const Turn& turn) const {
    auto [model, request] = pass_->pose(part);
    request.tolerance = task_.has_plan() ? PartTuning::share_of_tolerance *
                                               (task_.best.cost() - task_.cutoff()) *
                                               model.column_count() / size_of(shares_)
                                         : 0;
    request.most_work = PartTuning::work_per_block * std::pow(PartTuning::growth, history_.longer) *
                        static_cast<double>(1 + model.block_count());
    request.seed = turn.seed;
    return solve_part(model, request, turn.polled());
}

/// The joined solution is no plan: the parts disagree at some borders, and miss the count.
void PartSearch::end_sweep(const Turn& turn) {
    Random random(turn.seed);
    if (task_.has_plan()) {
        task_.try_sites(cross(task_, task_.best.value(),
                              core_.model.sites_of(pass_->joined_solution()), random));
    }
    if (pass_->start_next_sweep()) {
        return;
    }
    if (2 * pass_->slack() >= task_.cutoff() - pass_->bound()) {
        ++history_.longer;
    } else if (shape().most_open < open_count_ / PartTuning::fewest_parts) {
        ++history_.larger;
    } else {
        ++history_.futile;
    }
    finished_bound_ = bound_.load();
    if (!best_pass_ || pass_->bound() > best_pass_->bound()) {
        best_pass_ = std::move(pass_);
    }
    pass_ = nullptr;
}

void PartSearch::take_turn(const Turn& turn) {
    std::unique_lock lock(mutex_);
    if (waiting_ > 0) {
        const Index part = --waiting_;
        lock.unlock();
        PartResult result = solve(part, turn);
        lock.lock();
        pass_->record(part, std::move(result));
        raise_to(bound_, pass_->bound());
        task_.state_bound(bound_);
        --unfinished_;
    } else if (unfinished_ == 0) {
        // This turn has the pass to itself.
        unfinished_ = 1;
        lock.unlock();
        if (pass_) {
            end_sweep(turn);
        } else {
            start_pass(turn);
        }
        lock.lock();
        unfinished_ = waiting_ = pass_ ? pass_->part_count() : 0;
    }
}

void PartSearch::decide_sites(Root& root) const {
    const std::vector<ColumnState> states =
        best_pass_ ? best_pass_->states_below(task_.cutoff()) : std::vector<ColumnState>();
    for (std::size_t column = 0; column < states.size(); ++column) {
        root.decide(core_.model.columns[column].site, states[column]);
    }
}

}  // namespace circa::engines::uncapacitated
