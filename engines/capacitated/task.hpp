/// Location with capacities. `ucflp` and `cflp` are both of this kind.
#pragma once

#include "capacitated/facility.hpp"
#include "capacitated/supply_network.hpp"
#include "linear/side_rows.hpp"

#include <circa/solver.hpp>

#include <memory>

namespace circa::engines::capacitated {

enum class Demands : std::uint8_t { whole, splittable };

/// An instance with all of its options. Unserved demand goes to one more site, the *outside*, which
/// is required, free and large enough for all, and whose service costs are the unserved costs.
class Task : public FacilityInstance {
public:
    /// With the options that a FacilityInstance can tell.
    Task(const FacilityInstance& instance);  // NOLINT(*-explicit-*): it adds nothing.

    Task(const Instance& instance, Demands demands);

    FacilityInstance given;            ///< Without the outside.
    std::vector<Facility> facilities;  ///< With the host's tolerance on loads, and the outside.
    Index min_open = 0;                ///< Like max_open, it counts the outside.
    Index outside = -1;                ///< The last site, if there is one.
    bool splittable = false;
    SideRows rows;
    double offset = 0;  ///< All closing costs.

    /// With rows or closing costs, a plan may gain by a site that serves nobody.
    bool has_rules = false;

    /// Null without plants. The service costs include a supply from each site's cheapest plant.
    std::shared_ptr<const SupplyNetwork> supply;

    /// The plants that are not kept, by their numbers after the facilities.
    std::vector<Index> optional_plants() const;

    /// The cheapest supplies of the sites' loads from the plants among `opened`. Nothing if there
    /// are none.
    std::optional<SupplyNetwork::Supplies> supplies_for(std::span<const long double> loads,
                                                        std::span<const Index> opened) const;

    /// Infinite if the client must be served.
    double unserved_cost(Index client) const {
        return outside >= 0 ? added_->unserved[client] : infinity;
    }

    bool has_least_loads() const { return has_least_loads_; }
    bool is_soft() const { return is_soft_; }

    /// The host's form of a feasible plan, with the idle sites that it needs, but without supplies.
    Solution solution_of(std::vector<Index> assignment) const;

    /// The plants that supply something in the host's plan, by their numbers after the facilities.
    std::vector<Index> plants_in(const Solution& plan) const;

private:
    /// The arrays that have an entry for the outside.
    struct Added {
        std::vector<double> capacity;
        std::vector<double> opening_cost;
        std::vector<std::uint8_t> required;
        std::vector<double> unserved;
    };

    void add_plants(const Plants& plants);
    void add_outside(std::vector<double> unserved);

    std::shared_ptr<const Added> added_;
    bool has_least_loads_ = false;
    bool is_soft_ = false;
};

/// A solver that works on a Task honours these, and `soft` unless it splits demands.
inline constexpr std::uint64_t task_options =
    option::max_open | option::forbidden_pairs | option::required;
std::vector<std::string> task_extras(Demands demands);

}  // namespace circa::engines::capacitated
