/// The answer of OSRM's table service: "durations" or "distances", a row for each source.
#pragma once

#include "io/tables/text_file.hpp"

#include <vector>

namespace circa::host {

struct RouteTable {
    std::string name;  ///< "durations" or "distances".
    Index rows = 0;
    Index columns = 0;
    std::vector<double> values{};  ///< Row by row; infinity where there is no route.
};

bool looks_like_osrm(const TextFile& file);

/// The one or two tables that the file has.
std::vector<RouteTable> read_osrm(const TextFile& file);

/// The table that the user chose for the role, or else the only one.
const RouteTable& route_table(const TextFile& file, const std::vector<RouteTable>& tables,
                              const std::string& role, const std::string& choice);

}  // namespace circa::host
