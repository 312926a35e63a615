#include "io/input/site_places.hpp"

#include "core/text/strings.hpp"
#include "io/formats/readers.hpp"
#include "io/tables/coordinate_system.hpp"
#include "io/tables/place_checks.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

/// Why distances between the two would mean nothing; empty if they do.
std::string mismatch_of(const Table& clients, const TablePlaces& here, const Table& sites,
                        const TablePlaces& there, bool columns_chosen,
                        std::string_view others = "clients") {
    const auto system = [](const TablePlaces& places) {
        const std::string plane = places.crs.empty() ? "the plane" : crs_label(places.crs);
        return places.degrees ? "degrees" : plane;
    };
    const bool both_projected = !here.degrees && !here.crs.empty() && !there.crs.empty();
    if (here.degrees != there.degrees || (both_projected && !is_same_system(here.crs, there.crs))) {
        return fmt::format(
            "its coordinates are the {}, in {}, but the {}' are the {}, in {}; "
            "bring both into one system",
            describe_columns(sites, there.columns), system(there), others,
            describe_columns(clients, here.columns), system(here));
    }
    const bool by_name = clients.has_header() && sites.has_header() && !columns_chosen &&
                         !(here.named && there.named);
    const auto same_key = [&](Index a, Index b) { return clients.key(a) == sites.key(b); };
    if (here.points.dimension != there.points.dimension ||
        (by_name && !std::ranges::equal(here.columns, there.columns, same_key))) {
        return fmt::format(
            "its coordinates are the {}, but the {}' are the {}; give both the "
            "same names, or choose them with --columns",
            describe_columns(sites, there.columns), others,
            describe_columns(clients, here.columns));
    }
    return "";
}

PointSet joined_places(const TablePlaces& clients, TablePlaces sites, SourceData& source) {
    std::vector<double>& values = sites.points.values;
    values.insert(values.end(), clients.points.values.begin(), clients.points.values.end());
    source.crs = sites.crs.empty() ? clients.crs : sites.crs;
    return std::move(sites.points);
}

}  // namespace

void read_site_places(RoleTable& clients, RoleTable& sites, const ReadOptions& options,
                      FacilityData& data) {
    const bool one_table = &clients == &sites;
    const TablePlaces here = one_table ? places_of_points(clients, options)
                                       : table_places(clients, options, RowKind::locations);
    TablePlaces there = one_table ? here : table_places(sites, options, RowKind::locations);
    if (const std::string mismatch =
            mismatch_of(clients.table(), here, sites.table(), there, !options.columns.empty());
        !mismatch.empty()) {
        sites.table().file().refuse(0, mismatch);
    }
    if (here.degrees && !is_same_system(here.crs, there.crs)) {
        const auto datum = [](const std::string& crs) {
            return crs.empty() ? "WGS 84" : crs_label(crs);
        };
        sites.warn(fmt::format(
            "its degrees are those of {}, and the clients' those of {}. They are used as they are, "
            "though two datums can lie hundreds of metres apart; bring both into one system",
            datum(there.crs), datum(here.crs)));
    }
    if (lie_swapped(here.points, there.points)) {
        sites.warn(
            "the sites lie far from the clients, but would lie among them with their two "
            "coordinates swapped; check both files");
    }
    if (const std::optional<Index> weight = clients.column_of("weight");
        weight && !clients.is_chosen("weight") && !here.named && options.columns.empty()) {
        clients.warn(clients.titles({&*weight, 1}) +
                     " weighs each client, and is no coordinate; --use weight= changes that");
    }
    data.detail = describe_columns(clients.table(), here.columns);
    data.costs = Places{
        {.data = joined_places(here, std::move(there), data.source), .formula = here.formula()}};
}

void keep_incidental_places(const RoleTable& clients, const RoleTable& sites, SourceData& source) {
    const std::optional<TablePlaces> here = incidental_places(clients);
    const std::optional<TablePlaces> there = here ? incidental_places(sites) : std::nullopt;
    if (here && there &&
        mismatch_of(clients.table(), *here, sites.table(), *there, false).empty()) {
        keep_places(source, joined_places(*here, *there, source), here->formula(), "");
    }
}

std::optional<Space> read_plant_places(RoleTable& plants, const RoleTable& sites,
                                       const ReadOptions& options, bool needed,
                                       FacilityData& data) {
    const auto* measured = std::get_if<Places>(&data.costs);
    const PointSet& known =
        measured != nullptr ? std::get<PointSet>(measured->space.data) : data.source.places;
    if (known.size() == 0 && needed) {
        plants.table().file().refuse(
            0,
            "the sites have no coordinates, so --plants needs --inbound-costs FILE, with the "
            "columns plant, facility and cost");
    }
    const std::optional<TablePlaces> own =
        needed ? table_places(plants, options, RowKind::locations) : incidental_places(plants);
    if (known.size() == 0 || !own) {
        return std::nullopt;
    }
    const std::optional<TablePlaces> plain = incidental_places({sites.rows(), {}, {}});
    TablePlaces theirs{
        .points = {{known.values.begin(),
                    known.values.begin() +
                        std::ptrdiff_t{sites.table().row_count()} * known.dimension},
                   known.dimension},
        .degrees = measured != nullptr ? measured->space.formula == Formula::haversine
                                       : data.source.in_degrees,
        .named = plain.has_value(),
        .columns = measured == nullptr && plain ? plain->columns : sites.columns_of("coordinates"),
        .crs = data.source.crs};
    if (const std::string mismatch = mismatch_of(sites.table(), theirs, plants.table(), *own,
                                                 !options.columns.empty(), "sites");
        !mismatch.empty()) {
        if (needed) {
            plants.table().file().refuse(0, mismatch);
        }
        return std::nullopt;
    }
    if (lie_swapped(theirs.points, own->points)) {
        plants.warn(
            "the plants lie far from the sites, but would lie among them with their two "
            "coordinates swapped; check both files");
    }
    if (known.dimension == 2) {
        data.source.plant_places = own->points;
    }
    PointSet all = own->points;
    all.values.insert(all.values.end(), theirs.points.values.begin(), theirs.points.values.end());
    return Space{.data = std::move(all), .formula = own->formula()};
}

}  // namespace circa::host
