#include "capacitated/task.hpp"

#include "capacitated/first_sites.hpp"

#include <numeric>

namespace circa::engines::capacitated {
namespace {

/// An option's value for each of `count` rows, or else the column of that role; or nothing.
std::vector<double> option_or_role(const InstanceExtras& extras, const char* option,
                                   const char* role, Index count) {
    const std::optional<double> given = extras.number(option);
    const std::span<const double> own = extras.column(role);
    return given ? std::vector(count, *given) : std::vector(own.begin(), own.end());
}

}  // namespace

Task::Task(const FacilityInstance& instance) : FacilityInstance(instance), given(instance) {
    max_open = given.max_open = std::min(max_open, facility_count());
    for (Index site = 0; site < facility_count(); ++site) {
        facilities.push_back(
            {largest_load(overload * capacity[site]), opening_cost[site], is_required(site)});
    }
}

Task::Task(const Instance& instance, Demands demands) : Task(instance.facility()) {
    const InstanceExtras& extras = instance.extras();
    splittable = demands == Demands::splittable;
    min_open = extras.count("min-open");
    is_soft_ = extras.is_set("soft");
    const std::vector<double> least =
        option_or_role(extras, "min-load", "min_load", facility_count());
    const std::span<const double> closing = extras.column("closing_cost");
    has_rules = !extras.rows.empty() || !closing.empty();
    rows = SideRows(instance);
    for (Index site = 0; site < facility_count(); ++site) {
        Facility& facility = facilities[site];
        facility.least_load = least.empty() ? 0 : least[site] / largest_load(1);
        facility.copy_capacity = is_soft_ ? facility.capacity : 0;
        facility.copy_cost = is_soft_ ? facility.opening_cost : 0;
        if (!closing.empty()) {
            facility.opening_cost -= closing[site];
            offset += closing[site];
        }
        has_least_loads_ = has_least_loads_ || facility.least_load > 0;
    }
    std::vector<double> unserved =
        option_or_role(extras, "unserved-cost", "unserved_cost", client_count());
    const std::span<const double> fixed = extras.column(CIRCA_COLUMN_FIXED);
    for (Index client = 0; client < size_of(unserved); ++client) {
        unserved[client] =
            !fixed.empty() && fixed[client] >= 0 ? infinity : unserved[client] * demand[client];
    }
    if (!extras.plants.empty()) {
        add_plants(extras.plants);
    }
    if (!unserved.empty()) {
        add_outside(std::move(unserved));
    }
}

void Task::add_plants(const Plants& plants) {
    supply = std::make_shared<const SupplyNetwork>(
        plants, std::accumulate(demand.begin(), demand.end(), 0.0));
    given.service_costs = [costs = given.service_costs, network = supply, demands = demand](
                              Index client, Index first, std::span<double> out) {
        costs(client, first, out);
        for (Index i = 0; i < size_of(out) && demands[client] > 0; ++i) {
            out[i] += demands[client] * network->least_costs[first + i];
        }
    };
    given.has_forbidden_pairs |= std::ranges::count(supply->least_costs, infinity) > 0;
    given.metric = {};
    given.cost_model = CostModel::table;
    static_cast<FacilityInstance&>(*this) = given;
}

std::vector<Index> Task::optional_plants() const {
    std::vector<Index> numbers;
    for (Index plant = 0; supply && plant < size_of(supply->plants); ++plant) {
        if (!supply->plants[plant].is_kept) {
            numbers.push_back(facility_count() + plant);
        }
    }
    return numbers;
}

std::vector<Index> Task::plants_in(const Solution& plan) const {
    std::vector<Index> numbers;
    for (const Supply& each : plan.supplies) {
        numbers.push_back(facility_count() + each.plant);
    }
    return numbers;
}

std::optional<SupplyNetwork::Supplies> Task::supplies_for(std::span<const long double> loads,
                                                          std::span<const Index> opened) const {
    std::vector<SupplyNetwork::Load> needs(given.facility_count());
    for (Index site = 0; site < size_of(needs); ++site) {
        needs[site] = {site, static_cast<double>(loads[site])};
    }
    return supply->supply(needs, plants_among(opened, facility_count()),
                          CIRCA_LOAD_TOLERANCE * 3 / 4);
}

void Task::add_outside(std::vector<double> unserved) {
    outside = facility_count();
    const double ample = 1 + 2 * std::accumulate(demand.begin(), demand.end(), 0.0);
    facilities.push_back({.capacity = ample, .required = true});
    Added added{{capacity.begin(), capacity.end()},
                {opening_cost.begin(), opening_cost.end()},
                {},
                std::move(unserved)};
    added.capacity.push_back(ample);
    added.opening_cost.push_back(0);
    for (const Facility& facility : facilities) {
        added.required.push_back(facility.required ? 1 : 0);
    }
    added_ = std::make_shared<const Added>(std::move(added));
    capacity = added_->capacity;
    opening_cost = added_->opening_cost;
    required = added_->required;
    ++max_open;
    min_open = min_open > 0 ? std::min(min_open, INT32_MAX - 1) + 1 : 0;
    metric = {};
    facility_ids = nullptr;
    service_costs = [costs = given.service_costs, added = added_, last = outside](
                        Index client, Index first, std::span<double> out) {
        if (!out.empty() && first + size_of(out) > last) {
            out.back() = added->unserved[client];
            out = out.first(out.size() - 1);
        }
        if (!out.empty()) {
            costs(client, first, out);
        }
    };
}

Solution Task::solution_of(std::vector<Index> assignment) const {
    std::vector<Index> open = marked_sites(open_in(facilities, assignment, min_open));
    std::erase(open, outside);
    assignment.resize(client_count());
    std::ranges::replace(assignment, outside, outlier);
    return {.assignment = std::move(assignment), .open = std::move(open)};
}

std::vector<std::string> task_extras(Demands demands) {
    std::vector<std::string> names{"min-open",      "min-load",         "unserved-cost",
                                   "closing_cost",  CIRCA_COLUMN_FIXED, CIRCA_SITE_ROWS,
                                   CIRCA_PAIR_ROWS, CIRCA_PLANTS};
    if (demands == Demands::whole) {
        names.push_back("soft");
    }
    return names;
}

}  // namespace circa::engines::capacitated
