#include "set_cover/search.hpp"

#include "search/shared_values.hpp"
#include "set_cover/binary_form.hpp"
#include "set_cover/lagrangian.hpp"
#include "set_cover/program.hpp"

namespace circa::engines {
namespace {

struct CoverSearchTuning {
    /// Up to this many entries the simplex is faster than the volume algorithm.
    static constexpr Threshold most_plain_entries{"plain_cover_entries", 10'000};
    /// Above this many it would not finish one program in minutes.
    static constexpr Threshold most_simplex_entries{"simplex_cover_entries", 3'000'000};
};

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

void CoverSearch::run(const Turn& turn) {
    if (is_branching_) {
        tree_->run(turn);
        raise(tree_->bound());  // The cutoff may have fallen to it.
    } else {
        prepare(turn);
    }
}

void CoverSearch::cut(const Turn& turn) {
    if (cutting_width() > 0) {
        cuts_->worker().run(turn);
        raise(cuts_->bound());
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
        const PricedColumns priced = price_columns(
            model, [this] { return cutoff(); }, [this](double bound) { raise(bound); }, polled);
        const double room = cutoff() - priced.bound;
        if (room <= 0 || bound_ == infinity) {
            raise(infinity);
            return;
        }
        decide_by_prices(reduced_, priced, room);
        reduced_.simplify(polled);
    }
    if (cutoff() <= 0 || model.row_count() == 0) {
        offer({});
        raise(infinity);
    } else if (!polled() && !Tuning::most_simplex_entries.is_passed_by(model.entry_count())) {
        const CutGoal goal{[this] { return cutoff(); },
                           [this](const std::vector<Index>& chosen) { offer(chosen); },
                           [this](double bound) { raise(bound); }};
        tree_ = std::make_unique<BranchAndCut>(std::make_unique<CoverProgram>(model, cutoff()),
                                               model.entry_count(), 0, goal);
        if (suits_cuts(model)) {
            cuts_ = std::make_unique<CutSearch>(
                [this] { return binary_form(reduced_.model, cutoff()); }, 0, goal);
        }
        is_branching_ = true;
    }
}

}  // namespace circa::engines
