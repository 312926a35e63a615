#pragma once

#include "search/portfolio.hpp"
#include "ucflp/exact/partition.hpp"

#include <deque>
#include <mutex>

namespace circa::ucflp {

/// When many sites open, the gap lies in many small places, whose combinations one tree would have
/// to try. This search cuts the model into parts with a tree each, so that their gains add up. Once
/// those have little left to gain, it starts again with larger parts.
class PartSearch {
public:
    /// `root` gives the latest root, and `rival` the bound of the other workers. It gives up after
    /// a trial, unless it is then ahead of that.
    PartSearch(const Model& model, std::function<std::shared_ptr<const Root>()> root,
               std::function<double()> rival, const Incumbent& incumbent, const Context& context);
    ~PartSearch();

    engines::Worker worker();

    /// Holds for all plans.
    double bound() const { return bound_; }

private:
    class PartTree;

    void take_turn(const engines::Turn& turn);
    void start_pass(Random random);
    bool is_spent() const;
    void judge_trial(double work);

    const Model& model_;
    std::function<std::shared_ptr<const Root>()> root_;
    std::function<double()> rival_;
    const Incumbent& incumbent_;
    const Context& context_;
    double open_count_;  ///< In the root's solution.
    double most_open_;   ///< In a part of the next pass.

    std::mutex mutex_;
    std::vector<std::unique_ptr<PartTree>> trees_;
    std::deque<PartTree*> waiting_;
    int running_ = 0;
    double trial_work_ = 0;
    bool has_given_up_ = false;
    double first_sum_ = 0;  ///< Of the bounds, when the pass began.
    double sum_ = 0;
    double slack_ = 0;  ///< Of the parts' best solutions above that.
    std::atomic<int> width_;
    std::atomic<double> bound_ = 0;
};

}  // namespace circa::ucflp
