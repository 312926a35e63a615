#include "ucflp/thesis/counts/counting.hpp"

#include "capacitated/transport.hpp"
#include "ucflp/infeasibility.hpp"
#include "ucflp/thesis/conditions.hpp"
#include "ucflp/thesis/slot_rounding.hpp"

#include <ranges>

namespace circa::ucflp {

Counting::Counting(const FacilityInstance& instance, double epsilon, const Context& context)
    : instance_(instance),
      epsilon_(epsilon),
      context_(context),
      demands_(instance, epsilon),
      costs_(cost_table(instance)) {
    double paid = 0;
    double travelled = 0;
    for (Index client = 0; client < instance.client_count(); ++client) {
        for (Index site = 0; site < instance.facility_count(); ++site) {
            paid += costs_[client][site];
            travelled +=
                instance.demand[client] * instance.metric(site, instance.facility_count() + client);
        }
    }
    rate_ = travelled > 0 ? paid / travelled : 0;
    context.state_guarantee({.capacity = 1 + epsilon});
}

double Counting::stretch_of(const PortalTree& tree, double rate) const {
    const Index sites = instance_.facility_count();
    double stretch = 1;
    for (Index client = 0; client < instance_.client_count(); ++client) {
        engines::stop_if_asked(context_);
        for (Index site = 0; site < sites; ++site) {
            const double in_tree =
                rate * demands_.size_of_client(client) * tree.way(site, sites + client);
            stretch = in_tree > costs_[client][site]
                          ? std::max(stretch, in_tree / costs_[client][site])
                          : stretch;
        }
    }
    return stretch;
}

/// A flow sends the pieces to the room that the open sites have left, and Shmoys and Tardos's
/// rounding makes each client whole again.
void Counting::join_pieces(const CountedPlan& plan, std::vector<Index>& assignment) const {
    const ClientType& pieces = demands_.types.back();
    Transport flow;
    Model model;
    for (Index site = 0; site < instance_.facility_count(); ++site) {
        double left = instance_.capacity[site];
        for (std::size_t type = 0; type < demands_.types.size(); ++type) {
            left -= plan.slots[site][type] * demands_.types[type].size;
        }
        constexpr double ample = 1e12;
        const bool is_open = std::ranges::max(plan.slots[site]) > 0;
        flow.room.push_back(
            plan.slots[site].back() +
            static_cast<std::int64_t>(is_open ? std::clamp(left / pieces.size, 0.0, ample) : 0));
        model.facilities.push_back({instance_.capacity[site], 0});
    }
    for (const Index client : pieces.clients) {
        std::vector<Arc> arcs;
        for (Index site = 0; site < instance_.facility_count(); ++site) {
            if (flow.room[site] > 0) {
                arcs.push_back({costs_[client][site], Site(site)});
                flow.routes.push_back(
                    {size_of(flow.supply), site, costs_[client][site] / demands_.units[client]});
            }
        }
        flow.supply.push_back(demands_.units[client]);
        model.add_client(instance_.demand[client], arcs);
    }
    const std::optional<Shipment> shipment = cheapest_shipment(flow, context_);
    if (!shipment) {
        throw Fault("the pieces have too few slots");
    }
    SplitAssignment shares;
    for (const auto& [route, amount] : shipment->loads) {
        shares.push_back(
            {Client(route.source), Site(route.target),
             static_cast<double>(amount) / static_cast<double>(flow.supply[route.source])});
    }
    for (Index i = 0; const Index site : round_to_single_source(model, shares, context_)) {
        assignment[pieces.clients[i++]] = site;
    }
}

std::vector<Index> Counting::assignment_of(const CountedPlan& plan) const {
    std::vector<Index> assignment(instance_.client_count(), outlier);
    for (Index type = 0; type < size_of(demands_.types) - int{demands_.has_pieces}; ++type) {
        fill_slots(costs_, demands_.types, type, plan.slots, assignment, context_);
    }
    if (demands_.has_pieces) {
        join_pieces(plan, assignment);
    }
    std::vector<bool> is_open(instance_.facility_count());
    for (const Index site : assignment) {
        if (site != outlier) {
            is_open[site] = true;
        }
    }
    // A tiny client goes to the nearest open site, and opens one only if that is cheaper.
    for (Index client = 0; client < instance_.client_count(); ++client) {
        if (assignment[client] == outlier) {
            const auto price = [&](Index site) {
                return std::pair(
                    instance_.capacity[site] == 0 && instance_.demand[client] > 0,
                    costs_[client][site] + (is_open[site] ? 0 : instance_.opening_cost[site]));
            };
            assignment[client] =
                std::ranges::min(std::views::iota(0, instance_.facility_count()), {}, price);
            is_open[assignment[client]] = true;
        }
    }
    return assignment;
}

Counting::Outcome Counting::try_tree(const PortalTree& tree, double shrink) {
    const CountedPlan plan = best_counted_plan(instance_, demands_, tree, rate_ / shrink, context_);
    if (plan.bound == infinity) {
        state_infeasible(Instance(instance_),
                         "even with their demands rounded down, the clients fit no sites",
                         context_);
        return {.fits = false};
    }
    if (!plan.slots.empty()) {
        context_.submit({assignment_of(plan)});
    }
    // The optimum is one of the table's plans, where it costs at most the stretch more.
    constexpr double nearly = 1 - 1e-10;
    bound_ = std::max(bound_, plan.bound / stretch_of(tree, rate_ / shrink) * nearly);
    if (context_.best_cost() < infinity) {
        engines::confirm_factor(1 + epsilon_, bound_, context_);
    }
    return {.is_whole = plan.bound >= nearly * plan.cost};
}

}  // namespace circa::ucflp
