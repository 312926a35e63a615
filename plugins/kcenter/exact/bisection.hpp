#pragma once

#include "kcenter/exact/question.hpp"
#include "kcenter/exact/radius_test.hpp"

namespace circa::kcenter {

/// Bisects between the bound and the least radius that is enough, or too hard for now. What its
/// test cannot decide by itself, it asks the provers.
class Bisection {
public:
    Bisection(Task& task, std::vector<Index> witnesses, Random random)
        : task_(task), test_(task, std::move(witnesses), random) {}

    engines::Worker worker();
    engines::Worker prover(Prover which);

    /// Whether it has shown that no radius is enough.
    bool is_infeasible() const { return is_infeasible_; }

    /// Finite, even before the first solution.
    double gap() const { return std::min(task_.best.cost(), any_radius) - task_.bound(); }

private:
    bool is_moot() const { return task_.best.cost() <= radius_ || task_.bound() > radius_; }
    void run(const engines::Turn& turn);
    void choose_radius();
    void conclude(RadiusTest::Answer answer);

    Task& task_;
    RadiusTest test_;
    engines::Latest<CoverQuestion> question_;
    std::atomic<double> radius_ = 0;
    bool has_radius_ = false;
    double work_left_ = 0;  ///< For this radius.
    double patience_ = 0;   ///< For a new one.
    double too_hard_ = infinity;
    bool goes_for_proof_ = false;
    std::atomic<bool> is_infeasible_ = false;
    std::array<std::atomic<double>, 3> credit_{};  ///< By prover.
};

}  // namespace circa::kcenter
