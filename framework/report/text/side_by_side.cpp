#include "report/text/side_by_side.hpp"

#include "core/text/strings.hpp"
#include "report/shapes/site_accounts.hpp"
#include "report/shapes/trips.hpp"

namespace circa::host {

std::vector<PairedFigure> cost_figures(const Input& input, const Result& result) {
    const Measure measure = objective_measure(input, result);
    const Verified* today = start_of(result);
    std::vector<PairedFigure> figures;
    for (const auto& [plan, side] : {std::pair(result.solution.get(), &PairedFigure::plan),
                                     std::pair(today, &PairedFigure::today)}) {
        for (const CostPart& part : plan != nullptr && measure == Measure::money
                                        ? std::span(plan->costs)
                                        : std::span<const CostPart>()) {
            if (std::ranges::count(figures, part.name, &PairedFigure::name) == 0) {
                figures.push_back({part.name, measure, 0, today != nullptr ? 0 : NAN});
            }
            (*std::ranges::find(figures, part.name, &PairedFigure::name)).*side = part.total;
        }
    }
    std::erase_if(figures,
                  [](const PairedFigure& part) { return part.plan == 0 && !(part.today > 0); });
    figures.push_back({figures.empty() ? objective_name(input) : "total cost", measure,
                       result.objective, today != nullptr ? today->objective : NAN});
    return figures;
}

std::vector<PairedFigure> service_figures(const Input& input, const Result& result) {
    const ShapeReporting& shape = reporting_for(input.instance);
    std::vector<PairedFigure> figures{
        {lower_case(shape.words.heading), Measure::amount},
        {"demand covered", Measure::share},
        {"mean distance", Measure::distance},
        {"worst distance", Measure::distance},
        {std::string("share ") + shape.words.unserved, Measure::share}};
    for (const auto& [plan, side] : {std::pair(result.solution.get(), &PairedFigure::plan),
                                     std::pair(start_of(result), &PairedFigure::today)}) {
        if (plan != nullptr) {
            const Trips trips(shape.trips(input, *plan));
            const std::optional<double> covered = covered_share(*plan);
            const std::array values{
                static_cast<double>(plan->facilities.size() + plan->clusters.size()),
                covered.value_or(NAN), trips.mean(), trips.worst(),
                covered ? NAN : trips.unserved() / trips.total()};
            for (std::size_t i = 0; i < values.size(); ++i) {
                figures[i].*side = values.at(i);
            }
        }
    }
    std::erase_if(
        figures, [](const PairedFigure& figure) { return !(figure.plan > 0 || figure.today > 0); });
    return figures;
}

}  // namespace circa::host
