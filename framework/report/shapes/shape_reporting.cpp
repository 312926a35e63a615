#include "report/shapes/shape_reporting.hpp"

#include "core/text/strings.hpp"
#include "io/text/json.hpp"

#include <fmt/format.h>

namespace circa::host {

Placement placement_of(const Input& input, const Result& result) {
    const ShapeReporting& shape = reporting_for(input.instance);
    if (result.solution) {
        return shape.placement(input, *result.solution);
    }
    return shape.placement(input,
                           {.assignment = std::vector<Index>(input.instance.size(), outlier)});
}

void add_group_figures(const Verified& solution, RecordList& list) {
    for (const GroupFigure& figure : solution.group_figures) {
        list.rows[0].push_back(figure.name);
        list.alignment += 'r';
        for (std::size_t i = 0; i < list.ranks.size(); ++i) {
            list.rows[i + 1].push_back(grouped(figure.values[list.ranks[i]]));
        }
    }
}

void add_group_figures(const Verified& solution, Index rank, Json& record) {
    for (const GroupFigure& figure : solution.group_figures) {
        const double value = figure.values[rank];
        constexpr double exact_up_to = 0x1p53;
        record[figure.name] = figure.whole && std::abs(value) < exact_up_to
                                  ? Json(static_cast<std::int64_t>(value))
                                  : finite_or_null(value);
    }
}

void add_item_figures(const Result& result, Index item, Json& record) {
    for (const ItemFigure& figure : item_figures(result)) {
        record.emplace(figure.name, finite_or_null(figure.values[item]));
    }
}

double share_of_capacity(const Input& input, const Verified& solution, Index rank) {
    const OpenFacility& site = solution.facilities[rank];
    const std::span<const double> copies = solution.group_figure("copies");
    const double room = input.capacity(site.index) * (copies.empty() ? 1 : copies[rank]);
    if (!(room < infinity)) {
        return NAN;
    }
    return room > 0 ? site.load / room : 0;
}

std::string many(std::int64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", readable(static_cast<double>(count)), noun,
                       count == 1 ? "" : "s");
}

}  // namespace circa::host
