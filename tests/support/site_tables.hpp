#pragma once

#include "formats/read_table.hpp"
#include "shapes/sites/facility_readers.hpp"

namespace circa::test {

/// The files are called c.csv, s.csv and k.csv. Without costs, the tables need coordinates.
inline host::FacilityData site_tables(const std::string& clients, const std::string& sites,
                                      const std::string& costs = "",
                                      const host::ReadOptions& options = {}) {
    host::Table first = host::read_table(host::decode_text("c.csv", clients), options);
    host::Table second = host::read_table(host::decode_text("s.csv", sites), options);
    return host::read_facility_tables(
        std::move(first), std::move(second),
        costs.empty() ? host::CostSource()
                      : host::read_cost_file(host::decode_text("k.csv", costs), options),
        options, {});
}

}  // namespace circa::test
