#include "io/sites/cost_tables.hpp"

#include "core/text/strings.hpp"
#include "io/formats/osrm.hpp"

#include <fmt/format.h>

#include <numeric>

namespace circa::host {
namespace {

bool fits_either_way(Index rows, Index columns, Index clients, Index sites) {
    return (rows == clients && columns == sites) || (rows == sites && columns == clients);
}

/// A matrix without labels, whose shape says which way round it is.
UnitCosts costs_by_position(Index clients, Index sites, const TextFile& file,
                            const RouteTable& costs, const RouteTable& distances, ReadNotes& notes,
                            const CostRoles& roles = {}) {
    const char* client_noun = roles.receivers.noun;
    const char* site_noun = roles.senders.noun;
    if (!fits_either_way(costs.rows, costs.columns, clients, sites)) {
        file.refuse(0, fmt::format("it needs a row for each of the {} and a column for each of the "
                                   "{}, or the other way round, but has {} and {}",
                                   counted(clients, client_noun), counted(sites, site_noun),
                                   costs.rows, costs.columns));
    }
    const bool client_rows = costs.rows == clients;
    const auto at = [&](std::size_t row, std::size_t column) {
        return row * costs.columns + column;
    };
    UnitCosts read{.of_client = std::vector<std::vector<PairCost>>(clients)};
    bool turn_matters = false;
    for (Index client = 0; client < clients; ++client) {
        for (Index site = 0; site < sites; ++site) {
            const std::size_t cell = client_rows ? at(client, site) : at(site, client);
            turn_matters |=
                clients == sites && costs.values[cell] != costs.values[at(site, client)];
            if (costs.values[cell] < infinity) {
                read.of_client[client].push_back(
                    {site, costs.values[cell], distances.values[cell]});
            }
        }
    }
    const std::string name = printable(file.name);
    notes.columns.push_back(
        fmt::format("{}: cost = {}, with a row for each {} in its table's order", name, costs.name,
                    client_rows ? client_noun : site_noun));
    if (turn_matters) {
        notes.warnings.push_back(
            fmt::format("{}: it is square and has no ids, so its rows are taken as the {}s and its "
                        "columns as the {}s",
                        name, client_noun, site_noun));
    }
    return read;
}

/// Whether it allows every pair, and its first row and column show that it is neither a triangle
/// nor a table of similarities. Any other array is looked at pair by pair.
bool is_plain_table(const CostArray& array) {
    bool above = false;
    bool below = false;
    for (std::size_t i = 1; i < array.rows && array.rows == array.columns; ++i) {
        above = above || array.values[i] > 0;
        below = below || array.values[i * array.columns] > 0;
    }
    return !array.has_infinity &&
           (array.rows != array.columns || (above && below && array.values[0] == 0));
}

RouteTable bare_matrix(const Table& table) {
    RouteTable matrix{"every cell", table.row_count(), table.width()};
    std::vector<Index> columns(table.width());
    std::iota(columns.begin(), columns.end(), 0);
    CellNumbers numbers = table.cell_numbers(columns);
    for (Index row = 0; row < table.row_count(); ++row) {
        for (const Index column : columns) {
            matrix.values.push_back(table.number_or_infinity(numbers, row, column, "a cost"));
        }
    }
    return matrix;
}

}  // namespace

UnitCosts read_cost_table(RoleTable& clients, RoleTable& sites, Table table, const CostRoles& roles,
                          ReadNotes& notes) {
    std::vector<std::string> names{roles.receivers.cost_role, roles.senders.cost_role,
                                   roles.cost_role};
    if (roles.may_have_distance()) {
        names.emplace_back("distance");
    }
    RoleTable costs(std::make_shared<const Table>(std::move(table)), roles.use, names);
    CostSide client_side(clients, roles.receivers);
    CostSide site_side(sites, roles.senders);
    const Table& given = costs.table();
    const bool may_be_bare =
        !given.has_header() && given.is_numeric(0) &&
        fits_either_way(given.row_count(), given.width(), client_side.count(), site_side.count());
    std::optional<UnitCosts> read = read_wide_costs(client_side, site_side, costs, roles);
    if (!read && (!may_be_bare || given.width() == 3)) {
        read = read_pair_costs(client_side, site_side, costs, roles, may_be_bare);
    }
    if (!read) {
        const RouteTable matrix = bare_matrix(given);
        return costs_by_position(client_side.count(), site_side.count(), given.file(), matrix,
                                 matrix, notes, roles);
    }
    costs.report(notes);
    return std::move(*read);
}

void take_cost_array(Index clients, Index sites, CostArray array, FacilityData& data) {
    if (std::cmp_not_equal(array.rows, clients) || std::cmp_not_equal(array.columns, sites)) {
        throw Refusal(
            fmt::format("costs needs a row for each of the {} clients and a column for each of the "
                        "{} sites, but has {} and {}",
                        clients, sites, array.rows, array.columns));
    }
    if (!array.per_unit) {
        data.costs = CostMatrix{std::move(array.values)};
        return;
    }
    if (is_plain_table(array)) {
        data.costs = DistanceTable{std::move(array.values)};
        return;
    }
    UnitCosts allowed{.of_client = std::vector<std::vector<PairCost>>(clients)};
    for (std::size_t cell = 0; cell < array.values.size(); ++cell) {
        if (const double cost = array.values[cell]; cost < infinity) {
            allowed.of_client[cell / sites].push_back(
                {static_cast<Index>(cell % sites), cost, cost});
        }
    }
    data.costs = std::move(allowed);
}

UnitCosts read_route_costs(Index clients, Index sites, const TextFile& file, const RoleChoices& use,
                           ReadNotes& notes) {
    const auto choice = [&](const char* role) { return use.contains(role) ? use.at(role) : ""; };
    const std::vector<RouteTable> tables = read_osrm(file);
    const bool chosen = !choice("distance").empty();
    UnitCosts read = costs_by_position(
        clients, sites, file, route_table(file, tables, "cost", choice("cost")),
        chosen ? route_table(file, tables, "distance", choice("distance")) : tables.back(), notes);
    read.reach_is_distance = chosen;
    return read;
}

}  // namespace circa::host
