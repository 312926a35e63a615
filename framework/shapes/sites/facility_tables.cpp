/// The tables of clients and of sites, with coordinates or with a file of costs.
#include "formats/osrm.hpp"
#include "formats/read_table.hpp"
#include "shapes/sites/cost_tables.hpp"
#include "shapes/sites/facility_readers.hpp"
#include "shapes/sites/record_roles.hpp"
#include "tables/coordinate_system.hpp"
#include "tables/place_checks.hpp"
#include "text/strings.hpp"

#include <fmt/core.h>

namespace circa::host {
namespace {

/// One --decimal serves all files, which may come from different programs.
void settle_decimal_marks(const std::vector<Table*>& tables) {
    for (Table* table : tables) {
        table->doubt_given_mark(std::ranges::any_of(
            tables, [&](const Table* other) { return other->delimiter() != table->delimiter(); }));
    }
}

/// Why distances between the two would mean nothing; empty if they do.
std::string mismatch_of(const Table& clients, const TablePlaces& here, const Table& sites,
                        const TablePlaces& there, bool columns_chosen) {
    const auto system = [](const TablePlaces& places) {
        const std::string plane =
            places.crs.empty() ? "the plane" : printable(crs_label(places.crs));
        return places.degrees ? "degrees" : plane;
    };
    const bool both_projected = !here.crs.empty() && !there.crs.empty();
    if (here.degrees != there.degrees || (both_projected && system(here) != system(there))) {
        return fmt::format(
            "its coordinates are the {}, in {}, but the clients' are the {}, in {}; "
            "bring both into one system",
            describe_columns(sites, there.columns), system(there),
            describe_columns(clients, here.columns), system(here));
    }
    const bool by_name = clients.has_header() && sites.has_header() && !columns_chosen &&
                         !(here.named && there.named);
    const auto same_key = [&](Index a, Index b) { return clients.key(a) == sites.key(b); };
    if (here.points.dimension != there.points.dimension ||
        (by_name && !std::ranges::equal(here.columns, there.columns, same_key))) {
        return fmt::format(
            "its coordinates are the {}, but the clients' are the {}; give both the "
            "same names, or choose them with --columns",
            describe_columns(sites, there.columns), describe_columns(clients, here.columns));
    }
    return "";
}

Places joined_places(const TablePlaces& clients, TablePlaces sites, SourceData& source) {
    std::vector<double>& values = sites.points.values;
    values.insert(values.end(), clients.points.values.begin(), clients.points.values.end());
    source.crs = sites.crs.empty() ? clients.crs : sites.crs;
    return {std::move(sites.points), clients.formula()};
}

void read_places(RoleTable& clients, RoleTable& sites, const ReadOptions& options,
                 FacilityData& data) {
    const TablePlaces here = table_places(clients, options, RowKind::locations);
    TablePlaces there = table_places(sites, options, RowKind::locations);
    if (const std::string mismatch =
            mismatch_of(clients.table(), here, sites.table(), there, !options.columns.empty());
        !mismatch.empty()) {
        sites.table().file().refuse(0, mismatch);
    }
    if (lie_swapped(here.points, there.points)) {
        sites.warn(
            "the sites lie far from the clients, but would lie among them with their two "
            "coordinates swapped; check both files");
    }
    data.detail = describe_columns(clients.table(), here.columns);
    data.costs = joined_places(here, std::move(there), data.source);
}

/// With a table of costs the solve needs no coordinates, but a picture can use those that there
/// are.
void keep_incidental_places(const RoleTable& clients, const RoleTable& sites, SourceData& source) {
    const std::optional<TablePlaces> here = incidental_places(clients);
    const std::optional<TablePlaces> there = here ? incidental_places(sites) : std::nullopt;
    if (here && there &&
        mismatch_of(clients.table(), *here, sites.table(), *there, false).empty()) {
        const Places places = joined_places(*here, *there, source);
        keep_places(source, places.points, places.formula, "");
    }
}

void read_costs(RoleTable& clients, RoleTable& sites, CostSource&& source,
                const ReadOptions& options, FacilityData& data, ReadNotes& notes) {
    keep_incidental_places(clients, sites, data.source);
    if (auto* table = std::get_if<Table>(&source)) {
        data.detail = "costs from " + printable(table->file().name);
        data.costs = read_cost_table(clients, sites, std::move(*table), options.use, notes);
    } else if (const auto* file = std::get_if<TextFile>(&source)) {
        data.detail = "costs from " + printable(file->name);
        data.costs = read_route_costs(clients.table().row_count(), sites.table().row_count(), *file,
                                      options.use, notes);
    }
}

}  // namespace

CostSource read_cost_file(TextFile&& file, const ReadOptions& options) {
    if (looks_like_osrm(file)) {
        return std::move(file);
    }
    return Table(std::move(file), options);
}

FacilityData read_facility_tables(Table client_rows, Table site_rows, CostSource costs,
                                  const ReadOptions& options, std::optional<double> capacity) {
    const std::vector<std::string> client_roles{"id", "demand"};
    const std::vector<std::string> site_roles{"site-id", "capacity", "opening_cost", "required"};
    std::vector<std::string> roles = client_roles;
    roles.insert(roles.end(), site_roles.begin(), site_roles.end());
    if (std::holds_alternative<Table>(costs) || std::holds_alternative<TextFile>(costs)) {
        roles.insert(roles.end(), {"client", "facility", "cost", "distance"});
    }
    check_role_choices(options.use, roles);
    std::vector tables{&client_rows, &site_rows, std::get_if<Table>(&costs)};
    std::erase(tables, nullptr);
    settle_decimal_marks(tables);

    RoleTable clients(std::make_shared<const Table>(std::move(client_rows)), options.use,
                      client_roles);
    RoleTable sites(std::make_shared<const Table>(std::move(site_rows)), options.use, site_roles);
    clients.ignore_result_columns();
    const AmountRole demand{"demand", "a demand", {"demand", "demands"}, 1};
    const AmountRole room{"capacity", "a capacity", {"capacity", "capacities"}, {}, true};
    const AmountRole opening{
        "opening_cost",
        "an opening cost",
        {"opening_cost", "opening_costs", "fixed_cost", "fixed_costs", "setup_cost"},
        0};
    find_amount(clients, demand);
    if (capacity) {
        sites.by_name(room.name, room.keys);
    } else {
        find_amount(sites, room);
    }
    find_amount(sites, opening);
    find_required(sites);

    FacilityData data{.source = {clients.rows()}};
    ReadNotes cost_notes;
    if (std::holds_alternative<std::monostate>(costs)) {
        read_places(clients, sites, options, data);
    } else {
        read_costs(clients, sites, std::move(costs), options, data, cost_notes);
    }
    data.client_ids = read_ids(clients, "id");
    data.facility_ids = read_ids(sites, "site-id");
    data.demand = read_amounts(clients, demand);
    data.capacity =
        capacity ? std::vector(sites.table().row_count(), *capacity) : read_amounts(sites, room);
    data.opening_cost = read_amounts(sites, opening);
    data.required = read_required(sites);
    if (capacity) {
        sites.release(room.name);
    }
    clients.report(data.notes);
    sites.report(data.notes);
    std::ranges::move(cost_notes.columns, std::back_inserter(data.notes.columns));
    std::ranges::move(cost_notes.warnings, std::back_inserter(data.notes.warnings));
    return data;
}

}  // namespace circa::host
