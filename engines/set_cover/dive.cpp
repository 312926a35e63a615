#include "set_cover/dive.hpp"

#include "linear/volume.hpp"
#include "set_cover/relaxation.hpp"

namespace circa::engines {
namespace {

struct CoverDiveTuning {
    static constexpr int steps = 60;
    static constexpr double step_size = 0.1;
    static constexpr int patience = 6;
    static constexpr double noise =
        0.6;  ///< Shares shrink by up to this factor, so that dives differ.
    static constexpr double pace =
        0.06;  ///< Of the columns still to come, each round takes this share.
};

/// A column that was taken early may have become useless. The dearest go first.
std::vector<Index> without_spare_columns(const CoverModel& model, std::vector<Index> taken,
                                         std::vector<Index> covers) {
    std::ranges::stable_sort(taken, std::greater(),
                             [&](Index column) { return model.cost[column]; });
    std::vector<Index> kept;
    for (const Index column : taken) {
        if (std::ranges::all_of(model.columns[column],
                                [&](Index row) { return covers[row] > 1; })) {
            std::ranges::for_each(model.columns[column], [&](Index row) { --covers[row]; });
        } else {
            kept.push_back(column);
        }
    }
    return kept;
}

}  // namespace

std::optional<std::vector<Index>> dive_for_cover(const CoverModel& model,
                                                 std::vector<double> prices,
                                                 std::vector<Index> taken, double limit,
                                                 Random& random, const ShouldStop& should_stop) {
    using Tuning = CoverDiveTuning;
    CoverRelaxation relaxation(model);
    std::vector<ColumnState>& states = relaxation.restriction.states;
    std::vector<double> caps(model.row_count(), infinity);
    std::vector<Index> covers(model.row_count());
    const auto take = [&](Index column) {
        states[column] = ColumnState::in;
        for (const Index row : model.columns[column]) {
            caps[row] = prices[row] = 0;
            ++covers[row];
        }
    };
    const auto is_useful = [&](Index column) {
        return std::ranges::any_of(model.columns[column],
                                   [&](Index row) { return covers[row] == 0; });
    };
    std::ranges::for_each(taken, take);
    while (model.cost_of(taken) == infinity) {
        Volume volume(
            [&](std::span<const double> trial, std::span<double> subgradient,
                std::vector<Index>& chosen) {
                const double bound = relaxation.evaluate(trial);
                relaxation.subgradient(subgradient);
                std::ranges::transform(
                    subgradient, covers, subgradient.begin(),
                    [](double lack, Index count) { return count > 0 ? 0 : lack; });
                chosen = relaxation.chosen();
                return bound;
            },
            model.column_count(), caps, {prices, {}, Tuning::step_size, Tuning::patience});
        volume.ascend(Tuning::steps, limit, should_stop);
        prices = volume.prices();
        const double room = limit - relaxation.evaluate(prices);
        std::vector<std::pair<double, Index>> ranked;
        double to_come = 0;
        for (Index column = 0; column < model.column_count(); ++column) {
            if (states[column] == ColumnState::free &&
                (relaxation.reduced_cost(column) >= room || !is_useful(column))) {
                states[column] = ColumnState::out;
            } else if (states[column] == ColumnState::free) {
                to_come += volume.share(column);
                ranked.emplace_back(volume.share(column) * random.uniform(Tuning::noise, 1),
                                    column);
            }
        }
        if (room <= 0 || ranked.empty() || should_stop()) {
            return std::nullopt;
        }
        const Index count =
            std::min(size_of(ranked), 1 + static_cast<Index>(Tuning::pace * to_come));
        std::ranges::partial_sort(ranked, ranked.begin() + count, std::greater());
        for (const auto& [share, column] : std::span(ranked).first(count)) {
            if (is_useful(column)) {
                take(taken.emplace_back(column));
            }
        }
    }
    return without_spare_columns(model, std::move(taken), std::move(covers));
}

}  // namespace circa::engines
