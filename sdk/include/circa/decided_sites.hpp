#pragma once

#include <circa/instance.hpp>

#include <memory>

namespace circa {

/// The instance on sites in which `open` are required, and `closed` serve nobody and stay closed.
/// Its sites keep their rows. It borrows from the given one.
inline Instance with_decided_sites(const Instance& instance, std::span<const Index> open,
                                   std::span<const Index> closed) {
    FacilityInstance sites = instance.facility();
    InstanceExtras extras = instance.extras();
    struct Marks {
        std::vector<std::uint8_t> required;
        std::vector<std::uint8_t> closed;
    };
    const auto marks =
        std::make_shared<Marks>(Marks{{sites.required.begin(), sites.required.end()},
                                      std::vector<std::uint8_t>(sites.facility_count())});
    marks->required.resize(sites.facility_count());
    for (const Index site : open) {
        marks->required.at(site) = 1;
    }
    bool may_stand_idle = !extras.rows.empty() || extras.count("min-open") > 0 ||
                          !extras.column("closing_cost").empty();
    for (const Index site : closed) {
        marks->closed.at(site) = 1;
        may_stand_idle = may_stand_idle || marks->required[site] != 0;
    }
    if (may_stand_idle && !closed.empty()) {
        const Index row = extras.rows.add(-infinity, 0);
        for (const Index site : closed) {
            extras.rows.site_terms.push_back({row, site, 1});
        }
    }
    if (!closed.empty()) {  // The metric no longer tells the costs.
        sites.has_forbidden_pairs = true;
        sites.metric = {};
        sites.cost_model = CostModel::table;
        extras.columns.erase(CIRCA_COLUMN_WEIGHT);
    }
    // The function keeps the marks alive, for `required` too.
    sites.required = marks->required;
    sites.service_costs = [marks, costs = sites.service_costs](Index client, Index first,
                                                               std::span<double> out) {
        costs(client, first, out);
        for (Index i = 0; i < size_of(out); ++i) {
            out[i] = marks->closed[first + i] != 0 ? infinity : out[i];
        }
    };
    return {instance.problem_name(), std::move(sites), std::move(extras)};
}

}  // namespace circa
