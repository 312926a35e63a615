#include "msr/heuristics/moves.hpp"

#include "msr/heuristics/tuning.hpp"

namespace circa::msr {

void Moves::disturb() {
    const double draw = cover_.ball_count() > 0 ? random_.uniform() : 1;
    if (draw < move_tuning.shift_limit) {
        shift(random_.below(cover_.ball_count()));
    } else if (draw < move_tuning.rescale_limit) {
        rescale();
    } else if (draw < move_tuning.split_limit) {
        split();
    } else if (draw < move_tuning.merge_limit) {
        merge();
    } else if (draw < move_tuning.remove_limit) {
        take();
    } else {
        scatter();
    }
}

void Moves::shift(Index i) {
    const Ball ball = cover_.ball(i);
    cover_.remove(i);
    cover_.add({near(ball.center, ball.radius / 2), rescaled(ball.radius)});
}

void Moves::rescale() {
    const Index i = random_.below(cover_.ball_count());
    cover_.resize(i, rescaled(cover_.ball(i).radius));
}

/// A ball gives way, and a new one takes the room at its rim.
void Moves::split() {
    make_room();
    if (cover_.ball_count() == 0) {
        scatter();
        return;
    }
    const Index i = random_.below(cover_.ball_count());
    const Ball old = cover_.ball(i);
    const Index rim = cover_.rim_point(i);
    cover_.remove(i);
    cover_.add({near(old.center, old.radius),
                old.radius * random_.uniform(move_tuning.least_kept_radius, 1)});
    cover_.add(
        {near(rim, old.radius), old.radius * random_.uniform(0, move_tuning.largest_new_radius)});
}

void Moves::reseed() {
    const Ball first = take();
    Index count = 1;
    for (const Index others = random_.below(3); count <= others && cover_.ball_count() > 0;
         ++count) {
        cover_.remove(random_.chance(move_tuning.far_removal_chance)
                          ? random_.below(cover_.ball_count())
                          : neighbour_of(first));
    }
    count += cover_.ball_count() + count < data_.instance.k ? 1 : 0;
    const std::vector<Index> points = cover_.uncovered();
    if (points.empty()) {
        return;
    }
    for (Index i = 0; i < count; ++i) {
        cover_.add({random_.pick(points), 0});
    }
}

/// A new ball anywhere, out to a point nearby.
void Moves::scatter() {
    make_room();
    const Index center = random_.pick(cover_.witnesses().points());
    const double range =
        cover_.ball_count() > 0 ? cover_.ball(random_.below(cover_.ball_count())).radius : infinity;
    const double radius = data_.instance.metric(center, near(center, range));
    cover_.add({center, radius < infinity ? radius : 0});
}

/// One ball in place of two.
void Moves::merge() {
    const Ball first = take();
    const double other =
        cover_.ball_count() > 0 && random_.chance(0.5) ? take().radius : first.radius;
    cover_.add(
        {near(first.center, first.radius + other), first.radius + other * random_.uniform()});
}

Ball Moves::take() {
    const Index i = random_.below(cover_.ball_count());
    const Ball ball = cover_.ball(i);
    cover_.remove(i);
    return ball;
}

Index Moves::neighbour_of(const Ball& ball) {
    const Balls balls = cover_.stored_balls();
    std::vector<double> gaps = data_.instance.metric.distances(ball.center, centers_of(balls));
    for (std::size_t i = 0; i < gaps.size(); ++i) {
        gaps[i] = (gaps[i] - balls[i].radius) * random_.uniform(0.5, 1);
    }
    return static_cast<Index>(std::ranges::min_element(gaps) - gaps.begin());
}

void Moves::make_room() {
    if (cover_.ball_count() == data_.instance.k) {
        take();
    }
}

double Moves::rescaled(double radius) {
    const double size = random_.uniform();
    return radius * (1 + move_tuning.largest_rescaling * size * size * random_.uniform(-1, 1));
}

}  // namespace circa::msr
