#include "kcenter/exact/bisection.hpp"

namespace circa::kcenter {
namespace {

struct BisectionTuning {
    /// The first limit on one radius, for each two threads. It is multiplied when no radius that is
    /// left fits in it.
    static constexpr double first_patience = 5e8;
    static constexpr double patience_growth = 3;
    /// The provers get at least this many times the work of making the question. On a large model,
    /// every radius would otherwise seem too hard.
    static constexpr double patience_per_posing = 5;
    /// Radii closer than this part are about as hard to refute.
    static constexpr double alike = 2e-3;
    /// Within this gap, the best radius is likely the optimum, and a direct proof is tried.
    static constexpr double small_gap = 0.02;
};

}  // namespace

engines::Worker Bisection::worker() {
    return {.run = [this](const engines::Turn& turn) { run(turn); },
            .width =
                [this] {
                    const std::shared_ptr<CoverQuestion> question = question_.get();
                    return !question || question->is_over() || is_moot() ? 1 : 0;
                },
            .progress = [this] { return task_.bound(); }};
}

/// An answer moves no bound by itself. It counts as closing the part of the gap that its question
/// had of all work so far.
engines::Worker Bisection::prover(Prover which) {
    std::atomic<double>& credit = credit_.at(static_cast<std::size_t>(which));
    return {.run =
                [this, which, &credit](const engines::Turn& turn) {
                    const std::shared_ptr<CoverQuestion> question = question_.get();
                    if (question && question->run(which, turn) && task_.best.cost() < infinity) {
                        credit += gap() * question->work() / (turn.search_work + 1);
                    }
                },
            .width =
                [this, which] {
                    const std::shared_ptr<CoverQuestion> question = question_.get();
                    return question ? question->width(which) : 0;
                },
            .progress = [&credit] { return credit.load(); }};
}

void Bisection::choose_radius() {
    using Tuning = BisectionTuning;
    const double bound = task_.bound();
    const double best = task_.best.cost();
    patience_ = std::max(patience_, Tuning::first_patience * engines::half_of_threads());
    if (too_hard_ < best && too_hard_ - bound <= Tuning::alike * too_hard_) {
        patience_ *= Tuning::patience_growth;
        too_hard_ = infinity;
    }
    // A lesser radius would be no easier, and its proof would not end the search.
    const bool is_last = best == infinity || best - bound <= Tuning::alike * best;
    const bool at_best = is_last || (goes_for_proof_ && too_hard_ >= best);
    radius_ = std::min(just_below(best),
                       at_best ? any_radius : bound + (std::min(best, too_hard_) - bound) / 2);
    work_left_ = is_last ? infinity : patience_;
    has_radius_ = true;
}

void Bisection::conclude(RadiusTest::Answer answer) {
    const bool is_too_small = answer == RadiusTest::Answer::too_small;
    if (is_too_small && radius_ == any_radius) {
        is_infeasible_ = true;
    } else if (is_too_small) {
        task_.raise_bound(test_.proved_bound());
    } else if (!is_moot()) {
        too_hard_ = radius_;
    }
    goes_for_proof_ = is_too_small && gap() <= BisectionTuning::small_gap * task_.best.cost();
    has_radius_ = false;
    task_.best.submit_if_due();
}

void Bisection::run(const engines::Turn& turn) {
    if (const std::shared_ptr<CoverQuestion> question = question_.get()) {
        question->give_up();
        question_.set(nullptr);
        work_left_ -= question->work();
        const CoverVerdict verdict = question->verdict();
        if (!verdict.is_known()) {
            conclude(RadiusTest::Answer::unknown);
            return;
        }
        test_.take_verdict(verdict);
        // An answer is taken up even if it came late.
        work_left_ = std::max(work_left_, turn.budget);
    }
    if (!has_radius_) {
        choose_radius();
    }
    const engines::ShouldStop ended = engines::work_slice(
        work_left_, [&, polled = turn.polled()] { return polled() || is_moot(); });
    const RadiusTest::Answer answer = test_.decide(radius_, true, ended, [] { return false; });
    if (answer != RadiusTest::Answer::needs_proof || ended()) {
        conclude(answer);
        return;
    }
    const double needed = BisectionTuning::patience_per_posing * turn.clock.elapsed();
    work_left_ = std::max(work_left_ - turn.clock.elapsed(), needed);
    question_.set(
        std::make_shared<CoverQuestion>(test_.model(), test_.places(), work_left_, ended));
}

}  // namespace circa::kcenter
