#include "io/roads/road_options.hpp"

#include "core/text/strings.hpp"
#include "io/tables/limits.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

constexpr std::array travel_names{"drive", "walk", "bike"};

void require_one_of(const OptionValues& options, const std::string& name,
                    const std::vector<std::string>& choices) {
    if (options.has(name) && std::ranges::count(choices, options.text(name)) == 0) {
        throw Refusal(fmt::format("{} takes {}, but got {}", spelled(name), listed(choices, "or"),
                                  in_quotes(options.text(name))));
    }
}

/// A blank speed leaves the usual one.
std::map<std::string, double> read_speeds(const Table& table, const std::string& travel) {
    const bool has_profiles = std::ranges::any_of(
        travel_names, [&](const char* name) { return table.find({name}).has_value(); });
    const Index classes = table.find({"class", "highway"}).value_or(0);
    const std::optional<Index> column =
        has_profiles || table.width() != 2 ? table.find({travel, "speed"}) : 1 - classes;
    if (!column) {
        table.file().refuse(0, fmt::format("it needs the classes of road in its first column, and "
                                           "their speeds in km/h in a column {}",
                                           in_quotes(travel)));
    }
    CellNumbers numbers = table.cell_numbers({&*column, 1});
    std::map<std::string, double> speeds;
    for (Index row = 0; row < table.row_count(); ++row) {
        if (!table.cell(row, *column).empty() &&
            !speeds
                 .emplace(lower_case(table.cell(row, classes)),
                          table.number(numbers, row, *column, "a speed", Sign::not_negative))
                 .second) {
            table.refuse(row,
                         "the class " + in_quotes(table.cell(row, classes)) + " is there twice");
        }
    }
    return speeds;
}

}  // namespace

std::vector<Option> road_options() {
    return {
        {"network", "FILE",
         "Distances are shortest paths on these roads: OpenStreetMap, lines, a table of edges, or "
         "a graph"},
        {"directed", "",
         "Each edge or line goes as a column such as oneway says, or else only forward"},
        {"toward-site", "", "Clients travel to the site, and not the site to them"},
        {"travel", "HOW", "On OpenStreetMap: drive (default), walk or bike"},
        {"speeds", "FILE", "On OpenStreetMap: a table of classes of road and their speeds in km/h"},
        {"snap", "TO",
         "A place joins the nearest point of a road (default: road), or the nearest vertex"},
        {"join", "D",
         "Join a line that ends within D of another; metres if the places are degrees"}};
}

RoadOptions::RoadOptions(InputFiles& given)
    : files(&given), is_released_reading(given.request().reads_roads_as_released) {
    const OptionValues& options = given.request().options;
    for (const Option& option : road_options()) {
        if (given.has(option.name) && !given.has("network") &&
            !given.request().problem.has_option(option.name)) {
            throw Refusal(spelled(option.name) + " needs --network");
        }
    }
    if (!given.has("network")) {
        return;
    }
    require_one_of(options, "snap", {"road", "vertex"});
    require_one_of(options, "travel", {travel_names.begin(), travel_names.end()});
    if (given.has("directed")) {
        directions = is_released_reading ? DirectionUse::forward : DirectionUse::followed;
    }
    snaps_to_vertices = is_released_reading || options.text("snap") == "vertex";
    join = options.amount("join", limits::magnitude);
}

bool RoadOptions::is_street_map() const {
    const std::string extension = extension_of(files->request().options.text("network"));
    return extension == ".pbf" || extension == ".osm";
}

ReadWishes RoadOptions::wishes() const {
    ReadWishes wishes{
        .lines = true,
        .travel = files->has("travel") ? files->request().options.text("travel") : travel_names[0],
        .watch = files->request().watch};
    if (files->has("speeds")) {
        wishes.speeds =
            read_speeds(files->as_table("speeds", files->open("speeds")), wishes.travel);
    }
    return wishes;
}

void RoadOptions::require_no_profile() const {
    for (const std::string name : {"travel", "speeds"}) {
        if (files->has(name)) {
            throw Refusal(spelled(name) +
                          " needs a network from OpenStreetMap, a .osm.pbf or .osm file");
        }
    }
}

}  // namespace circa::host
