#pragma once

#include "ucflp/model.hpp"

namespace circa::ucflp {

/// The best plan for the instance so far, which outlives the models. One thread at a time.
class BestPlan {
public:
    BestPlan(const FacilityInstance& instance, const Context& context)
        : instance_(instance), context_(context) {}

    /// Submits a feasible assignment, and keeps it if it is cheaper.
    void offer(const Assignment& assignment) {
        if (const double cost = context_.submit({assignment}); cost < cost_) {
            cost_ = cost;
            assignment_ = assignment;
        }
    }

    bool exists() const { return cost_ < infinity; }
    double cost() const { return cost_; }
    const Assignment& assignment() const { return assignment_; }

    /// Those that are used or required, in rising order.
    std::vector<Index> open_sites() const {
        std::vector<bool> used(instance_.facility_count());
        std::ranges::for_each(assignment_, [&](Index site) { used[site] = true; });
        std::vector<Index> sites;
        for (Index site = 0; site < instance_.facility_count(); ++site) {
            if (used[site] || instance_.is_required(site)) {
                sites.push_back(site);
            }
        }
        return sites;
    }

private:
    const FacilityInstance& instance_;
    Context context_;
    Assignment assignment_;
    double cost_ = infinity;
};

}  // namespace circa::ucflp
