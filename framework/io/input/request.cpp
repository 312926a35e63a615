#include "io/input/request.hpp"

#include "core/text/strings.hpp"
#include "io/formats/json_records.hpp"
#include "io/formats/read_table.hpp"
#include "io/formats/readers.hpp"
#include "io/input/presentation.hpp"
#include "io/input/rule_input.hpp"
#include "io/input/shape_reading.hpp"
#include "io/tables/roles.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

/// The character that an option gives by name or as itself; 0 if it is absent.
char character_option(const OptionValues& options, const char* name,
                      const std::map<std::string, char>& choices) {
    if (!options.has(name)) {
        return 0;
    }
    std::vector<std::string> names;
    for (const auto& [word, character] : choices) {
        if (options.text(name) == word || options.text(name) == std::string(1, character)) {
            return character;
        }
        names.push_back(word);
    }
    throw Refusal(unknown_name(spelled(name), options.text(name), names));
}

ReadOptions read_options_of(const OptionValues& options) {
    std::vector<std::string> columns = options.texts("columns");  // Python gives them one by one.
    RoleChoices use = parse_role_choices(options.texts("use"));
    use.erase(plan_file);
    return {.format = options.text("format"),
            .metric = options.text("metric"),
            .columns = columns.size() == 1 ? split(columns[0], ',') : columns,
            .use = std::move(use),
            .delimiter = character_option(
                options, "delimiter",
                {{"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"space", ' '}, {"pipe", '|'}}),
            .decimal_mark = character_option(options, "decimal", {{"point", '.'}, {"comma", ','}})};
}

bool is_for_plan(const std::string& sheet) {
    return sheet.starts_with("plan=");
}

/// A sheet that is named for this file, or else one that is named for none.
std::string sheet_for(const std::string& key, const std::vector<std::string>& sheets) {
    std::string chosen;
    for (const std::string& sheet : sheets) {
        if (sheet.starts_with(key + "=")) {
            return sheet.substr(key.size() + 1);
        }
        const bool for_other =
            std::ranges::any_of(std::array{"facilities=", "costs=", "network=", "plants=",
                                           "inbound-costs=", "speeds=", "plan="},
                                [&](const char* prefix) { return sheet.starts_with(prefix); });
        chosen = for_other ? chosen : sheet;
    }
    return chosen;
}

/// Those that a workbook of several sheets is searched for, as circa itself names them.
std::vector<std::string> usual_sheets(const std::string& key) {
    static const std::map<std::string, std::vector<std::string>> sheets{
        {main_file, {"Clients", "Points"}},
        {"facilities", {"Sites"}},
        {"plants", {"Plants"}},
        {plan_file, {"Shares", "Clients", "Points"}}};
    return sheets.contains(key) ? sheets.at(key) : std::vector<std::string>();
}

}  // namespace

std::vector<Option> reading_options() {
    return {{"format", "NAME",
             listed(space_formats(), "or") + " (default: by extension); with sites also " +
                 listed(benchmark_formats(), "or") + "; or a plugin's reader"},
            {"metric", "NAME",
             "euclidean, manhattan, chebyshev, haversine, cosine, or one from a plugin"},
            {"round", "down", "Round every distance down to a whole number"},
            {"columns", "A,B,...", "The coordinates, by name or by position from 1"},
            {"use", "ROLE=COLUMN",
             "The column, by name or position, for a role such as id, demand, site-id, capacity, "
             "client, facility, cost, label or plan; none if it is empty. ROLE alone takes the "
             "column of "
             "that name. Repeatable",
             true},
            {"sheet", "NAME",
             "The sheet of a workbook, or the layer of a GeoPackage; facilities=NAME, costs=NAME, "
             "network=NAME, plants=NAME, plan=NAME and so on for those files. Repeatable",
             true},
            {"delimiter", "NAME", "comma, semicolon, tab, space or pipe (default: detected)"},
            {"decimal", "NAME", "The decimal mark: point or comma (default: detected)"}};
}

OptionValues plan_options(const OptionValues& options) {
    OptionValues own;
    for (const std::string& sheet : options.texts("sheet")) {
        if (is_for_plan(sheet)) {
            own.add("sheet", sheet);
        }
    }
    if (const RoleChoices use = parse_role_choices(options.texts("use")); use.contains(plan_file)) {
        own.add("column", use.at(plan_file));
    }
    return own;
}

InputFiles::InputFiles(InputRequest& request, Registry& registry)
    : request_(request), registry_(registry), reading_(read_options_of(request.options)) {
    take_label_roles(request.problem, reading_.use);
    reading_.rules = rules_in(request.problem, request.options);
    const std::string& format = reading_.format;
    std::vector<std::string> names = space_formats();
    if (reading_for(request.problem).takes_benchmarks) {
        std::ranges::copy(benchmark_formats(), std::back_inserter(names));
    }
    if (format.empty() || std::ranges::count(names, format) > 0) {
        return;
    }
    chosen_reader_ = registry.reader(format);
    if (!chosen_reader_) {
        std::ranges::transform(registry.readers(), std::back_inserter(names), &ReaderEntry::name);
        throw Refusal(unknown_name("format", format, names));
    }
    reading_.format.clear();
}

bool InputFiles::has(const std::string& key) const {
    return request_.in_memory.contains(key) || !path_of(key).empty() || request_.options.has(key);
}

std::string InputFiles::path_of(const std::string& key) const {
    return key == main_file ? request_.path : request_.options.text(key);
}

std::optional<ReaderEntry> InputFiles::reader_of(const std::string& key) const {
    if (key == main_file && chosen_reader_) {
        return chosen_reader_;
    }
    const std::string path = path_of(key);
    const bool packed = lower_case(path).ends_with(".gz");
    return extension_of(path).empty()
               ? std::nullopt
               : registry_.reader(extension_of(path) + (packed ? ".gz" : ""));
}

Source InputFiles::read_with(const ReaderEntry& reader, const std::string& key, ReadWishes wishes) {
    wishes.sheet = sheet_for(key, request_.options.texts("sheet"));
    warn_of_shared_sheet(key, wishes.sheet);
    try {
        return read_with_plugin(reader, path_of(key), wishes, warnings_);
    } catch (const Refusal& refusal) {
        // A reader does not know which of the input's files it has.
        constexpr std::string_view hint = "--sheet NAME";
        std::string message = refusal.what();
        for (const std::string& sheet : usual_sheets(key)) {
            if (wishes.sheet.empty() && message.ends_with(hint) &&
                lower_case(message).find(lower_case(in_quotes(sheet))) != std::string::npos) {
                wishes.sheet = sheet;
                return read_with_plugin(reader, path_of(key), wishes, warnings_);
            }
        }
        if (key != main_file && message.ends_with(hint)) {
            message.replace(message.size() - hint.size(), hint.size(), "--sheet " + key + "=NAME");
        }
        throw Refusal(message);
    }
}

/// One --sheet NAME serves all files, so the clients of a workbook would be its sites too.
void InputFiles::warn_of_shared_sheet(const std::string& key, const std::string& sheet) {
    const std::string& first = sheets_read_.try_emplace({path_of(key), sheet}, key).first->second;
    if (first != key && !sheet.empty() &&
        std::ranges::count(request_.options.texts("sheet"), key + "=" + sheet) == 0) {
        warnings_.push_back(fmt::format(
            "{0}: its sheet {1} is also read for --{2}; for another sheet, add --sheet {2}=NAME",
            printable(path_of(key)), in_quotes(sheet), key));
    }
}

Source InputFiles::open(const std::string& key, const ReadWishes& wishes) {
    if (const auto given = request_.in_memory.find(key); given != request_.in_memory.end()) {
        return std::move(given->second);
    }
    const bool chosen = (key == main_file && chosen_reader_) || !wishes.crs.empty();
    const std::optional<ReaderEntry> reader =
        chosen || !is_built_in_extension(extension_of(path_of(key))) ? reader_of(key)
                                                                     : std::nullopt;
    return reader ? read_with(*reader, key, wishes) : with_json_as_rows(read_text(path_of(key)));
}

Table InputFiles::as_table(const std::string& key, Source source) {
    if (auto* file = std::get_if<TextFile>(&source)) {
        try {
            return read_table(std::move(*file), reading_);
        } catch (const NotPoints&) {
            const std::optional<ReaderEntry> reader = reader_of(key);
            if (!reader) {
                throw;
            }
            source = read_with(*reader, key, {});
        }
    }
    if (!std::holds_alternative<Table>(source)) {
        throw Refusal(printable(path_of(key)) +
                      ": a table is needed here, not a matrix or a graph");
    }
    return std::get<Table>(std::move(source));
}

std::optional<Table> InputFiles::reprojected(const std::string& key, const std::string& crs) {
    const std::optional<ReaderEntry> reader = reader_of(key);
    if (!reader) {
        return std::nullopt;
    }
    return as_table(key, read_with(*reader, key, {.crs = crs}));
}

void InputFiles::finish(ReadNotes& notes) const {
    if (!std::ranges::all_of(request_.options.texts("sheet"), is_for_plan) &&
        sheets_read_.empty() && !request_.road_memory) {
        throw Refusal("--sheet is for a workbook or a GeoPackage, but this input has none");
    }
    for (const std::string& warning : warnings_) {
        if (std::ranges::count(notes.warnings, warning) == 0) {
            notes.warnings.push_back(warning);
        }
    }
}

}  // namespace circa::host
