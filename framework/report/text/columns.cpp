#include "report/text/columns.hpp"

#include "core/text/strings.hpp"

#include <algorithm>

namespace circa::host {
namespace {

std::size_t letter_count(std::string_view utf8) {
    return std::ranges::count_if(utf8, [](unsigned char byte) { return (byte & 0xc0U) != 0x80U; });
}

}  // namespace

std::string aligned(const TextRows& rows, std::string_view alignment) {
    std::vector<std::size_t> widths(alignment.size());
    for (const auto& row : rows) {
        for (std::size_t column = 0; column < row.size(); ++column) {
            widths[column] = std::max(widths[column], letter_count(row[column]));
        }
    }
    std::string text;
    for (const auto& row : rows) {
        std::string line;
        for (std::size_t column = 0; column < row.size(); ++column) {
            const std::string padding(widths[column] - letter_count(row[column]), ' ');
            const std::string cell = printable(row[column]);
            line += "  " + (alignment[column] == 'r' ? padding + cell : cell + padding);
        }
        text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
    }
    return text;
}

std::string wrapped(std::string_view text, std::size_t indent) {
    constexpr std::size_t line_width = 100;
    std::string lines;
    std::size_t column = indent;
    for (const std::string& word : split(printable(text), ' ')) {
        if (column > indent) {
            const bool fits = column + 1 + letter_count(word) <= line_width;
            lines += fits ? " " : "\n" + std::string(indent, ' ');
            column = fits ? column + 1 : indent;
        }
        lines += word;
        column += letter_count(word);
    }
    return lines;
}

}  // namespace circa::host
