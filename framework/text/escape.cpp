#include "text/escape.hpp"

#include "text/strings.hpp"

#include <cmath>

namespace circa::host {
namespace {

bool looks_like_formula(std::string_view text) {
    const std::string_view bare = trim(text);
    if (text.starts_with('\t') || text.starts_with('\r')) {
        return true;
    }
    if (bare.empty() || std::string_view("=+-@").find(bare.front()) == std::string_view::npos) {
        return false;
    }
    std::string digits(bare);  // A number may have either mark, and separators.
    std::erase_if(digits, [](char character) { return character == ',' || character == '.'; });
    return !std::isfinite(parse_real(digits).value_or(NAN));
}

std::string csv_cell(std::string_view text, char delimiter) {
    std::string cell = looks_like_formula(text) ? "'" : "";
    // Semicolons and tabs too: a spreadsheet that splits at them would start a new cell there.
    const char* special = delimiter == ',' ? ",;\t\"\r\n" : ";\t\"\r\n";
    if (text.find_first_of(special) == std::string_view::npos && trim(text) == text) {
        return cell.append(text);
    }
    cell.insert(0, 1, '"');
    for (const char character : text) {
        cell.append(character == '"' ? 2 : 1, character);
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
