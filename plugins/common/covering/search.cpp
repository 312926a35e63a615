#include "common/covering/search.hpp"

#include "common/covering/branching.hpp"
#include "common/covering/reduction.hpp"
#include "common/threshold.hpp"
#include "common/volume.hpp"

#include <cmath>

namespace circa::common {
namespace {

struct CoverSearchTuning {
    /// Up to this many entries the simplex is faster than the volume algorithm.
    static constexpr Threshold most_plain_entries{"plain_cover_entries", 10'000};
    /// Above this many it would not finish one program in minutes.
    static constexpr Threshold most_simplex_entries{"simplex_cover_entries", 3'000'000};
    static constexpr int volume_steps = 100;  ///< Between two reports of the bound.
    /// The ascent ends when those steps close less than this share of the gap.
    static constexpr double least_progress = 0.004;
    /// Near the root a good split saves the most, so more are tried with the simplex.
    static constexpr int shallow_depth = 8;
    static constexpr Index shallow_trials = 10;
    static constexpr Index deep_trials = 3;
};

/// Depth first, with the program's last basis as the start of the next.
class CoverTree {
public:
    CoverTree(const ReducedCover& reduced, const CoverGoal& goal)
        : reduced_(reduced),
          model_(reduced.model),
          goal_(goal),
          rows_(model_.rows()),
          program_(model_, cutoff(), goal.should_stop) {}

    /// Whether the subtree holds nothing below the cutoff. `elsewhere` bounds all other open nodes.
    bool explore(int depth, double elsewhere) {
        const double bound = program_.solve();
        if (bound >= cutoff()) {
            return true;
        }
        goal_.bound(reduced_.offset + std::min(bound, elsewhere));
        offer_rounding();
        if (bound >= cutoff() || goal_.should_stop()) {
            return bound >= cutoff();
        }
        const std::vector<Index> fixed = fix_by_regret(bound);
        const bool closed = branch(depth, bound, elsewhere);
        set_all(fixed, ColumnState::free);
        return closed;
    }

private:
    struct Split {
        std::vector<Index> columns{};
        double without = 0;  ///< The bound with none of them.
        double with = 0;
    };

    double cutoff() const { return goal_.cutoff() - reduced_.offset; }

    void set_all(std::span<const Index> columns, ColumnState state) {
        std::ranges::for_each(columns, [&](Index column) { program_.set_state(column, state); });
    }

    void offer(const std::vector<Index>& chosen) {
        if (const double cost = model_.cost_of(chosen); cost < cutoff()) {
            goal_.found(reduced_.in_first_model(chosen), reduced_.offset + cost);
        }
    }

    void offer_rounding() {
        std::vector<Index> chosen;
        for (Index column = 0; column < model_.column_count(); ++column) {
            const ColumnState state = program_.state(column);
            if (state == ColumnState::in ||
                (state == ColumnState::free && program_.values()[column] > 0.5)) {
                chosen.push_back(column);
            }
        }
        offer(chosen);
    }

    std::vector<Index> fix_by_regret(double bound) {
        const CoverRelaxation& relaxation = program_.relaxation();
        const double room = cutoff() - bound;
        std::vector<Index> fixed;
        for (Index column = 0; column < model_.column_count(); ++column) {
            if (program_.state(column) == ColumnState::free && relaxation.regret(column) >= room) {
                program_.set_state(
                    column, relaxation.is_chosen(column) ? ColumnState::in : ColumnState::out);
                fixed.push_back(column);
            }
        }
        return fixed;
    }

    /// Calls `work` in one child of the split, and comes back to this node.
    template <class Work>
    auto in_child(const std::vector<Index>& columns, bool with, const LinearProgram::Basis& basis,
                  const Work& work) {
        const bool as_group = with && columns.size() > 1;
        as_group ? program_.push_group(columns)
                 : set_all(columns, with ? ColumnState::in : ColumnState::out);
        const auto outcome = work();
        as_group ? program_.pop_group() : set_all(columns, ColumnState::free);
        program_.set_basis(basis);
        return outcome;
    }

    /// Strong branching: the split whose children both rise the most.
    Split best_split(const IndexSets& sets, double bound, const LinearProgram::Basis& basis) {
        const auto worth = [&](const Split& split) {
            constexpr double no_rise = 1e-4;  // Of the gap, so that the other child still counts.
            const auto rise = [&](double child) {
                return std::clamp((child - bound) / (cutoff() - bound), no_rise, 1.0);
            };
            return rise(split.with) * rise(split.without);
        };
        Split best{sets[0], bound, bound};
        for (std::size_t i = 0;
             i < sets.size() && sets.size() > 1 && bound < cutoff() && !goal_.should_stop(); ++i) {
            const auto solve = [&] { return std::max(bound, program_.solve()); };
            const Split split{sets[i], in_child(sets[i], false, basis, solve),
                              in_child(sets[i], true, basis, solve)};
            if (std::max(split.with, split.without) >= cutoff()) {
                return split;
            }
            best = worth(split) > worth(best) ? split : best;
        }
        return best;
    }

    bool branch(int depth, double bound, double elsewhere) {
        using Tuning = CoverSearchTuning;
        const IndexSets sets = branching_sets(
            model_, rows_, program_,
            depth < Tuning::shallow_depth ? Tuning::shallow_trials : Tuning::deep_trials);
        if (sets.empty()) {  // Every column is decided.
            offer_rounding();
            return true;
        }
        const LinearProgram::Basis basis = program_.basis();
        const Split split = best_split(sets, bound, basis);
        const auto close = [&](bool with, double other) {
            return (with ? split.with : split.without) >= cutoff() ||
                   in_child(split.columns, with, basis,
                            [&] { return explore(depth + 1, std::min(elsewhere, other)); });
        };
        const bool with_first = split.with <= split.without;
        return close(with_first, std::max(split.with, split.without)) &&
               close(!with_first, infinity);
    }

    const ReducedCover& reduced_;
    const CoverModel& model_;
    const CoverGoal& goal_;
    IndexSets rows_;
    CoverProgram program_;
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

/// Raises the Lagrangian bound, and decides the columns that it can. Returns whether it reached the
/// cutoff.
bool climb_and_fix(ReducedCover& reduced, const CoverGoal& goal) {
    using Tuning = CoverSearchTuning;
    const CoverModel& model = reduced.model;
    const auto cutoff = [&] { return goal.cutoff() - reduced.offset; };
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
    for (int slow_rounds = 0;
         slow_rounds < 3 && volume.bound() < cutoff() && !goal.should_stop();) {
        const double before = volume.bound();
        volume.ascend(Tuning::volume_steps, cutoff(), goal.should_stop);
        goal.bound(reduced.offset + volume.bound());
        slow_rounds = volume.bound() - before < Tuning::least_progress * (cutoff() - before)
                          ? slow_rounds + 1
                          : 0;
    }
    const double room = cutoff() - relaxation.evaluate(volume.prices());
    std::array<std::vector<Index>, 2> out_and_in;
    for (Index column = 0; column < model.column_count() && room > 0; ++column) {
        if (relaxation.regret(column) >= room) {
            out_and_in.at(relaxation.is_chosen(column) ? 1 : 0).push_back(column);
        }
    }
    reduced.decide(out_and_in[1], out_and_in[0]);
    return room <= 0;
}

}  // namespace

bool search_covers(CoverModel model, const CoverGoal& goal) {
    ReducedCover reduced(std::move(model));
    reduced.simplify(goal.should_stop);
    if (reduced.offset < goal.cutoff() &&
        CoverSearchTuning::most_plain_entries.is_passed_by(reduced.model.entry_count())) {
        if (climb_and_fix(reduced, goal)) {
            return true;
        }
        reduced.simplify(goal.should_stop);
    }
    if (reduced.offset >= goal.cutoff()) {
        return true;
    }
    if (reduced.model.row_count() == 0) {
        goal.found(reduced.forced, reduced.offset);
        return true;
    }
    return !goal.should_stop() &&
           !CoverSearchTuning::most_simplex_entries.is_passed_by(reduced.model.entry_count()) &&
           CoverTree(reduced, goal).explore(0, infinity);
}

}  // namespace circa::common
