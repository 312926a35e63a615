#include "io/formats/json_records.hpp"

#include "core/text/strings.hpp"
#include "io/formats/osrm.hpp"
#include "io/tables/json_file.hpp"
#include "io/text/escape.hpp"

#include <fmt/format.h>

#include <unordered_map>

namespace circa::host {
namespace {

using Cells = std::vector<std::string>;

std::string cell_of(const Json& value) {
    if (value.is_string()) {
        return value.get<std::string>();
    }
    return value.is_null() ? "" : compact_json(value);
}

/// Collects records whose fields may differ, and come in any order.
class RecordRows {
public:
    explicit RecordRows(const TextFile& file) : file_(file) {}

    void add(const Json& record) {
        Cells cells;
        if (record.is_array()) {
            std::ranges::transform(record, std::back_inserter(cells), cell_of);
            width_ = std::max(width_, cells.size());
        } else if (record.is_object() && record.contains("geometry") &&
                   record.value("type", Json()) == "Feature") {
            file_.refuse(0, "its features need to be in a GeoJSON FeatureCollection");
        } else if (record.is_object()) {
            add_fields(record, "", cells);
        } else {
            file_.refuse(0, fmt::format("record {} is no object and no list", rows_.size() + 1));
        }
        rows_.push_back(std::move(cells));
        // Each record gets a cell for the fields of all others.
        constexpr std::size_t most_cells_per_byte = 4;
        if (rows_.size() * width_ > most_cells_per_byte * file_.text.size()) {
            file_.refuse(0, "the records have too many different fields");
        }
    }

    void set_names(const Json& names) {
        std::ranges::transform(names, std::back_inserter(names_), cell_of);
        width_ = std::max(width_, names_.size());
    }

    TextFile finish() && {
        TextFile table{file_.name, "", "record", ',', names_.empty() ? 1 : 0};
        if (!names_.empty()) {
            rows_.insert(rows_.begin(), names_);
        }
        for (Cells& cells : rows_) {
            cells.resize(std::max<std::size_t>(width_, 1));
            table.text += csv_line(cells);
        }
        return table;
    }

private:
    /// {"place": {"lat": 1}} has the field "place lat".
    void add_fields(const Json& object, const std::string& prefix, Cells& cells) {
        for (const auto& [key, value] : object.items()) {
            if (value.is_object()) {
                add_fields(value, prefix + key + " ", cells);
                continue;
            }
            const auto [place, is_new] = columns_.emplace(prefix + key, names_.size());
            if (is_new) {
                names_.push_back(place->first);
                width_ = std::max(width_, names_.size());
            }
            cells.resize(std::max(cells.size(), place->second + 1));
            cells[place->second] = cell_of(value);
        }
    }

    const TextFile& file_;
    Cells names_;
    std::unordered_map<std::string, std::size_t> columns_;
    std::vector<Cells> rows_;
    std::size_t width_ = 0;
};

/// Each record is dropped once it is a row, so a large file never stands in memory as a tree.
TextFile rows_of_list(const TextFile& file) {
    RecordRows rows(file);
    parse_json(file, "a list of JSON records",
               [&](int depth, Json::parse_event_t event, Json& parsed) {
                   using enum Json::parse_event_t;
                   const bool ends_record =
                       depth == 1 && (event == object_end || event == array_end || event == value);
                   if (ends_record) {
                       rows.add(parsed);
                   }
                   return !ends_record;
               });
    return std::move(rows).finish();
}

/// Nothing unless there are several lines, and the first is a whole object.
std::optional<TextFile> lines_as_list(const TextFile& file) {
    const std::string_view text = trim(file.text);
    const std::size_t end = text.find('\n');
    if (end == std::string_view::npos || !Json::accept(text.substr(0, end))) {
        return std::nullopt;
    }
    TextFile list{file.name, "["};
    for (const std::string& line : split(text, '\n')) {
        list.text += list.text.size() > 1 && !line.empty() ? ",\n" + line : line;
    }
    list.text += ']';
    return list;
}

/// {"x": [1, 2], "y": [3, 4]}.
bool add_columns(const Json& object, RecordRows& rows) {
    const std::size_t count = object.front().size();
    if (!std::ranges::all_of(object, [&](const Json& column) {
            return column.is_array() && column.size() == count && count > 0 &&
                   column.front().is_primitive();
        })) {
        return false;
    }
    for (std::size_t row = 0; row < count; ++row) {
        Json record;
        for (const auto& [name, column] : object.items()) {
            record[name] = column[row];
        }
        rows.add(record);
    }
    return true;
}

/// pandas's "split": the lists "columns" and "data", and perhaps "index".
bool add_split_frame(const Json& object, RecordRows& rows) {
    const auto is_list = [&](const char* key) {
        return object.contains(key) && object[key].is_array();
    };
    if (!is_list("columns") || !is_list("data")) {
        return false;
    }
    const bool has_index = is_list("index") && object["index"].size() == object["data"].size();
    const auto with_index = [&](Json cells, const Json& label) {
        if (has_index && cells.is_array()) {
            cells.insert(cells.begin(), label);
        }
        return cells;
    };
    rows.set_names(with_index(object["columns"], ""));
    for (std::size_t row = 0; row < object["data"].size(); ++row) {
        rows.add(with_index(object["data"][row], has_index ? object["index"][row] : Json()));
    }
    return true;
}

/// {"shops": [{...}, {...}], "count": 2}.
bool add_only_list(const Json& object, RecordRows& rows) {
    const auto holds_records = [](const Json& value) {
        return value.is_array() && !value.empty() && value.front().is_object();
    };
    if (std::ranges::count_if(object, holds_records) != 1) {
        return false;
    }
    for (const Json& record : *std::ranges::find_if(object, holds_records)) {
        rows.add(record);
    }
    return true;
}

/// The JSON that has a reader of its own.
bool is_another_format(const TextFile& file) {
    return extension_of(file.name) == ".geojson" ||
           std::ranges::any_of(
               std::array{"\"FeatureCollection\"", "\"format_version\""},
               [&](const char* word) { return file.text.find(word) != std::string::npos; });
}

}  // namespace

TextFile with_json_as_rows(TextFile file) {
    const std::string_view text = trim(file.text);
    const std::string_view inside = text.starts_with('[') ? trim(text.substr(1)) : "";
    const bool is_list = inside.starts_with('{') || inside.starts_with('[');
    if ((!is_list && !looks_like_json(file)) || file.delimiter != 0 || is_another_format(file)) {
        return file;
    }
    if (is_list) {
        return rows_of_list(file);
    }
    if (const std::optional<TextFile> list = lines_as_list(file)) {
        return rows_of_list(*list);
    }
    // A lone GeoJSON geometry, and a router's table, are objects of lists too.
    if (looks_like_osrm(file) || file.text.find("\"coordinates\"") != std::string::npos) {
        return file;
    }
    const Json object = parse_json(file, "JSON");
    RecordRows rows(file);
    if (add_split_frame(object, rows) || add_columns(object, rows) || add_only_list(object, rows)) {
        return std::move(rows).finish();
    }
    file.refuse(0,
                "this is JSON, but neither a GeoJSON FeatureCollection nor a list of records; from "
                "pandas, save it with to_json(orient=\"records\")");
}

}  // namespace circa::host
