#pragma once

#include "kcenter/exact/radius_test.hpp"

namespace circa::kcenter {

/// Seeks better sites. It aims well below the best radius at first, and ever closer as that fails.
/// One object serves one thread.
class Improver {
public:
    Improver(Task& task, std::vector<Index> witnesses, Random random)
        : task_(task), test_(task, std::move(witnesses), random) {}

    /// False once it can do no more.
    bool run(const engines::Turn& turn);

private:
    void recenter(const engines::ShouldStop& should_stop);

    Task& task_;
    RadiusTest test_;
    int recenterings_ = 0;
    double radius_ = infinity;
    double spent_ = 0;        ///< On that radius.
    double ambition_ = 0.25;  ///< The part of the gap that it tries to close.
    double patience_ = 2e8;   ///< For one such try.
};

}  // namespace circa::kcenter
