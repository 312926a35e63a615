#include "report/page/page_html.hpp"

#include "core/text/strings.hpp"
#include "io/roads/road_graph.hpp"
#include "report/page/assets.hpp"
#include "report/page/figures.hpp"
#include "report/page/html.hpp"
#include "report/page/map_data.hpp"
#include "report/picture/history_chart.hpp"
#include "report/picture/palette.hpp"
#include "report/picture/picture_svg.hpp"
#include "report/shapes/plants.hpp"
#include "report/shapes/shape_reporting.hpp"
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

std::string opening_section(const Input& input, const Result& result, const Placement& placement) {
    std::string text = element(
        "p", shortened("The aim: " + task_text(input) + ". " + verdict(result), longest_remark));
    if (!result.solution) {
        return text;
    }
    text += plain_figures(input, result, placement) + rules_section("This plan", *result.solution);
    if (const std::optional<Change> change = change_of(result); change && result.start) {
        text +=
            element("p", "Compared with the start, this plan " + change_text(input, *change) + ".");
        text += rules_section("The start", *result.start->priced);
    }
    return text;
}

/// The markup in its place, and the scripts for the end of the page.
std::pair<std::string, std::string> map_section(const Input& input, const Result& result,
                                                const Placement& placement) {
    // A mail's preview runs no script, so a picture stands in while it is small.
    constexpr Index most_still_points = 2000;
    if (assets::leaflet_js.empty()) {
        return {picture_svg(input, result), ""};
    }
    const MapData data = map_data(input, result, placement);
    std::string text = fmt::format(
        "<style>{}</style>\n<div id=\"still\">{}</div>\n<div id=\"map\" hidden></div>\n"
        "<div id=\"legend\" class=\"legend\"></div>\n<p id=\"members\"></p>\n",
        assets::leaflet_css,
        input.instance.size() <= most_still_points ? picture_svg(input, result)
                                                   : element("p", "The map needs JavaScript."));
    for (const std::string& remark : data.remarks) {
        text += element("p", remark);
    }
    return {text,
            fmt::format(
                "<script id=\"data\" type=\"application/json\">{}</script>\n"
                "<script>// Leaflet, (c) Vladimir Agafonkin and CloudMade, BSD-2-Clause licence\n"
                "{}\n</script>\n<script>{}</script>\n",
                data.json, assets::leaflet_js, assets::map_js)};
}

/// Of each site's capacity where it has one, and else of the largest load or cluster.
std::vector<double> bar_lengths(const Input& input, const Verified& solution) {
    std::vector<double> loads;
    std::ranges::transform(solution.clusters, std::back_inserter(loads), &Cluster::size);
    std::ranges::transform(solution.facilities, std::back_inserter(loads), &OpenFacility::load);
    const double largest = loads.empty() ? 0 : std::ranges::max(loads);
    const std::span<const double> copies = solution.group_figure("copies");
    for (std::size_t rank = 0; rank < loads.size(); ++rank) {
        const double capacity = input.problem.takes("capacity")
                                    ? input.capacity(solution.facilities[rank].index)
                                    : infinity;
        const double full =
            capacity < infinity ? capacity * (copies.empty() ? 1 : copies[rank]) : largest;
        loads[rank] = full > 0 ? std::min(1.0, loads[rank] / full) : 0;
    }
    return loads;
}

std::string groups_section(const Input& input, const Verified& solution) {
    constexpr Index most_records = 1000;
    const RecordList list = reporting_for(input.instance).records(input, solution, most_records);
    const std::vector<double> lengths = bar_lengths(input, solution);
    const auto bar = [&](std::size_t row) {
        const Index rank = list.ranks[row];
        return fmt::format(
            R"(<span class="bar" data-group="{}"><i style="width:{:.0f}%;background:{}"></i></span>)",
            rank, 100 * lengths[rank], colour_of(rank));
    };
    return element("h2", reporting_for(input.instance).words.heading) +
           element("small", "Click a row to see it on the map.") +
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
    return streets && !streets->credit.empty() ? element("p", "Roads: " + streets->credit) : "";
}

std::string details_section(const Input& input, const Result& result) {
    std::string text = element("h2", "How this was found") + "<dl>\n";
    for (const auto& [name, value] : key_figures(input, result)) {
        text += element("dt", name) + element("dd", shortened(value, longest_remark));
    }
    text += "</dl>\n" + element("p", remarks_on(input, result));
    return result.plan ? text : text + history_chart(result);
}

}  // namespace

std::string page_html(const Input& input, const Result& result) {
    const Placement placement = placement_of(input, result);
    const auto [map, scripts] = map_section(input, result, placement);
    return html_page(headline(input, result),
                     opening_section(input, result, placement) + map +
                         (result.solution ? groups_section(input, *result.solution) +
                                                limits_section(input, *result.solution)
                                          : "") +
                         details_section(input, result) + credit_section(input) + scripts);
}

}  // namespace circa::host
