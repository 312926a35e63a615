#include "report/page/cost_section.hpp"

#include "report/page/html.hpp"
#include "report/picture/palette.hpp"
#include "report/shapes/site_accounts.hpp"
#include "report/text/side_by_side.hpp"

namespace circa::host {
namespace {

std::string money(const Input& input, double value) {
    return shown(input.presentation, value, Measure::money);
}

/// The plan's figure, and with a start today's and the change.
void add_amounts(const Input& input, const Result& result, double plan, double today,
                 std::vector<std::string>& row) {
    row.push_back(money(input, plan));
    if (result.start) {
        row.insert(row.end(), {money(input, today),
                               shown_change(input.presentation, plan - today, Measure::money)});
    }
}

void add_amount_titles(const Result& result, std::vector<std::string>& titles) {
    titles.emplace_back(result.start ? "plan" : "cost");
    if (result.start) {
        titles.insert(titles.end(), {"today", "change"});
    }
}

std::string table_of_parts(const Input& input, const Result& result) {
    const std::vector<PairedFigure> parts = cost_figures(input, result);
    TextRows rows{{"part"}};
    add_amount_titles(result, rows[0]);
    for (const PairedFigure& part : parts) {
        add_amounts(input, result, part.plan, part.today, rows.emplace_back(1, part.name));
    }
    const double full = std::fmax(parts.back().plan, parts.back().today);
    return html_table(rows, "lrrr", [&](std::size_t row) {
        return html_bar(parts[row].plan / full, colour_of(0)) +
               (result.start ? html_bar(parts[row].today / full, colour_of(-1)) : "");
    });
}

std::string table_of_sites(const Input& input, const Result& result) {
    constexpr std::size_t most_rows = 1000;
    const SiteAccounts plan(input, result.solution.get());
    const SiteAccounts today(input, start_of(result));
    std::vector<std::size_t> parts;
    TextRows rows{{"site", ""}};
    for (std::size_t part = 0; part < plan.part_names.size(); ++part) {
        if (std::ranges::any_of(plan.sites,
                                [&](const SiteAccount& site) { return site.parts[part] != 0; })) {
            parts.push_back(part);
            rows[0].push_back(plan.part_names[part]);
        }
    }
    add_amount_titles(result, rows[0]);
    for (Index site = 0; site < size_of(plan.sites) && rows.size() <= most_rows; ++site) {
        const SiteAccount& own = plan.sites[site];
        if (own.is_open() || today.sites[site].is_open() || own.cost != 0) {
            rows.push_back({site_name(input, site), result.start || !own.is_open()
                                                        ? site_state(today.sites[site], own)
                                                        : ""});
            std::ranges::transform(parts, std::back_inserter(rows.back()),
                                   [&](std::size_t part) { return money(input, own.parts[part]); });
            add_amounts(input, result, own.cost, today.sites[site].cost, rows.back());
        }
    }
    return parts.empty() ? ""
                         : element("h2", "Cost of each site") +
                               html_table(rows, "ll" + std::string(rows[0].size(), 'r')) +
                               (rows.size() > most_rows
                                    ? element("p", "A workbook or --sites-output has every site.")
                                    : "");
}

}  // namespace

std::string cost_section(const Input& input, const Result& result) {
    if (objective_measure(input, result) != Measure::money || result.solution->costs.empty()) {
        return "";
    }
    return element("h2", "Cost by part") + table_of_parts(input, result) +
           table_of_sites(input, result);
}

}  // namespace circa::host
