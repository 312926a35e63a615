#include "set_cover/search.hpp"

#include "linear/volume.hpp"
#include "search/shared_values.hpp"
#include "set_cover/program.hpp"

namespace circa::engines {
namespace {

struct CoverSearchTuning {
    /// Up to this many entries the simplex is faster than the volume algorithm.
    static constexpr Threshold most_plain_entries{"plain_cover_entries", 10'000};
    /// Above this many it would not finish one program in minutes.
    static constexpr Threshold most_simplex_entries{"simplex_cover_entries", 3'000'000};
    static constexpr int volume_steps = 100;  ///< Between two reports of the bound.
    /// The ascent ends when those steps close less than this share of the gap.
    static constexpr double least_progress = 0.004;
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

/// `bound` is that of the reduced model. One that reaches its cutoff is a proof, whatever the
/// rounding of the sum with the offset.
void CoverSearch::raise(double bound) {
    const double whole = bound >= cutoff() ? infinity : reduced_.offset + bound;
    raise_to(bound_, whole);
    goal_.bound(whole);
}

void CoverSearch::offer(const std::vector<Index>& chosen) const {
    if (reduced_.model.cost_of(chosen) < cutoff()) {
        goal_.found(reduced_.in_first_model(chosen));
    }
}

/// Raises the Lagrangian bound, and decides the columns that it can.
void CoverSearch::climb_and_fix(const ShouldStop& should_stop) {
    using Tuning = CoverSearchTuning;
    const CoverModel& model = reduced_.model;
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
    for (int slow_rounds = 0; slow_rounds < 3 && volume.bound() < cutoff() && !should_stop();) {
        const double before = volume.bound();
        volume.ascend(Tuning::volume_steps, cutoff(), should_stop);
        raise(volume.bound());
        slow_rounds = volume.bound() - before < Tuning::least_progress * (cutoff() - before)
                          ? slow_rounds + 1
                          : 0;
    }
    const double bound = relaxation.evaluate(volume.prices());
    const double room = cutoff() - bound;
    raise(bound);
    std::array<std::vector<Index>, 2> out_and_in;
    for (Index column = 0; column < model.column_count() && room > 0; ++column) {
        if (const double reduced = relaxation.reduced_cost(column); std::abs(reduced) >= room) {
            out_and_in.at(reduced < 0 ? 1 : 0).push_back(column);
        }
    }
    reduced_.decide(out_and_in[1], out_and_in[0]);
}

void CoverSearch::run(const Turn& turn) {
    if (is_branching_) {
        tree_->run(turn);
        raise(tree_->bound());  // The cutoff may have fallen to it.
    } else {
        prepare(turn);
    }
}

void CoverSearch::prepare(const Turn& turn) {
    using Tuning = CoverSearchTuning;
    if (has_started_.exchange(true)) {
        return;  // A turn that was handed out for an earlier search has come here.
    }
    const ShouldStop polled = turn.polled();
    const CoverModel& model = reduced_.model;
    reduced_.simplify(polled);
    if (cutoff() > 0 && Tuning::most_plain_entries.is_passed_by(model.entry_count())) {
        climb_and_fix(polled);
        if (bound_ == infinity) {
            return;
        }
        reduced_.simplify(polled);
    }
    if (cutoff() <= 0 || model.row_count() == 0) {
        offer({});
        raise(infinity);
    } else if (!polled() && !Tuning::most_simplex_entries.is_passed_by(model.entry_count())) {
        tree_ = std::make_unique<BranchAndCut>(
            std::make_unique<CoverProgram>(model, cutoff()), model.entry_count(), 0,
            CutGoal{[this] { return cutoff(); },
                    [this](const std::vector<Index>& chosen) { offer(chosen); },
                    [this](double bound) { raise(bound); }});
        is_branching_ = true;
    }
}

}  // namespace circa::engines
