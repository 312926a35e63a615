#pragma once

#include "msr/exact/first_order/estimate.hpp"
#include "search/work_clock.hpp"

namespace circa::msr {

/// Builds a cover from a very fractional program: takes some balls for good, solves the program
/// again for the points that are left, and so on. It works on few rows, and proves nothing.
class Dive {
public:
    Dive(const SearchData& data, Estimate start, double best_cost, Random random,
         engines::ShouldStop should_stop);

    const Estimate& estimate() const { return estimate_; }

    /// Each round exchanges rows and columns, and solves the program roughly.
    void solve(int rounds);

    /// Takes those balls of a cover whose position in it is below `count`. The others become
    /// columns.
    void keep(const Balls& cover, Index count);

    /// Takes the ball that gains most if all prices are higher by that share. Whole balls cost more
    /// than the program says, since they overlap, and a large one spares its area that loss.
    void take_largest(double surcharge);

    /// Takes the weightiest balls until little is left, and rounds the rest. The cover may miss
    /// some points.
    Balls finish();

private:
    void take(const Ball& ball);
    bool take_weightiest();
    Balls ranked_support();
    Index balls_left() const { return data_.instance.k - size_of(taken_); }

    const SearchData& data_;
    Estimate estimate_;
    double best_cost_;
    Random random_;
    engines::ShouldStop should_stop_;
    Balls taken_;
};

}  // namespace circa::msr
