#pragma once

#include "core/loader/entries.hpp"
#include "io/formats/space.hpp"
#include "io/roads/road_graph.hpp"
#include "io/tables/read_watch.hpp"
#include "io/tables/table.hpp"

namespace circa::host {

/// Costs in memory, with a row for each client and a column for each site. Infinity forbids a pair.
struct CostArray {
    std::vector<double> values{};
    std::size_t rows = 0;
    std::size_t columns = 0;
    bool per_unit = true;      ///< Or else for a client's whole demand.
    bool has_infinity = true;  ///< False only if that is certain.
};

/// One file of an input, as far as it has been read. The roads of a StreetMap have their speeds in
/// place of their lengths.
using Source = std::variant<TextFile, Table, Space, CostArray, StreetMap>;

/// As in circa_read_request.
struct ReadWishes {
    std::string sheet{};
    std::string crs{};
    bool lines = false;
    std::string travel{};
    std::map<std::string, double> speeds{};
    ReadWatch watch{};
};

/// Runs a plugin's reader on a local file. A table
/// without names comes back as text, in which the built-in formats find their own layout.
Source read_with_plugin(const ReaderEntry& reader, const std::string& path,
                        const ReadWishes& wishes, std::vector<std::string>& warnings);

}  // namespace circa::host
