#include "report/page/page_html.hpp"

#include "core/text/strings.hpp"
#include "io/plans/plan.hpp"
#include "io/roads/road_graph.hpp"
#include "report/page/cost_section.hpp"
#include "report/page/figures.hpp"
#include "report/page/html.hpp"
#include "report/page/map_views.hpp"
#include "report/page/reach_section.hpp"
#include "report/picture/history_chart.hpp"
#include "report/picture/palette.hpp"
#include "report/picture/picture_svg.hpp"
#include "report/shapes/plants.hpp"
#include "report/shapes/shape_reporting.hpp"
#include "report/shapes/site_accounts.hpp"
#include "report/text/change.hpp"
#include "report/text/rule_table.hpp"
#include "report/text/summary.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

constexpr std::size_t longest_remark = 2000;

std::string rules_section(const std::string& subject, const Verified& plan) {
    constexpr Index most_listed = 200;
    constexpr std::size_t longest_rule = 200;
    if (plan.broken_rules.empty()) {
        return "";
    }
    std::string items;
    for (Index i = 0; i < std::min(most_listed, plan.broken_rule_count); ++i) {
        items += element("li", shortened(plan.broken_rules[i], longest_rule));
    }
    return fmt::format(
        "<div class=\"broken\">{}<ul>\n{}</ul></div>\n",
        element("p", subject + " breaks " + counted(plan.broken_rule_count, "rule") + ":"), items);
}

std::string opening_section(const Input& input, const Result& result) {
    std::string text = element(
        "p",
        shortened("The aim: " + task_text(input) + ". " + verdict(input, result), longest_remark));
    if (!result.solution) {
        return text;
    }
    text += plain_figures(input, result) + rules_section("This plan", *result.solution);
    if (const std::optional<Change> change = change_of(result); change && result.start) {
        text += element("p", "Compared with today, this plan " + change_text(input, *change) + ".");
        text += rules_section("Today's plan", *result.start->priced);
    }
    return text;
}

/// The markup in its place, and the scripts for the end of the page.
std::pair<std::string, std::string> map_section(const Input& input, const Result& result) {
    // A mail's preview runs no script, so a picture stands in while it is small.
    constexpr Index most_still_points = 2000;
    if (!MapViews::can_be_drawn()) {
        return {picture_svg(input, result), ""};
    }
    MapViews views;
    views.add("Plan", map_data(input, result, {result.solution ? start_of(result) : nullptr}));
    const bool has_today = result.start && result.solution &&
                           views.add("Today", map_data(input, result_of(*result.start),
                                                       {result.solution.get(), true}));
    const std::string choice =
        has_today ? "<div class=\"switch\"><button data-view=\"1\">Today</button><button "
                    "data-view=\"0\">Plan</button></div>\n"
                  : "";
    return {choice + views.markup(input.instance.size() <= most_still_points
                                      ? picture_svg(input, result)
                                      : ""),
            views.scripts()};
}

/// Of each site's capacity where it has one, and else of the largest load or cluster.
std::vector<double> bar_lengths(const Input& input, const Verified& solution) {
    std::vector<double> loads;
    std::ranges::transform(solution.clusters, std::back_inserter(loads), &Cluster::size);
    std::ranges::transform(solution.facilities, std::back_inserter(loads), &OpenFacility::load);
    const double largest = loads.empty() ? 0 : std::ranges::max(loads);
    for (Index rank = 0; rank < size_of(loads); ++rank) {
        const double used =
            input.problem.takes("capacity") ? share_of_capacity(input, solution, rank) : NAN;
        loads[rank] = std::isnan(used) ? loads[rank] / largest : used;
    }
    return loads;
}

std::string groups_section(const Input& input, const Verified& solution) {
    constexpr Index most_records = 1000;
    const RecordList list = reporting_for(input.instance).records(input, solution, most_records);
    const std::vector<double> lengths = bar_lengths(input, solution);
    const auto bar = [&](std::size_t row) {
        const Index rank = list.ranks[row];
        return html_bar(lengths[rank], colour_of(rank), fmt::format(R"( data-group="{}")", rank));
    };
    return element("h2", reporting_for(input.instance).words.heading) +
           "<small class=\"hint\">Click a row to see it on the map.</small>\n" +
           html_table(list.rows, list.alignment, bar) +
           (list.left_out > 0
                ? element("p", fmt::format("And {} more; the JSON result lists them all.",
                                           list.left_out))
                : "");
}

std::string limits_section(const Input& input, const Verified& solution) {
    constexpr Index most_rows = 1000;
    const auto section = [](const char* title, const RecordList& list) {
        return list.ranks.empty() ? ""
                                  : element("h2", title) + html_table(list.rows, list.alignment);
    };
    return section("Plants", plant_table(input.instance.extras().plants, solution, most_rows)) +
           section("Rules", rule_table(solution, most_rows));
}

std::string credit_section(const Input& input) {
    const std::shared_ptr<const StreetMap>& streets = input.source->streets;
    return streets && !streets->credit.empty() ? element("small", "Roads: " + streets->credit) : "";
}

std::string details_section(const Input& input, const Result& result) {
    std::string text = "<details>" + element("summary", "How this was found") + "<dl>\n";
    for (const auto& [name, value] : key_figures(input, result)) {
        text += element("dt", name) + element("dd", shortened(value, longest_remark));
    }
    text += "</dl>\n" + element("p", remarks_on(input, result));
    return text + (result.plan ? "" : history_chart(result)) + "</details>\n";
}

}  // namespace

std::string page_html(const Input& input, const Result& result) {
    const auto [map, scripts] = map_section(input, result);
    std::string body = opening_section(input, result) + map;
    if (result.solution) {
        body += groups_section(input, *result.solution) + cost_section(input, result) +
                reach_section(input, result) + limits_section(input, *result.solution);
    }
    return html_page(input.presentation, headline(input, result),
                     body + details_section(input, result) + credit_section(input) + scripts);
}

}  // namespace circa::host
