#include "io/input/one_system.hpp"

#include "io/tables/coordinate_system.hpp"
#include "io/tables/places.hpp"

namespace circa::host {
namespace {

/// Empty if the table does not say.
std::string system_of(const Table& table) {
    if (table.crs() == unnamed_crs) {
        return "";
    }
    return table.crs().empty() && names_degrees(table) ? CIRCA_CRS_DEGREES : table.crs();
}

/// Higher is better. Degrees give true distances anywhere, and Mercator nowhere; maps expect those
/// of WGS 84.
int merit_of(const Table& table) {
    const std::string system = system_of(table);
    if (agrees_with_wgs84(system)) {
        return 3;
    }
    if (is_mercator(system)) {
        return 0;
    }
    return std::ranges::count(table.names(), "x") > 0 ? 1 : 2;
}

}  // namespace

/// Without a plugin that can do this, read_site_places() meets the two systems.
void bring_into_one_system(InputFiles& files, Table& clients, Table& sites) {
    const std::string here = system_of(clients);
    const std::string there = system_of(sites);
    if (here.empty() || there.empty() || is_same_system(here, there)) {
        return;
    }
    const auto convert = [&](bool to_theirs) {
        std::optional<Table> table =
            files.reprojected(to_theirs ? main_file : "facilities", to_theirs ? there : here);
        if (table) {
            (to_theirs ? clients : sites) = std::move(*table);
        }
        return table.has_value();
    };
    const bool to_theirs = merit_of(sites) > merit_of(clients);
    if (!convert(to_theirs)) {
        convert(!to_theirs);
    }
}

void bring_into_system_of(const Table& reference, InputFiles& files, const std::string& key,
                          Table& table) {
    const std::string wanted = system_of(reference);
    if (!wanted.empty() && !system_of(table).empty() && !is_same_system(wanted, system_of(table))) {
        if (std::optional<Table> converted = files.reprojected(key, wanted)) {
            table = std::move(*converted);
        }
    }
}

}  // namespace circa::host
