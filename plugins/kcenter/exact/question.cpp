#include "kcenter/exact/question.hpp"

namespace circa::kcenter {
namespace {

engines::ReducedCover simplified(const engines::CoverModel& model,
                                 const engines::ShouldStop& should_stop) {
    engines::ReducedCover reduced(model);
    reduced.simplify(should_stop);
    return reduced;
}

/// Any bound above the number of places is a proof.
double too_many(Index places) {
    return places + 1e-6;
}

}  // namespace

CoverQuestion::CoverQuestion(const engines::CoverModel& model, Index places, double most_work,
                             const engines::ShouldStop& should_stop)
    : reduced_(simplified(model, should_stop)),
      places_(reduced_.offset < infinity ? places - size_of(reduced_.forced) : -1),
      most_work_(most_work),
      program_(reduced_.model, {.cutoff = [this] { return too_many(places_); },
                                .found =
                                    [this](const std::vector<Index>& columns) {
                                        cover_.set(std::make_shared<std::vector<Index>>(columns));
                                    }}),
      propagation_(PlaceSearch::of(reduced_.model, places_)) {}

int CoverQuestion::width(Prover prover) const {
    if (is_closed_) {
        return 0;
    }
    if (prover == Prover::propagation) {
        return propagation_ ? propagation_->width() : 0;
    }
    if (prover == Prover::cuts) {
        return work_ > engines::CoverSearch::work_before_cuts
                   ? std::max(program_.cutting_width(), cutting_turns_.load())
                   : 0;
    }
    return std::max(program_.width(), program_turns_.load());
}

bool CoverQuestion::run(Prover prover, const engines::Turn& turn) {
    if (is_closed_) {
        return false;
    }
    engines::Turn own = turn;
    own.should_stop = [&] {
        return is_closed_ || work_ + turn.clock.elapsed() > most_work_ || cover_.get() ||
               turn.should_stop();
    };
    if (prover == Prover::linear_program) {
        ++program_turns_;
        program_.run(own);
    } else if (prover == Prover::cuts) {
        ++cutting_turns_;
        program_.cut(own);
    } else if (propagation_) {
        propagation_->run(own);
    }
    const bool is_answered = verdict().is_known();
    const bool closes = is_answered || (work_ += turn.clock.elapsed()) > most_work_;
    const bool is_first = closes && !is_closed_.exchange(true);
    program_turns_ -= prover == Prover::linear_program ? 1 : 0;
    cutting_turns_ -= prover == Prover::cuts ? 1 : 0;
    return is_first && is_answered;
}

CoverVerdict CoverQuestion::verdict() const {
    CoverVerdict verdict = propagation_ ? propagation_->verdict() : CoverVerdict();
    if (const std::shared_ptr<std::vector<Index>> cover = cover_.get()) {
        verdict.columns = *cover;
    }
    if (verdict.columns) {
        return {.columns = reduced_.in_first_model(*verdict.columns)};
    }
    // The program finds a cover before it closes the node that holds it.
    const bool is_refuted = program_.bound() >= too_many(places_) && !cover_.get();
    return {.refuted = verdict.refuted || is_refuted};
}

}  // namespace circa::kcenter
