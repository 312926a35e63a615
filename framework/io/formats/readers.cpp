#include "io/formats/readers.hpp"

#include "core/text/strings.hpp"
#include "io/formats/json_records.hpp"
#include "io/formats/osrm.hpp"
#include "io/tables/roles.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>

namespace circa::host {
namespace {

const std::map<std::string, std::string>& formats_by_extension() {
    static const std::map<std::string, std::string> formats{
        {".tsp", "tsplib"},  {".atsp", "tsplib"},    {".graph", "metis"},   {".metis", "metis"},
        {".col", "dimacs"},  {".dimacs", "dimacs"},  {".gr", "dimacs"},     {".mtx", "mtx"},
        {".edges", "edges"}, {".edgelist", "edges"}, {".matrix", "matrix"}, {".pmed", "pmed"}};
    return formats;
}

}  // namespace

std::string usual_format(const TextFile& file) {
    const auto& formats = formats_by_extension();
    const auto found = formats.find(extension_of(file.name));
    if (found != formats.end()) {
        return found->second;
    }
    return looks_like_osrm(file) ? "matrix" : "points";
}

const std::vector<std::string>& space_formats() {
    static const std::vector<std::string> names{"points", "matrix", "edges", "pairs",  "geojson",
                                                "tsplib", "pmed",   "metis", "dimacs", "mtx"};
    return names;
}

const std::vector<std::string>& benchmark_formats() {
    static const std::vector<std::string> names{"holmberg", "orlib", "tbed", "coursera",
                                                "ufllib",   "scp",   "rail"};
    return names;
}

bool is_built_in_extension(const std::string& extension) {
    constexpr std::array tables{"", ".csv", ".tsv", ".txt", ".data", ".dat", ".json", ".geojson"};
    return formats_by_extension().contains(extension) || std::ranges::count(tables, extension) > 0;
}

bool is_table(const Source& source, const ReadOptions& options) {
    const auto* file = std::get_if<TextFile>(&source);
    const std::string format =
        options.format.empty() && file != nullptr ? usual_format(*file) : options.format;
    return std::holds_alternative<Table>(source) ||
           (file != nullptr && (format == "points" || format == "geojson"));
}

Space space_of(Source source, const ReadOptions& options) {
    if (auto* file = std::get_if<TextFile>(&source)) {
        return read_space(std::move(*file), options);
    }
    check_role_choices(options.use, {});
    return std::get<Space>(std::move(source));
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

    file = with_json_as_rows(std::move(file));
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

void minutes_to_degrees(PointSet& points) {
    for (double& value : points.values) {
        value = std::trunc(value) + (value - std::trunc(value)) * 5 / 3;
    }
}

}  // namespace circa::host
