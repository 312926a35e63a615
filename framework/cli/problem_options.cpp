#include "cli/problem_options.hpp"

#include "cli/terminal.hpp"
#include "formats/read_table.hpp"
#include "formats/readers.hpp"
#include "run/clustering_input.hpp"
#include "run/facility_input.hpp"
#include "shapes/sites/facility_readers.hpp"
#include "tables/roles.hpp"
#include "text/strings.hpp"

namespace circa::cli {
namespace {

/// The character that an option gives by name or as itself; 0 if it is absent.
char character_option(const CommandLine& line, const char* name,
                      const std::map<std::string, char>& choices) {
    if (!line.has(name)) {
        return 0;
    }
    Words names;
    for (const auto& [word, character] : choices) {
        if (line.text(name) == word || line.text(name) == std::string(1, character)) {
            return character;
        }
        names.push_back(word);
    }
    throw Refusal(host::unknown_name(spelled(name), line.text(name), names));
}

host::ReadOptions read_options(const CommandLine& line) {
    return {.format = line.text("format"),
            .metric = line.text("metric"),
            .columns = host::split(line.text("columns"), ','),
            .use = host::parse_role_choices(line.texts("use")),
            .delimiter = character_option(
                line, "delimiter",
                {{"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"space", ' '}, {"pipe", '|'}}),
            .decimal_mark = character_option(line, "decimal", {{"point", '.'}, {"comma", ','}})};
}

host::Input read_clustering(const CommandLine& line, Problem problem, const std::string& path,
                            host::Registry& registry) {
    const host::ClusteringOptions options{.k = line.integer("k"),
                                          .power = line.real("power").value_or(1),
                                          .opening_cost = line.real("opening-cost"),
                                          .outliers = line.integer("outliers").value_or(0),
                                          .no_singletons = line.has("no-singletons")};
    const host::ReadOptions reading = read_options(line);
    host::TextFile file = host::read_text(path);
    host::check_options(problem, options);
    return host::clustering_input(problem, host::read_space(std::move(file), reading),
                                  reading.metric, options, registry);
}

host::FacilityData read_facility_data(const CommandLine& line, const std::string& path,
                                      std::optional<double> capacity) {
    const host::ReadOptions reading = read_options(line);
    if (!reading.format.empty() && reading.format != "points" && reading.format != "geojson") {
        for (const char* name : {"facilities", "costs", "columns", "use", "delimiter", "decimal"}) {
            if (line.has(name)) {
                throw Refusal(spelled(name) + " is for tables, and cannot go with --format " +
                              host::printable(reading.format));
            }
        }
        return host::read_facility_benchmark(host::read_text(path), reading.format, capacity);
    }
    host::TextFile clients = host::read_text(path);
    if (!line.has("facilities")) {
        throw Refusal(
            "ucflp needs a table of sites, --facilities FILE, or a --format that holds both: "
            "holmberg, orlib, tbed or coursera");
    }
    host::Table client_rows = host::read_table(std::move(clients), reading);
    host::Table site_rows = host::read_table(host::read_text(line.text("facilities")), reading);
    return host::read_facility_tables(
        std::move(client_rows), std::move(site_rows),
        line.has("costs") ? host::read_cost_file(host::read_text(line.text("costs")), reading)
                          : host::CostSource(),
        reading, capacity);
}

host::Input read_facilities(const CommandLine& line, const std::string& path,
                            host::Registry& registry) {
    const host::FacilityOptions options{
        .capacity = line.real("capacity"),
        .max_open = line.integer("max-open"),
        .max_distance = line.real("max-distance").value_or(infinity),
        .overload = line.real("overload").value_or(1)};
    host::check_options(options);
    return host::facility_input(read_facility_data(line, path, options.capacity),
                                line.text("metric"), options, registry);
}

}  // namespace

std::vector<OptionGroup> problem_option_groups() {
    return {
        {"Clustering (msr, msd)",
         {{"k", "N", "At most this many clusters"},
          {"power", "P",
           "A cluster costs its radius or diameter to this power (default 1). A higher one "
           "penalises wide clusters"},
          {"opening-cost", "F", "Add this for each cluster; -k is then optional"},
          {"outliers", "M", "Leave out up to this many points"},
          {"no-singletons", nullptr,
           "Every cluster has at least two vertices (msr on unweighted graphs)"}}},
        {"Facility location (ucflp)",
         {{"facilities", "FILE",
           "The table of sites: coordinates, capacity, and optionally opening_cost and required"},
          {"costs", "FILE",
           "Costs per unit of demand: a row for each allowed pair, a matrix, or OSRM's table"},
          {"capacity", "C", "The capacity of every site, overriding the file; inf for no limit"},
          {"max-open", "N", "Open at most this many sites, required ones included"},
          {"max-distance", "D", "Serve no client from farther than this"},
          {"overload", "B", "Loads may reach this many times capacity"}}},
        {"Input",
         {{"format", "NAME",
           "points, geojson, matrix, pairs, edges, tsplib, pmed, metis, dimacs or mtx (default: by "
           "extension); for "
           "ucflp holmberg, orlib, tbed or coursera"},
          {"metric", "NAME", "euclidean, manhattan, chebyshev, haversine, or one from a plugin"},
          {"columns", "A,B,...", "The coordinates, by name or by position from 1"},
          {"use", "ROLE=COLUMN",
           "The column, by name or position, for one of the roles id, demand, site-id, capacity, "
           "opening_cost, required, client, facility, cost, distance, from and to; none if it is "
           "empty",
           true},
          {"delimiter", "NAME", "comma, semicolon, tab, space or pipe (default: detected)"},
          {"decimal", "NAME", "The decimal mark: point or comma (default: detected)"}}}};
}

Problem parse_problem(const std::string& name) {
    if (const std::optional<Problem> problem = problem_named(name)) {
        return *problem;
    }
    throw Refusal(
        host::unknown_name("problem", name, {problem_names.begin(), problem_names.end()}));
}

host::Input read_input(const CommandLine& line, Problem problem, const std::string& path,
                       host::Registry& registry) {
    const bool facilities = problem == Problem::ucflp;
    const OptionGroup foreign = problem_option_groups()[facilities ? 0 : 1];
    for (const Option& option : foreign.options) {
        if (line.has(option.name)) {
            throw Refusal(spelled(option.name) + " does not apply to " + name_of(problem));
        }
    }
    host::Input input = facilities ? read_facilities(line, path, registry)
                                   : read_clustering(line, problem, path, registry);
    std::ranges::for_each(input.notes.warnings, print_warning);
    return input;
}

}  // namespace circa::cli
