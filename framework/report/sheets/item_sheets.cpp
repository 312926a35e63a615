#include "io/tables/table.hpp"
#include "report/shapes/shape_reporting.hpp"
#include "report/sheets/result_sheets.hpp"

namespace circa::host {

Sheet item_sheet(std::string name, const Input& input, const Result& result, RowsFor use) {
    const Table* table = input.source->rows.get();
    const OwnColumns own(table, use != RowsFor::csv, use != RowsFor::csv);
    const ShapeReporting& shape = reporting_for(input.instance);
    const bool by_share = use != RowsFor::items && input.problem.has(CIRCA_PROBLEM_SPLITS_DEMAND);
    Sheet sheet{std::move(name), table != nullptr ? own.titles() : std::vector<std::string>{"id"}};
    for (const ItemFigure& figure : item_figures(result)) {
        sheet.add_title(figure.name);
    }
    // The shape's columns come last, since a reader knows circa's own output by them.
    for (const std::string& title : shape.added_titles(input, by_share)) {
        sheet.add_title(title);
    }
    sheet.rows = [&input, &result, &shape, own, by_share](const AddRow& add) {
        shape.add_rows(input, result, by_share, [&](Index item, const CellRow& added) {
            CellRow cells =
                own.titles().empty() ? CellRow{input.instance.id(item)} : own.cells(item);
            for (const ItemFigure& figure : item_figures(result)) {
                cells.emplace_back(figure.values[item], Measure::amount);
            }
            cells.insert(cells.end(), added.begin(), added.end());
            add(cells);
        });
    };
    return sheet;
}

std::vector<Sheet> sheets_of_points(const Input& input, const Result& result) {
    const Verified none;
    const Verified& solution = result.solution ? *result.solution : none;
    const Placement placement = placement_of(input, result);
    std::vector<std::string> titles{"cluster", "center", "size"};
    std::ranges::transform(solution.group_figures, std::back_inserter(titles), &GroupFigure::name);
    std::vector<CellRow> rows;
    for (Index label = 0; label < size_of(solution.clusters); ++label) {
        rows.push_back({Cell(label, Measure::given), placement.centers[label].id,
                        Cell(solution.clusters[label].size, Measure::amount)});
        for (const GroupFigure& figure : solution.group_figures) {
            rows.back().emplace_back(figure.values[label], Measure::amount);
        }
    }
    return {sheet_of("Clusters", titles, std::move(rows)),
            item_sheet("Points", input, result, RowsFor::items)};
}

}  // namespace circa::host
