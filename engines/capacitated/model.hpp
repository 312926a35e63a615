#pragma once

#include "capacitated/facility.hpp"
#include "capacitated/indices.hpp"
#include "capacitated/supply_network.hpp"
#include "capacitated/term_lists.hpp"
#include "search/rounding.hpp"
#include "search/threshold.hpp"

#include <circa/context.hpp>

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace circa::engines::capacitated {

/// A facility that may serve a client.
struct Arc {
    double cost = 0;
    Site facility{};
    Index terms = 0;  ///< Its list in the model's TermLists.
};

inline constexpr auto cheaper = [](const Arc& a, const Arc& b) {
    return a.cost < b.cost || (a.cost == b.cost && a.facility < b.facility);
};

/// Each client's facility. Under rules, the open facilities that serve nobody follow. Then come the
/// open plants.
using Assignment = std::vector<Index>;

/// A task's offset cancels against its opening costs, which loses digits of a far smaller sum.
inline double safe_bound(double bound, double offset) {
    return offset > 0 ? std::max(0.0, less_rounding(bound, offset)) : bound;
}

/// An instance, or a part of one, as the solvers work on it: each client has its arcs, the cheapest
/// first. Demands are rescaled to whole numbers where that is exact.
class Model {
public:
    std::vector<Facility> facilities;
    Index min_open = 0;
    Index max_open = 0;
    Index outside = -1;  ///< The facility that stands for unserved demand, if there is one.
    bool splittable = false;
    bool whole_demands = false;
    bool whole_costs = false;
    bool has_rules = false;  ///< As the task's.
    ModelRows rows;
    ModelSupply supply;
    double offset = 0;  ///< A part of every cost.

    /// Whether it leaves out sites or arcs that beyond() does not account for. Its bounds then do
    /// not hold for the instance.
    bool is_shortlist = false;

    void reserve(std::int64_t arcs) { arcs_.reserve(arcs); }

    /// Takes the arcs in any order. `beyond` is the least cost of any that were left out.
    void add_client(double demand, std::span<const Arc> arcs, double beyond = infinity);

    /// Speeds up cost(), once all clients are there.
    void index_pairs();

    Index client_count() const { return size_of(demands_); }
    Index facility_count() const { return size_of(facilities); }
    Index plant_count() const { return size_of(supply.plants); }
    double demand(Index client) const { return demands_[client]; }
    double beyond(Index client) const { return beyond_[client]; }

    double total_demand() const { return total_demand_; }

    bool is_soft() const { return std::ranges::any_of(facilities, &Facility::is_soft); }
    bool has_least_loads() const {
        return std::ranges::any_of(facilities,
                                   [](const Facility& each) { return each.least_load > 0; });
    }

    /// Whether it has every arc that a solution may use.
    bool is_complete() const { return complete_; }

    /// On a large model the best plan is usually farther from the optimum than the bound is, so
    /// time is better spent on improving the plan than on raising the bound.
    bool is_large() const {
        constexpr Threshold many_clients{"model_clients", 3000};
        return many_clients.is_passed_by(client_count());
    }

    Index arc_count() const { return size_of(arcs_); }
    Index first_arc(Index client) const { return starts_[client]; }
    const Arc& arc(Index index) const { return arcs_[index]; }
    std::span<const Arc> arcs(Index client) const {
        return {arcs_.data() + starts_[client], arcs_.data() + starts_[client + 1]};
    }

    // A site is no client, though both convert to an index.
    double demand(Site) const = delete;
    double beyond(Site) const = delete;
    Index first_arc(Site) const = delete;
    std::span<const Arc> arcs(Site) const = delete;

    /// Infinite if there is no such arc.
    double cost(Client client, Site facility) const {
        return pairs_.empty() ? search_cost(client, facility)
                              : pairs_[client * facilities.size() + facility];
    }

    /// The list of that arc's terms; 0 if there is no such arc.
    Index terms_of(Client client, Site facility) const;

    /// By how much each side row is above its limit.
    std::vector<double> row_excess(const Assignment& assignment) const;

    /// Under rules, lists after the clients' facilities those others for which is_open(facility)
    /// holds.
    Assignment with_idle(Assignment assignment, const std::function<bool(Site)>& is_open) const;

    /// Lists the plants for which is_open(plant) holds, in place of any others.
    Assignment with_plants(Assignment assignment, const std::function<bool(Index)>& is_open) const;

    /// From the assignment's plants. Nothing if those cannot supply it, even beyond their
    /// capacities by the share `slack`.
    std::optional<SupplyNetwork::Supplies> supplies_of(const Assignment& assignment,
                                                       double slack = CIRCA_LOAD_TOLERANCE /
                                                                      2) const;

    std::vector<bool> open_sites(const Assignment& assignment) const {
        return open_in(facilities, assignment, min_open);
    }

    /// A client, and its cost at some facility.
    struct Customer {
        Client client{};
        double cost = 0;
    };

    /// The arcs, by facility.
    std::vector<std::vector<Customer>> customers() const;

    /// Infinite if the assignment breaks a rule.
    double total_cost(const Assignment& assignment) const;

    /// Whether it keeps all rules but that its pairs are arcs.
    bool keeps_loads_and_counts(const Assignment& assignment) const {
        return opening_cost(assignment) < infinity;
    }

    /// More than any solution costs.
    double ceiling() const;

    /// The same facilities and limits, without clients.
    Model without_clients() const;

private:
    double opening_cost(const Assignment& assignment) const;

    double search_cost(Client client, Site facility) const;

    std::vector<double> demands_;
    std::vector<double> beyond_;
    std::vector<Index> starts_{0};
    std::vector<Arc> arcs_;
    std::vector<double> pairs_;      ///< All costs, if that table is small.
    std::vector<Index> pair_terms_;  ///< Likewise, if there are rows over pairs.

    double total_demand_ = 0;
    bool complete_ = true;
};

}  // namespace circa::engines::capacitated
