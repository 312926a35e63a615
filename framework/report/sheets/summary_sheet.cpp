#include "core/text/strings.hpp"
#include "report/shapes/shape_reporting.hpp"
#include "report/sheets/result_sheets.hpp"
#include "report/text/side_by_side.hpp"
#include "report/text/summary.hpp"

namespace circa::host {

Sheet summary_sheet(const Input& input, const Result& result) {
    constexpr std::size_t longest_fact = 2000;
    std::vector<CellRow> rows;
    if (!input.presentation.title.empty()) {
        rows.push_back({"title", input.presentation.title});
    }
    rows.push_back({"status", status_name(result)});
    const auto add = [&](const std::vector<PairedFigure>& figures) {
        for (const auto& [name, measure, plan, today] : figures) {
            rows.push_back(
                {name, Cell(plan, measure), Cell(today, measure), Cell(plan - today, measure)});
            rows.back().resize(result.start ? 4 : 2);
        }
    };
    if (result.solution) {
        add(cost_figures(input, result));
        if (result.gap()) {
            add({{"lower bound", objective_measure(input, result), result.lower_bound},
                 {"gap", Measure::share,
                  result.status == Status::optimal ? 0 : result.gap().value_or(NAN)}});
        }
        add(service_figures(input, result));
    }
    rows.emplace_back();
    for (const auto& [name, value] : key_figures(input, result)) {
        if (name != "Objective" && name != "Lower bound" && name != "Figures") {
            rows.push_back(
                {lower_case(name == "Status" ? "outcome" : name), shortened(value, longest_fact)});
        }
    }
    std::vector<std::string> titles{"figure", "plan", "today", "change"};
    titles.resize(result.start ? 4 : 2);
    return sheet_of("Summary", titles, std::move(rows));
}

}  // namespace circa::host
