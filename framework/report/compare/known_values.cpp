#include "report/compare/known_values.hpp"

#include "core/text/strings.hpp"

#include <filesystem>
#include <utility>

namespace circa::host {
namespace {

/// How much of the path the name spells; 0 if it is another file's.
std::size_t matched_length(const std::string& file, const std::string& name) {
    std::filesystem::path path = std::filesystem::absolute(file).lexically_normal();
    const std::string end =
        "/" + std::filesystem::path(name).lexically_normal().relative_path().string();
    return path.string().ends_with(end) || path.replace_extension().string().ends_with(end)
               ? end.size()
               : 0;
}

}  // namespace

KnownValues read_known_values(const Table& table, const std::string& problem,
                              const std::vector<std::string>& files) {
    const std::optional<Index> names = table.find({"file", "instance", "name"});
    const std::optional<Index> costs =
        table.find({"value", "known", "best_known", "optimum", "best", "objective", "cost"});
    const std::optional<Index> problems = table.find({"problem"});
    if (!names || !costs) {
        table.file().refuse(0, "a table of known values needs the columns file and value");
    }
    CellNumbers numbers = table.cell_numbers({&*costs, 1});
    KnownValues known;
    for (const std::string& file : files) {
        std::size_t longest = 1;
        std::optional<Index> rival;
        for (Index row = 0; row < table.row_count(); ++row) {
            const std::size_t length = matched_length(file, std::string(table.cell(row, *names)));
            if (length < longest || table.cell(row, *costs).empty() ||
                (problems && table.cell(row, *problems) != problem)) {
                continue;
            }
            const double value = table.number(numbers, row, *costs, "a cost", Sign::not_negative);
            if (std::exchange(longest, length) < length || !known.contains(file)) {
                known[file] = value;
                rival.reset();
            } else if (known[file] != value) {
                rival = row;
            }
        }
        if (rival) {
            table.refuse(*rival, "this is a second value for " + in_quotes(file) +
                                     "; keep the row that fits these options");
        }
    }
    return known;
}

}  // namespace circa::host
