#pragma once

#include "linear/branch_and_cut.hpp"
#include "linear/cut_program.hpp"

namespace circa::engines {

/// Solves a BinaryProgram: rounds of zero-half cuts at the root, and then branch and cut.
///
/// It suits a gap that lies in many independent places: a cut closes one of them for good, while a
/// tree alone must try their combinations.
class CutSearch {
public:
    /// `build` is called in the first turn, and may give nothing. `bound` is known to hold.
    CutSearch(std::function<std::optional<BinaryProgram>()> build, double bound, CutGoal goal);

    Worker worker();

    /// No solution costs less than both this and the cutoff.
    double bound() const { return is_branching_ ? tree_->bound() : root_bound_.load(); }

private:
    void cut_root(const Turn& turn);
    std::unique_ptr<CutProgram> shrunk(std::unique_ptr<CutProgram> program,
                                       const ShouldStop& should_stop);
    void offer(const std::vector<Index>& choices) const;

    std::function<std::optional<BinaryProgram>()> build_;
    CutGoal goal_;
    std::vector<Index> origin_;  ///< Each choice's number in the first program.
    std::vector<Index> taken_;   ///< Likewise, those that are 1 and no longer held.
    std::atomic<double> root_bound_;
    std::atomic<bool> has_started_ = false;
    std::atomic<bool> is_branching_ = false;
    std::unique_ptr<BranchAndCut> tree_;
};

}  // namespace circa::engines
