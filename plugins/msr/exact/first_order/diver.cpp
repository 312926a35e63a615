#include "msr/exact/first_order/diver.hpp"

#include "msr/exact/first_order/dive.hpp"
#include "msr/exact/tuning.hpp"

namespace circa::msr {
namespace {

/// Keeps a few of the largest balls, and half of the time all others but those around one place.
void keep_part_of(Balls cover, Dive& dive, const Metric& metric, Random& random) {
    std::ranges::sort(cover, std::greater(), &Ball::radius);
    if (random.chance(0.5)) {
        dive.keep(cover, 1 + random.below(1 + size_of(cover) / dive_tuning.balls_per_large_one));
        return;
    }
    const Index place = random.pick(cover).center;
    const Index largest = std::min(random.below(dive_tuning.most_large_balls), size_of(cover));
    std::ranges::sort(cover.begin() + largest, cover.end(), std::greater(),
                      [&](const Ball& ball) { return metric(ball.center, place) - ball.radius; });
    const double share = random.uniform(dive_tuning.least_kept, dive_tuning.most_kept);
    dive.keep(cover, static_cast<Index>(share * size_of(cover)));
}

}  // namespace

void Diver::hear(std::shared_ptr<const Estimate> root) {
    if (!is_ready()) {
        start_.set(std::move(root));
    }
}

Balls Diver::dive(const Balls& best, const engines::Turn& turn) {
    Random random(turn.seed);
    const double cost = total_cost(data_.instance, best);
    Dive dive(data_, *start_.get(), cost, Random(random.bits()), turn.polled());
    const bool is_fresh =
        dives_ < dive_tuning.first_fresh_dives || random.chance(dive_tuning.fresh_chance);
    if (is_fresh) {
        dive.solve(dives_ == 0 ? dive_tuning.first_rounds : dive_tuning.rounds_per_step);
        start_.set(std::make_shared<const Estimate>(dive.estimate()));
    } else {
        keep_part_of(best, dive, data_.instance.metric, random);
    }
    ++dives_;
    const double gap = std::clamp(1 - start_.get()->value() / cost, 0.0, 1.0);
    const double surcharge = random.uniform(dive_tuning.least_surcharge, 1) * gap;
    for (Index left = int{is_fresh} + random.below(dive_tuning.most_large_balls); left > 0;
         --left) {
        dive.take_largest(surcharge);
    }
    return dive.finish();
}

}  // namespace circa::msr
