#include "io/formats/osrm.hpp"

#include "core/text/strings.hpp"
#include "io/tables/json_file.hpp"
#include "io/tables/numbers.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

RouteTable parse_route_table(const TextFile& file, const std::string& name, const Json& rows) {
    if (!rows.is_array() || rows.empty() || !rows[0].is_array() || rows[0].empty()) {
        file.refuse(0, name + " must be a list of rows of numbers");
    }
    RouteTable table{name, size_of(rows), size_of(rows[0])};
    for (Index row = 0; row < table.rows; ++row) {
        if (!rows[row].is_array() || size_of(rows[row]) != table.columns) {
            file.refuse(0, fmt::format("row {} of {} is not a list of {}", row + 1, name,
                                       counted(table.columns, "number")));
        }
        for (const Json& cell : rows[row]) {
            const auto value = cell.is_number() ? std::optional(cell.get<double>()) : std::nullopt;
            if (!cell.is_null() && !is_usable(value, Sign::not_negative)) {
                file.refuse(0, fmt::format("row {} of {}: {}", row + 1, name,
                                           why_unusable(value, compact_json(cell), "a cost")));
            }
            table.values.push_back(value.value_or(infinity));
        }
    }
    return table;
}

}  // namespace

bool looks_like_osrm(const TextFile& file) {
    const auto has = [&](const char* key) { return file.text.find(key) != std::string::npos; };
    return looks_like_json(file) && !has("\"features\"") &&
           (has("\"durations\"") || has("\"distances\"") || has("\"code\""));
}

std::vector<RouteTable> read_osrm(const TextFile& file) {
    const Json answer = parse_json(file, "OSRM's table");
    std::vector<RouteTable> tables;
    for (const char* name : {"durations", "distances"}) {
        if (answer.contains(name)) {
            tables.push_back(parse_route_table(file, name, answer[name]));
        }
    }
    if (tables.empty()) {
        file.refuse(0, "it has neither durations nor distances" +
                           (answer.contains("code")
                                ? "; the router answered " + printable(compact_json(answer["code"]))
                                : ""));
    }
    if (tables.front().rows != tables.back().rows ||
        tables.front().columns != tables.back().columns) {
        file.refuse(0, "its durations and distances differ in size");
    }
    return tables;
}

const RouteTable& route_table(const TextFile& file, const std::vector<RouteTable>& tables,
                              const std::string& role, const std::string& choice) {
    if (choice.empty() && tables.size() > 1) {
        file.refuse(0, fmt::format("it has two tables; choose with --use {0}=durations or --use "
                                   "{0}=distances",
                                   role));
    }
    std::vector<std::string> names;
    for (const RouteTable& table : tables) {
        if (choice.empty() || table.name == choice || table.name == choice + "s") {
            return table;
        }
        names.push_back(table.name);
    }
    file.refuse(0, unknown_name("table", choice, names));
}

}  // namespace circa::host
