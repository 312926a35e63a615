#include "cli/problem_options.hpp"

#include "cli/terminal.hpp"
#include "io/readers.hpp"
#include "run/clustering_input.hpp"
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

}  // namespace

std::vector<OptionGroup> problem_option_groups() {
    return {
        {"Clustering (msr, msd)",
         {{"k", "N", "At most this many clusters"},
          {"power", "P",
           "A cluster costs its radius or diameter to this power (default 1). 2 gives balanced "
           "groups"},
          {"opening-cost", "F", "Add this for each cluster; -k is then optional"},
          {"outliers", "M", "Leave out up to this many points"},
          {"no-singletons", nullptr,
           "Every cluster has at least two vertices (msr on unweighted graphs)"}}},
        {"Input",
         {{"format", "NAME",
           "points, matrix, edges, tsplib, pmed, metis, dimacs or mtx (default: by extension)"},
          {"metric", "NAME", "euclidean, manhattan, chebyshev, haversine, or one from a plugin"},
          {"columns", "A,B,...", "The coordinates, by name or by position from 1"},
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
    host::Input input = read_clustering(line, problem, path, registry);
    std::ranges::for_each(input.warnings, print_warning);
    return input;
}

}  // namespace circa::cli
