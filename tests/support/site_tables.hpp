#pragma once

#include "io/formats/osrm.hpp"
#include "io/formats/read_table.hpp"
#include "io/sites/facility_readers.hpp"

namespace circa::test {

/// A problem that takes capacities, and new roles only on request, without loading a plugin.
inline host::ProblemEntry problem_with_capacities() {
    static constexpr std::array<const char*, 2> options{"capacity", nullptr};
    static const circa_problem raw = [] {
        circa_problem problem{};
        problem.shape = CIRCA_SHAPE_SITES;
        problem.traits = CIRCA_PROBLEM_ROLES_ON_REQUEST;
        problem.shape_options = options.data();
        return problem;
    }();
    return {"sample", &raw};
}

/// Without costs, the tables need coordinates. `names` are those of the three files.
inline host::FacilityData site_tables(const std::string& clients, const std::string& sites,
                                      const std::string& costs = "",
                                      const host::ReadOptions& options = {},
                                      std::array<const char*, 3> names = {"c.csv", "s.csv",
                                                                          "k.csv"}) {
    host::SiteTables tables{host::read_table(host::decode_text(names[0], clients), options)};
    tables.sites = host::read_table(host::decode_text(names[1], sites), options);
    if (host::TextFile file = host::decode_text(names[2], costs); host::looks_like_osrm(file)) {
        tables.costs = std::move(file);
    } else if (!costs.empty()) {
        tables.costs = host::Table(std::move(file), options);
    }
    return host::read_facility_tables(std::move(tables), problem_with_capacities(), options, {});
}

}  // namespace circa::test
