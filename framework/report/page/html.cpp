#include "report/page/html.hpp"

#include "core/text/strings.hpp"
#include "io/text/escape.hpp"
#include "report/page/assets.hpp"

#include <fmt/format.h>

namespace circa::host {

std::string element(std::string_view tag, std::string_view text) {
    return fmt::format("<{0}>{1}</{0}>\n", tag, markup_text(text));
}

std::string html_table(const TextRows& rows, std::string_view alignment,
                       const std::function<std::string(std::size_t row)>& first_cell) {
    constexpr std::size_t longest_cell = 100;
    std::string text = "<div class=\"rows\"><table>\n";
    for (std::size_t row = 0; row < rows.size(); ++row) {
        text += "<tr>";
        if (first_cell) {
            text += row == 0 ? "<th></th>" : "<td>" + first_cell(row - 1) + "</td>";
        }
        for (std::size_t column = 0; column < rows[row].size(); ++column) {
            text += fmt::format("<{0}{1}>{2}</{0}>", row == 0 ? "th" : "td",
                                alignment[column] == 'l' ? " class=\"l\"" : "",
                                markup_text(shortened(rows[row][column], longest_cell)));
        }
        text += "</tr>\n";
    }
    return text + "</table></div>\n";
}

std::string html_bar(double share, std::string_view colour, std::string_view attributes) {
    return fmt::format(R"(<span class="bar"{}><i style="width:{:.0f}%;background:{}"></i></span>)",
                       attributes, share > 0 ? 100 * std::min(share, 1.0) : 0, colour);
}

std::string html_page(const Presentation& words, std::string_view headline, std::string_view body) {
    return fmt::format(
        R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: {3}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}</title>
<style>
{1}</style>
</head>
<body>
<h1>{0}</h1>
{4}{2}</body>
</html>
)",
        markup_text(words.title.empty() ? headline : words.title), assets::page_css, body,
        words.tiles.empty() ? "https://tile.openstreetmap.org" : words.tile_origin,
        words.title.empty() ? "" : "<p class=\"lead\">" + markup_text(headline) + "</p>\n");
}

}  // namespace circa::host
