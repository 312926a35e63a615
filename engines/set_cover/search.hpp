#pragma once

#include "linear/cut_search.hpp"
#include "set_cover/reduction.hpp"

namespace circa::engines {

/// Reductions, a Lagrangian bound, and then branch and bound on the linear program. It gives up on
/// a model that is too large for the simplex, once it has stated the Lagrangian bound.
class CoverSearch {
public:
    /// Most small models are decided by then, and the cuts are slow to start.
    static constexpr double work_before_cuts = 5e7;

    /// The goal hears only of true solutions below the cutoff.
    CoverSearch(CoverModel model, CutGoal goal)
        : reduced_(std::move(model)), goal_(std::move(goal)) {}

    void run(const Turn& turn);
    int width() const { return is_branching_ ? tree_->width() : int{!has_started_}; }

    /// A second proof, with zero-half cuts, which starts with the branch and bound if the model
    /// suits it. It does better where many columns are chosen.
    void cut(const Turn& turn);
    int cutting_width() const { return is_branching_ && cuts_ ? cuts_->worker().width() : 0; }

    /// No solution costs less than both this and the cutoff.
    double bound() const { return bound_; }

    Worker worker() {
        return {.run = [this](const Turn& turn) { run(turn); },
                .width = [this] { return width(); },
                .progress =
                    [this] { return is_branching_ ? reduced_.offset + tree_->bound() : bound(); },
                .spreads = [this] { return is_branching_ && tree_->spreads(); }};
    }

    Worker cutting_worker() {
        return {.run = [this](const Turn& turn) { cut(turn); },
                .width = [this] { return cutting_width(); },
                .progress =
                    [this] {
                        return is_branching_ && cuts_ ? reduced_.offset + cuts_->bound() : bound();
                    },
                .waits_for = work_before_cuts};
    }

private:
    double cutoff() const { return goal_.cutoff() - reduced_.offset; }
    void prepare(const Turn& turn);

    void offer(const std::vector<Index>& chosen) const;
    void raise(double bound);

    ReducedCover reduced_;
    CutGoal goal_;
    std::atomic<double> bound_ = 0;
    std::atomic<bool> has_started_ = false;
    std::atomic<bool> is_branching_ = false;
    std::unique_ptr<BranchAndCut> tree_;
    std::unique_ptr<CutSearch> cuts_;
};

}  // namespace circa::engines
