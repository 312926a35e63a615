#include "set_cover/lagrangian.hpp"

#include "linear/volume.hpp"
#include "set_cover/relaxation.hpp"

#include <circa/metric_source.hpp>

namespace circa::engines {
namespace {

struct LagrangianTuning {
    static constexpr int volume_steps = 100;  ///< Between two reports of the bound.
    /// The ascent ends when those steps close less than this share of the gap.
    static constexpr double least_progress = 0.004;
    static constexpr Index core_per_row = 5;  ///< As in Caprara, Fischetti and Toth 1999.
};

/// Each row pays its share of its cheapest column.
std::vector<double> first_cover_prices(const CoverModel& model) {
    std::vector<double> prices(model.row_count(), infinity);
    for (Index column = 0; column < model.column_count(); ++column) {
        for (const Index row : model.columns[column]) {
            prices[row] =
                std::min(prices[row], model.cost[column] / size_of(model.columns[column]));
        }
    }
    return prices;
}

}  // namespace

PricedColumns price_columns(const CoverModel& model, const std::function<double()>& cutoff,
                            const std::function<void(double)>& report,
                            const ShouldStop& should_stop) {
    using Tuning = LagrangianTuning;
    CoverRelaxation relaxation(model);
    const std::vector<double> caps(model.row_count(), infinity);
    Volume volume(
        [&](std::span<const double> prices, std::span<double> subgradient,
            std::vector<Index>& /*chosen*/) {
            const double bound = relaxation.evaluate(prices);
            relaxation.subgradient(subgradient);
            return bound;
        },
        0, caps, {first_cover_prices(model)});
    report(volume.bound());
    for (int slow_rounds = 0; slow_rounds < 3 && volume.bound() < cutoff() && !should_stop();) {
        const double before = volume.bound();
        volume.ascend(Tuning::volume_steps, cutoff(), should_stop);
        report(volume.bound());
        slow_rounds = volume.bound() - before < Tuning::least_progress * (cutoff() - before)
                          ? slow_rounds + 1
                          : 0;
    }
    PricedColumns priced{relaxation.evaluate(volume.prices()), {}, volume.prices()};
    for (Index column = 0; column < model.column_count(); ++column) {
        priced.reduced.push_back(relaxation.reduced_cost(column));
    }
    return priced;
}

void decide_by_prices(ReducedCover& reduced, const PricedColumns& priced, double room) {
    std::vector<Index> in;
    std::vector<Index> out;
    for (Index column = 0; column < size_of(priced.reduced); ++column) {
        if (std::abs(priced.reduced[column]) >= room) {
            (priced.reduced[column] < 0 ? in : out).push_back(column);
        }
    }
    reduced.decide(in, out);
}

std::vector<Index> columns_outside_core(const CoverModel& model, const PricedColumns& priced) {
    constexpr Index per_row = LagrangianTuning::core_per_row;
    std::vector<Index> order = MetricSource::first_points(model.column_count());
    std::ranges::stable_sort(order, {}, [&](Index column) { return priced.reduced[column]; });
    std::vector<Index> held(model.row_count());
    std::vector<Index> outside;
    for (std::int64_t rank = 0; const Index column : order) {
        const std::vector<Index>& rows = model.columns[column];
        if (rank++ < std::int64_t{per_row} * model.row_count() ||
            std::ranges::any_of(rows, [&](Index row) { return held[row] < per_row; })) {
            std::ranges::for_each(rows, [&](Index row) { ++held[row]; });
        } else {
            outside.push_back(column);
        }
    }
    return outside;
}

}  // namespace circa::engines
