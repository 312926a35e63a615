#pragma once

#include "capacitated/first_sites.hpp"
#include "cflp/exact/flow.hpp"
#include "search/incumbent.hpp"

#include <set>

namespace circa::cflp {

/// The open sites and plants of the best plan, which the host prices.
class BestSites : public engines::Incumbent<std::vector<bool>> {
public:
    /// `offset` is the task's.
    BestSites(const Context& context, double offset) : host_(context), offset_(offset) {}

    /// Submits the plan, if it is better.
    void submit(const SplitPlan& plan) {
        if (plan.cost < cost()) {
            offer(plan.open, host_.submit(plan.solution));
        }
    }

    /// Plans for these sites, unless that has been done.
    void try_sites(const std::vector<Index>& sites, Flows& flows) {
        std::unique_lock lock(tried_mutex_);
        const bool is_new = tried_.insert(sites).second;
        lock.unlock();
        if (const std::optional<SplitPlan> plan = is_new ? flows.plan(sites) : std::nullopt) {
            submit(*plan);
        }
    }

    /// Before the search: if there is a plan, one costs less than this.
    void set_ceiling(double ceiling) { ceiling_ = ceiling; }

    /// A bound at or above this ends the search. The ascent only approaches a flow's cost.
    double limit() const { return cost() < infinity ? cost() * (1 - proof_tolerance) : ceiling_; }

    /// `bound` holds for all plans below the limit.
    void state_bound(double bound) const {
        if (const double proved = std::min(bound, limit()); proved < infinity) {
            host_.state_bound(engines::capacitated::safe_bound(proved, offset_));
        }
    }

private:
    static constexpr double proof_tolerance = 1e-8;

    Context host_;
    double offset_;
    double ceiling_ = infinity;
    std::mutex tried_mutex_;
    std::set<std::vector<Index>> tried_;
};

}  // namespace circa::cflp
