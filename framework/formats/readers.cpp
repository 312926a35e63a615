#include "formats/readers.hpp"

#include "formats/osrm.hpp"
#include "tables/roles.hpp"
#include "text/strings.hpp"

#include <fmt/core.h>

#include <map>

namespace circa::host {
namespace {

std::string usual_format(const TextFile& file) {
    static const std::map<std::string, std::string> formats{
        {".tsp", "tsplib"},  {".atsp", "tsplib"},    {".graph", "metis"},   {".metis", "metis"},
        {".col", "dimacs"},  {".dimacs", "dimacs"},  {".gr", "dimacs"},     {".mtx", "mtx"},
        {".edges", "edges"}, {".edgelist", "edges"}, {".matrix", "matrix"}, {".pmed", "pmed"}};
    const auto found = formats.find(extension_of(file.name));
    if (found != formats.end()) {
        return found->second;
    }
    return looks_like_osrm(file) ? "matrix" : "points";
}

}  // namespace

const std::vector<std::string>& space_formats() {
    static const std::vector<std::string> names{"points", "matrix", "edges", "pairs",  "geojson",
                                                "tsplib", "pmed",   "metis", "dimacs", "mtx"};
    return names;
}

Space read_space(TextFile&& file, const ReadOptions& options) {
    using TableReader = Space (*)(TextFile&&, const ReadOptions&);
    static const std::map<std::string, TableReader> tables{{"points", read_points},
                                                           {"geojson", read_points},
                                                           {"matrix", read_matrix},
                                                           {"edges", read_edges},
                                                           {"pairs", read_pairs}};
    static const std::map<std::string, Space (*)(const TextFile&)> others{{"tsplib", read_tsplib},
                                                                          {"pmed", read_pmed},
                                                                          {"metis", read_metis},
                                                                          {"dimacs", read_dimacs},
                                                                          {"mtx", read_mtx}};

    const std::string format = options.format.empty() ? usual_format(file) : options.format;
    if (!tables.contains(format) && !others.contains(format)) {
        throw Refusal(unknown_name("format", format, space_formats()));
    }
    if (!options.columns.empty() && (!tables.contains(format) || format == "matrix")) {
        throw Refusal(fmt::format("--columns does not apply to the format {}", format));
    }
    if (tables.contains(format)) {
        return tables.at(format)(std::move(file), options);
    }
    if (options.delimiter != 0 || options.decimal_mark != 0) {
        throw Refusal(
            fmt::format("--delimiter and --decimal do not apply to the format {}", format));
    }
    check_role_choices(options.use, {});
    Space space = others.at(format)(file);
    if (space.formula == Formula::geographical && !options.metric.empty()) {
        minutes_to_degrees(std::get<PointSet>(space.data));
        space.formula = Formula::haversine;
    }
    return space;
}

}  // namespace circa::host
