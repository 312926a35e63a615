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
        offer(assignment, host_.submit(instance_.solution_of(assignment)));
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
