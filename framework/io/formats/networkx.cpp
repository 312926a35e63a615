/// What NetworkX's write_edgelist() writes: two ends, then a Python dict.
#include "core/text/strings.hpp"
#include "io/formats/edge_table.hpp"
#include "io/tables/limits.hpp"
#include "io/tables/scanner.hpp"

namespace circa::host {
namespace {

/// The parts between separators that stand outside all quotes and brackets.
std::vector<std::string_view> outer_parts(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    std::size_t start = 0;
    int depth = 0;
    char quote = 0;
    for (std::size_t at = 0; at <= text.size(); ++at) {
        if (at == text.size() || (text[at] == separator && depth == 0 && quote == 0)) {
            parts.push_back(trim(text.substr(start, at - start)));
            start = at + 1;
        } else if (quote != 0) {
            quote = text[at] == quote && text[at - 1] != '\\' ? '\0' : quote;
        } else if (separator != ' ' && (text[at] == '\'' || text[at] == '"')) {
            quote = text[at];
        } else {
            depth += static_cast<int>(std::ranges::count(std::string_view("([{"), text[at]) -
                                      std::ranges::count(std::string_view(")]}"), text[at]));
        }
    }
    std::erase(parts, "");
    return parts;
}

/// Without quotes, and without the np.float64(...) that NumPy 2 puts around a number.
std::string python_value(std::string_view text) {
    if (const std::size_t open = text.find('(');
        text.starts_with("np.") && open != std::string_view::npos && text.ends_with(')')) {
        text = text.substr(open + 1, text.size() - open - 2);
    }
    const bool quoted = text.size() > 1 && (text.front() == '\'' || text.front() == '"');
    return std::string(quoted ? text.substr(1, text.size() - 2) : text);
}

std::vector<std::string> two_ends(std::string_view text, const Scanner& line) {
    for (const char separator : {'\t', ',', ';', ' '}) {
        if (const auto ends = outer_parts(text, separator);
            ends.size() == 2 && (text.ends_with(separator) || separator == ' ')) {
            return {ends.begin(), ends.end()};
        }
    }
    line.refuse(
        "expected two ends before the attributes; a name with a blank in it needs "
        "another delimiter");
}

bool ends_in_dict(std::string_view line) {
    return trim(line).ends_with('}') && line.find('{') != std::string_view::npos;
}

}  // namespace

std::optional<Table> networkx_table(const TextFile& file) {
    Scanner scanner(file);
    Grid grid(TextFile{file.name, ""});
    std::vector<std::string> names{"from", "to"};
    while (const std::optional<Scanner> line = scanner.next_content_line('#')) {
        const std::string_view text = line->rest();
        if (!ends_in_dict(text)) {
            if (grid.row_count() == 0) {
                return std::nullopt;
            }
            line->refuse("expected two ends and their attributes in braces, as on the lines above");
        }
        const std::size_t open = text.find('{');
        std::vector<std::string> cells = two_ends(text.substr(0, open), *line);
        for (const auto item :
             outer_parts(text.substr(open + 1, text.rfind('}') - open - 1), ',')) {
            const std::vector<std::string_view> parts = outer_parts(item, ':');
            if (parts.size() != 2) {
                line->refuse("expected an attribute like 'weight': 5, but found " +
                             in_quotes(item));
            }
            const std::string name = python_value(parts[0]);
            const std::size_t column =
                std::find(names.begin() + 2, names.end(), name) - names.begin();
            if (column == limits::attributes) {
                line->refuse("the edges have too many different attributes");
            }
            names.resize(std::max(names.size(), column + 1), name);
            cells.resize(std::max(cells.size(), column + 1));
            cells[column] = python_value(parts[1]);
        }
        grid.add_row(cells, line->line());
    }
    return grid.row_count() == 0 ? std::nullopt
                                 : std::optional(Table(std::move(grid), std::move(names)));
}

}  // namespace circa::host
