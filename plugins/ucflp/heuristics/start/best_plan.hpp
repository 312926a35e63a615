#pragma once

#include "capacitated/first_sites.hpp"
#include "search/incumbent.hpp"
#include "ucflp/engine.hpp"

namespace circa::ucflp {

/// The best plan for the instance, which outlives the models, and which the host prices.
class BestPlan : public engines::Incumbent<Assignment> {
public:
    BestPlan(const Task& instance, const Context& context) : instance_(instance), host_(context) {}

    /// Submits a feasible assignment, and keeps it if it is cheaper.
    void submit(const Assignment& assignment) {
        Solution plan = instance_.solution_of(assignment);
        if (instance_.supply) {
            std::vector<long double> loads(instance_.facility_count());
            for (Index client = 0; client < instance_.client_count(); ++client) {
                loads[assignment[client]] += instance_.demand[client];
            }
            std::optional<SupplyNetwork::Supplies> supplies =
                instance_.supplies_for(loads, assignment);
            if (!supplies) {
                return;  // A start may have used the very last of the host's tolerance.
            }
            plan.supplies = std::move(supplies->amounts);
        }
        offer(assignment, host_.submit(plan));
    }

    /// In rising order.
    std::vector<Index> open_sites() const {
        return marked_sites(open_in(instance_.facilities, value(), instance_.min_open));
    }

private:
    const Task& instance_;
    Context host_;
};

}  // namespace circa::ucflp
