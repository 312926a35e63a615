#include "kcenter/exact/improver.hpp"

namespace circa::kcenter {
namespace {

struct ImproverTuning {
    static constexpr int recenterings = 3;  ///< Later ones gain little.
    static constexpr double ambition_decay = 4;
    /// Below this it aims just below the best radius, without a limit on the work.
    static constexpr double least_ambition = 0.02;
};

}  // namespace

void Improver::recenter(const engines::ShouldStop& should_stop) {
    const std::vector<Index> sites = task_.best.value();
    const auto nearest = engines::nearest_sites(task_.costs, task_.clients, sites);
    task_.try_sites(task_.recentered(sites, task_.clients, nearest,
                                     task_.radius_of(task_.clients, nearest), should_stop));
}

bool Improver::run(const engines::Turn& turn) {
    using Answer = RadiusTest::Answer;
    using Tuning = ImproverTuning;
    const double best = task_.best.cost();
    if (turn.lane == 0 && best < infinity && recenterings_++ < Tuning::recenterings) {
        recenter(turn.should_stop);
        return true;
    }
    if (radius_ >= best || radius_ < task_.bound()) {
        radius_ = best < infinity
                      ? std::min(just_below(best), best - ambition_ * (best - task_.bound()))
                      : any_radius;
        spent_ = 0;
    }
    const engines::ShouldStop ended = [&] {
        task_.best.submit_if_due();
        return task_.best.cost() <= radius_ || turn.should_stop();
    };
    const Answer answer = test_.decide(radius_, false, ended, [&] { return turn.is_over(); });
    spent_ += turn.clock.elapsed();
    const bool was_paused = answer == Answer::unknown && (turn.is_over() || ended());
    if (answer == Answer::enough) {
        patience_ = std::max(patience_, 2 * spent_);
    } else if (answer == Answer::too_small && radius_ < any_radius) {
        task_.raise_bound(test_.proved_bound());
    } else if (!was_paused && ambition_ == 0) {
        return false;  // No radius is enough, or the model is too large.
    } else if (!was_paused || (ambition_ > 0 && spent_ > patience_)) {
        ambition_ = ambition_ > Tuning::least_ambition ? ambition_ / Tuning::ambition_decay : 0;
        radius_ = infinity;
    }
    return true;
}

}  // namespace circa::kcenter
