#include "io/readers.hpp"

#include "text/strings.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <map>

namespace circa::host {
namespace {

std::string format_by_extension(const std::string& path) {
    static const std::map<std::string, std::string> formats{
        {".tsp", "tsplib"},  {".atsp", "tsplib"},    {".graph", "metis"},   {".metis", "metis"},
        {".col", "dimacs"},  {".dimacs", "dimacs"},  {".gr", "dimacs"},     {".mtx", "mtx"},
        {".edges", "edges"}, {".edgelist", "edges"}, {".matrix", "matrix"}, {".pmed", "pmed"}};
    const auto found = formats.find(lower_case(std::filesystem::path(path).extension().string()));
    return found != formats.end() ? found->second : "points";
}

}  // namespace

const std::vector<std::string>& space_formats() {
    static const std::vector<std::string> names{"points", "matrix", "edges",  "geojson", "tsplib",
                                                "pmed",   "metis",  "dimacs", "mtx"};
    return names;
}

Space read_space(TextFile&& file, const ReadOptions& options) {
    using TableReader = Space (*)(TextFile&&, const ReadOptions&);
    static const std::map<std::string, TableReader> tables{{"points", read_points},
                                                           {"geojson", read_points},
                                                           {"matrix", read_matrix},
                                                           {"edges", read_edges}};
    static const std::map<std::string, Space (*)(const TextFile&)> others{{"tsplib", read_tsplib},
                                                                          {"pmed", read_pmed},
                                                                          {"metis", read_metis},
                                                                          {"dimacs", read_dimacs},
                                                                          {"mtx", read_mtx}};

    const std::string format =
        options.format.empty() ? format_by_extension(file.name) : options.format;
    if (!tables.contains(format) && !others.contains(format)) {
        throw Refusal(unknown_name("format", format, space_formats()));
    }
    if (!options.columns.empty() && format != "points" && format != "geojson" &&
        format != "edges") {
        throw Refusal(fmt::format("--columns does not apply to the format {}", format));
    }
    if (tables.contains(format)) {
        return tables.at(format)(std::move(file), options);
    }
    if (options.delimiter != 0 || options.decimal_mark != 0) {
        throw Refusal(
            fmt::format("--delimiter and --decimal do not apply to the format {}", format));
    }
    return others.at(format)(file);
}

}  // namespace circa::host
