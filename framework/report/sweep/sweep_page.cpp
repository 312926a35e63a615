#include "core/text/strings.hpp"
#include "report/page/html.hpp"
#include "report/picture/curve_chart.hpp"
#include "report/picture/palette.hpp"
#include "report/sweep/sweep_table.hpp"

#include <fmt/format.h>

namespace circa::host {

std::string SweepTable::quantity() const {
    if (counts_coverage_) {
        return "demand covered";
    }
    if (measure_ == Measure::distance) {
        return loses_sites() ? "extra distance" : "distance";
    }
    return loses_sites() ? "extra cost" : "cost";
}

/// The first variation runs across. Each combination of the others is a curve.
std::string SweepTable::svg() const {
    std::vector<CurvePoint> points;
    for (const Row& row : rows_) {
        CurvePoint point{name_of(row, 1), row.values[0], row.progress.objective,
                         row.progress.lower_bound};
        if (counts_coverage_) {
            point.cost = 100 * row.covered;
            point.bound = 100 * row.covered_bound;
        } else if (loses_sites()) {
            point.cost = -row.saving;
            point.curve += row.unserved > 0 ? (point.curve.empty() ? "" : ", ") +
                                                  readable(row.unserved) + " short"
                                            : "";
            point.bound = NAN;
        }
        // An id is a name, even if it has only digits.
        point.value = variations_[0].loses_sites ? "no " + point.value : point.value;
        points.push_back(std::move(point));
    }
    std::string unit = measure_ == Measure::money ? words_.currency : "";
    unit = measure_ == Measure::distance ? words_.unit : unit;
    unit = counts_coverage_ ? "%" : unit;
    return curve_chart(variations_[0].loses_sites ? "site lost" : variations_[0].name(), points,
                       quantity() + (unit.empty() ? "" : " in " + unit));
}

std::string SweepTable::html() const {
    constexpr std::size_t most_sites = 500;
    const auto [cells, alignment] = cells_and_alignment(true);
    std::string body =
        element("p", problem_ + ": " + input_description_) + svg() + element("h2", "Scenarios");
    if (views_.size() > 0) {
        body += "<small class=\"hint\">Click a row to see its map.</small>\n";
    }
    body += html_table(cells, alignment, [&](std::size_t row) {
        return rows_[row].view < 0
                   ? ""
                   : fmt::format(R"(<span data-view="{}">▸</span>)", rows_[row].view);
    });
    if (views_.size() > 0) {
        body += "<h2 id=\"view-name\"></h2>\n" + views_.markup("");
    }
    if (!sites_.empty() && !loses_sites()) {
        const auto solved =
            std::ranges::count_if(rows_, [](const Row& row) { return !std::isnan(row.groups); });
        std::vector<Index> order = sites_by_use();
        order.resize(std::min(order.size(), most_sites));
        TextRows rows{{"site", "open in"}};
        for (const Index site : order) {
            rows.push_back(
                {sites_[site].name, fmt::format("{} of {}", sites_[site].times_open, solved)});
        }
        body += element("h2", "How often each site opens") +
                element("p", "A site that opens in every scenario is a safe choice.") +
                html_table(rows, "lr", [&](std::size_t row) {
                    return html_bar(sites_[order[row]].times_open / static_cast<double>(solved),
                                    colour_of(0));
                });
    }
    std::vector<std::string> names;
    std::ranges::transform(variations_, std::back_inserter(names), &Variation::name);
    return html_page(words_,
                     loses_sites() ? "What happens if a site is lost"
                                   : "How the " + quantity() + " changes with " + listed(names),
                     body + (views_.size() > 0 ? views_.scripts() : ""));
}

}  // namespace circa::host
