#include "io/text/escape.hpp"

#include "core/text/strings.hpp"

#include <cmath>

namespace circa::host {
namespace {

/// A spreadsheet that expects another separator than the file's ignores its quotes, and starts a
/// new cell after each of these.
constexpr std::string_view cell_breaks = ",;\t\r\n";

/// Of the text from the start of a possible cell.
bool looks_like_formula(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \""), text.size()));
    const std::string_view bare = trim(text.substr(0, text.find_first_of(cell_breaks)));
    if (bare.empty() || std::string_view("=+-@").find(bare.front()) == std::string_view::npos) {
        return false;
    }
    std::string digits(bare);  // A number may have separators.
    std::erase(digits, '.');
    return !std::isfinite(parse_real(digits).value_or(NAN));
}

bool starts_cell(std::string_view text, std::size_t at) {
    return at == 0 || cell_breaks.find(text[at - 1]) != std::string_view::npos;
}

std::string with_formula_guards(std::string_view text) {
    // "-1,5+A1" starts with a number only if it is cut at the comma.
    std::string uncut(text);
    std::erase(uncut, ',');
    std::string guarded = looks_like_formula(uncut) && !looks_like_formula(text) ? "'" : "";
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (starts_cell(text, at) && looks_like_formula(text.substr(at))) {
            guarded += '\'';
        }
        guarded += text[at];
    }
    return guarded;
}

std::string csv_cell(std::string_view given, char delimiter) {
    const bool harmless = given.find_first_of("=+-@") == std::string_view::npos;
    std::string text = harmless ? std::string(given) : with_formula_guards(given);
    // Semicolons and tabs too: a spreadsheet that splits at them would start a new cell there.
    const char* special = delimiter == ',' ? ",;\t\"\r\n" : ";\t\"\r\n";
    const bool like_remark = text.starts_with('#') || text.starts_with('%');
    if (text.find_first_of(special) == std::string::npos && trim(text) == text && !like_remark) {
        return text;
    }
    std::string cell = "\"";
    for (const char character : text) {
        if (character == '"') {
            cell += '"';
        }
        cell += character;
    }
    return cell + '"';
}

}  // namespace

std::string csv_line(const std::vector<std::string>& cells, char delimiter) {
    std::string line;
    for (const std::string& cell : cells) {
        line += csv_cell(cell, delimiter);
        line += &cell == &cells.back() ? '\n' : delimiter;
    }
    return line;
}

std::string without_formula_guards(std::string_view cell) {
    std::string text;
    for (std::size_t at = 0; at < cell.size(); ++at) {
        const bool may_guard = cell[at] == '\'' && starts_cell(cell, at);
        const std::size_t next = may_guard ? cell.find_first_not_of(" \"", at + 1) : cell.size();
        if (next >= cell.size() ||
            std::string_view("=+-@").find(cell[next]) == std::string_view::npos) {
            text += cell[at];
        }
    }
    return text;
}

std::string markup_text(std::string_view text) {
    std::string escaped;
    for (const char character : printable(text)) {
        switch (character) {
            case '&': escaped += "&amp;"; break;
            case '<': escaped += "&lt;"; break;
            case '>': escaped += "&gt;"; break;
            case '"': escaped += "&quot;"; break;
            case '\'': escaped += "&#39;"; break;
            default: escaped += character;
        }
        if (escaped.ends_with("\uFFFE") || escaped.ends_with("\uFFFF")) {
            escaped.back() = std::string_view("\uFFFD").back();
        }
    }
    return escaped;
}

}  // namespace circa::host
