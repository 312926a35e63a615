/// One page that needs no other file, and runs no script.
#include "report/formats.hpp"
#include "report/picture/history_chart.hpp"
#include "report/picture/palette.hpp"
#include "report/summary.hpp"
#include "shapes/shape.hpp"
#include "text/escape.hpp"
#include "text/strings.hpp"

#include <fmt/core.h>

namespace circa::host {
namespace {

constexpr const char* page_style = R"(
body { font: 16px/1.45 system-ui, sans-serif; color: #1d2329; background: #fff; max-width: 60rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.5rem } h2 { font-size: 1.15rem; margin-top: 2rem }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .2rem 1.5rem }
dt { color: #59626b } dd { margin: 0; overflow-wrap: anywhere }
svg { width: 100%; height: auto; border: 1px solid #e3e6ea; border-radius: 6px }
div { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .2rem .9rem; border-bottom: 1px solid #e3e6ea; text-align: right }
th { color: #59626b; font-weight: normal } .l { text-align: left }
i { display: inline-block; width: .75em; height: .75em; border-radius: 50% }
)";

std::string table_html(const RecordList& list) {
    const auto cells = [&](const std::vector<std::string>& row, const char* tag) {
        std::string text;
        for (std::size_t column = 0; column < row.size(); ++column) {
            text += fmt::format("<{0}{1}>{2}</{0}>", tag,
                                list.alignment[column] == 'l' ? " class=\"l\"" : "",
                                markup_text(shortened(row[column], 100)));
        }
        return text;
    };
    std::string text = "<div><table>\n<tr><th></th>" + cells(list.rows[0], "th") + "</tr>\n";
    for (std::size_t row = 1; row < list.rows.size(); ++row) {
        text += fmt::format("<tr><td><i style=\"background:{}\"></i></td>{}</tr>\n",
                            colour_of(list.ranks[row - 1]), cells(list.rows[row], "td"));
    }
    text += "</table></div>\n";
    return list.left_out > 0
               ? fmt::format("{}<p>And {} more; the JSON result lists them all.</p>\n", text,
                             list.left_out)
               : text;
}

}  // namespace

std::string page_html(const Input& input, const Result& result) {
    constexpr Index most_records = 1000;
    const std::string title =
        markup_text(fmt::format("circa {}: {}", input.problem.name, outcome_text(result)));
    std::string text = fmt::format(
        R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}</title>
<style>{1}</style>
</head>
<body>
<h1>{0}</h1>
<dl>
)",
        title, page_style);
    for (const auto& [name, value] : key_figures(input, result)) {
        text += fmt::format("<dt>{}</dt><dd>{}</dd>\n", name, markup_text(shortened(value, 2000)));
    }
    text += "</dl>\n" + picture_svg(input, result);
    if (const std::string remarks = remarks_on(input, result); !remarks.empty()) {
        text += "<p>" + markup_text(remarks) + "</p>\n";
    }
    if (const std::string chart = history_chart(result); !chart.empty()) {
        text += "<h2>Best cost and bound over time</h2>\n" + chart;
    }
    if (result.solution) {
        text += input.instance.is_clustering() ? "<h2>Clusters</h2>\n" : "<h2>Open sites</h2>\n";
        text += table_html(shape_of(input.instance).records(input, *result.solution, most_records));
    }
    return text + "</body>\n</html>\n";
}

}  // namespace circa::host
