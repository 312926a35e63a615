#pragma once

#include "search/shared_values.hpp"
#include "uncapacitated/part_pass.hpp"
#include "uncapacitated/root.hpp"

namespace circa::engines::uncapacitated {

/// How the passes so far shape the next. It outlasts a core.
struct PassHistory {
    int larger = 0;  ///< Passes that lost most at the borders. Each makes the parts larger.
    int longer = 0;  ///< Those that lost most in unsolved parts, and so give the parts more work.
    std::atomic<int> futile = 0;  ///< Those that lost most at the borders of the largest parts.
};

/// When many sites open, the gap lies in many small places, whose combinations a tree would have
/// to try. This search cuts the model into parts and solves each, so that their gains add up. Each
/// *pass* over the parts gives a bound, a plan, and sites that are decided.
class PartSearch {
public:
    /// It borrows the root's `core`, and the history.
    PartSearch(Task& task, const Root& root, const Reduction& core, PassHistory& history);

    Worker worker();

    /// Holds for all plans below the task's cutoff.
    double bound() const { return bound_; }

    /// The same when the last pass ended.
    double bound_of_best_pass() const { return finished_bound_; }

    /// Tells the root what the best pass rules out. No turn may be running.
    void decide_sites(Root& root) const;

private:
    PartShape shape() const;
    bool may_gain() const;
    void take_turn(const Turn& turn);
    void start_pass(const Turn& turn);
    PartResult solve(Index part, const Turn& turn) const;
    void end_sweep(const Turn& turn);

    Task& task_;

    const Reduction& core_;
    PassHistory& history_;
    std::vector<double> prices_;
    std::vector<double> shares_;
    double open_count_;
    std::mutex mutex_;
    std::unique_ptr<PartPass> pass_;
    std::unique_ptr<PartPass> best_pass_;
    Index waiting_ = 0;                  ///< The parts that no turn has taken in this sweep.
    std::atomic<Index> unfinished_ = 0;  ///< Those, and the turns that are running.

    std::atomic<double> bound_;
    std::atomic<double> finished_bound_;
};

}  // namespace circa::engines::uncapacitated
