#include "report/sweep_table.hpp"

#include "core/text/strings.hpp"
#include "io/text/escape.hpp"
#include "report/page/html.hpp"
#include "report/picture/curve_chart.hpp"
#include "report/result_json.hpp"
#include "report/shapes/shape_reporting.hpp"
#include "report/text/summary.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

void drop_empty_columns(TextRows& rows) {
    for (Index column = size_of(rows[0]) - 1; column >= 0 && rows.size() > 1; --column) {
        if (std::all_of(rows.begin() + 1, rows.end(),
                        [&](const auto& row) { return row[column].empty(); })) {
            std::ranges::for_each(rows, [&](auto& row) { row.erase(row.begin() + column); });
        }
    }
}

std::string alignment_of(const TextRows& rows) {
    std::string alignment;
    for (const std::string& title : rows[0]) {
        alignment += title == "status" || title == "reason" ? 'l' : 'r';
    }
    return alignment;
}

}  // namespace

Json SweepTable::scenario_json(const Scenario& scenario) const {
    Json values = Json::object();
    for (std::size_t i = 0; i < variations_.size(); ++i) {
        const std::string& text = scenario.values[i];
        const double number = parse_real(text).value_or(NAN);
        values[variations_[i].option] = std::isfinite(number) ? Json(number) : Json(text);
        if (const std::optional<std::int64_t> whole = parse_integer(text)) {
            values[variations_[i].option] = *whole;
        }
    }
    return values;
}

void SweepTable::add(const Scenario& scenario, const Input& input, const Result& result) {
    Json fields = result_fields(input, result);
    fields["scenario"] = scenario_json(scenario);
    const auto service = [&](const char* name) {
        const Json value = fields.contains("service") ? fields["service"] : Json();
        return value.is_object() && value[name].is_number() ? value[name].get<double>() : NAN;
    };
    Row row{.values = scenario.values,
            .status = status_name(result),
            .progress = {result.seconds, result.objective, result.lower_bound},
            .mean_distance = service("mean_distance"),
            .max_distance = service("max_distance"),
            .reason = result.reason,
            .result = json_text(fields)};
    if (result.solution) {
        row.groups = size_of(result.solution->clusters) + size_of(result.solution->facilities);
    }
    rows_.push_back(std::move(row));
    groups_name_ = reporting_for(input.instance).words.groups;
    input_description_ = input.description;
}

void SweepTable::add_refusal(const Scenario& scenario, const std::string& reason) {
    const Json fields{{"problem", problem_},
                      {"status", "refused"},
                      {"reason", reason},
                      {"objective", nullptr},
                      {"lower_bound", nullptr},
                      {"gap", nullptr},
                      {"scenario", scenario_json(scenario)}};
    rows_.push_back({.values = scenario.values,
                     .status = "refused",
                     .reason = reason,
                     .result = json_text(fields)});
}

TextRows SweepTable::cells(bool exact) const {
    const auto number = [&](double value) {
        if (!std::isfinite(value)) {
            return std::string();
        }
        return exact ? fmt::format("{}", value) : fmt::format("{:.7g}", value);
    };
    TextRows rows(1);
    std::ranges::transform(variations_, std::back_inserter(rows[0]), &Variation::option);
    for (std::string title : {"status", "objective", "lower_bound", "gap", groups_name_.c_str(),
                              "mean_distance", "max_distance", "seconds", "reason"}) {
        std::ranges::replace(title, '_', exact ? '_' : ' ');
        rows[0].push_back(title);
    }
    for (const Row& row : rows_) {
        const std::optional<double> gap = row.progress.gap();
        rows.push_back(row.values);
        rows.back().insert(
            rows.back().end(),
            {row.status, number(row.progress.objective), number(row.progress.lower_bound),
             gap && !exact ? gap_text(*gap) : number(gap.value_or(NAN)), number(row.groups),
             number(row.mean_distance), number(row.max_distance),
             fmt::format("{:.2f}", row.progress.seconds), row.reason});
    }
    if (!exact) {
        drop_empty_columns(rows);
    }
    return rows;
}

std::string SweepTable::text() const {
    const TextRows rows = cells(false);
    return aligned(rows, alignment_of(rows));
}

std::string SweepTable::csv() const {
    std::string text;
    for (const std::vector<std::string>& row : cells(true)) {
        text += csv_line(row);
    }
    return text;
}

std::string SweepTable::json() const {
    std::string text = "[";
    for (const Row& row : rows_) {
        text += (text.size() > 1 ? ",\n" : "\n") + row.result.substr(0, row.result.size() - 1);
    }
    return text + "\n]\n";
}

/// The first variation runs across. Each combination of the others is a curve.
std::string SweepTable::svg() const {
    std::vector<CurvePoint> points;
    for (const Row& row : rows_) {
        std::vector<std::string> others;
        for (std::size_t i = 1; i < variations_.size(); ++i) {
            others.push_back(variations_[i].option + " " + row.values[i]);
        }
        points.push_back(
            {listed(others), row.values[0], row.progress.objective, row.progress.lower_bound});
    }
    return curve_chart(variations_[0].option, points);
}

std::string SweepTable::html() const {
    std::vector<std::string> names;
    std::ranges::transform(variations_, std::back_inserter(names), &Variation::option);
    const TextRows rows = cells(false);
    return html_page("How the cost changes with " + listed(names),
                     element("p", problem_ + ": " + input_description_) + svg() +
                         element("p",
                                 "No plan costs less than the dashed line. Where it is hidden, "
                                 "the plan is proved to be the best.") +
                         html_table(rows, alignment_of(rows)));
}

}  // namespace circa::host
