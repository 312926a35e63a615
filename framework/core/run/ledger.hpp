#pragma once

#include "core/run/result.hpp"

#include <atomic>
#include <mutex>

namespace circa::host {

/// What a solver has claimed so far, checked against what the host has verified. Safe to use
/// from any thread.
class Ledger {
public:
    /// The history counts its seconds from `start`.
    explicit Ledger(Clock::time_point start) : start_(start) {}

    void add_solution(Verified solution);
    void add_bound(double bound);
    void add_infeasible(const std::string& reason);
    void add_guarantee(const Guarantee& guarantee);

    /// The largest that was stated, or 1.
    double capacity_factor() const;

    /// Keeps the first fault.
    void add_fault(const std::string& fault);
    std::string fault() const;
    bool has_fault() const { return has_fault_; }

    /// Null if there is none.
    std::shared_ptr<const Verified> best() const;

    double best_cost() const { return best_cost_; }
    Progress progress() const { return {0, best_cost_, bound_}; }

    /// All but the solver's name, the seed and the time.
    Result result(Stopped stopped) const;

private:
    void check_claims();
    void record_progress();

    mutable std::recursive_mutex mutex_;
    std::shared_ptr<const Verified> best_;
    double best_allowed_cost_ = infinity;  ///< Among solutions within the user's allowed load.
    std::optional<std::string> infeasible_;
    Guarantee guarantee_;
    std::string fault_;
    Clock::time_point start_;
    std::vector<Progress> history_;

    // Written under the lock; atomic so that solvers can poll them without it.
    std::atomic<double> best_cost_ = infinity;
    std::atomic<double> bound_ = -infinity;
    std::atomic<bool> has_fault_ = false;
};

/// Whether `bound` is above `cost` by more than rounding can explain.
bool contradicts(double bound, double cost);

/// Which of the result's claims is refuted by a solution of that cost within the allowed load, as
/// a phrase; empty if none is.
std::string refuted_claim(const Result& result, double cost);

}  // namespace circa::host
