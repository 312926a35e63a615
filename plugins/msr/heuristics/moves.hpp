#pragma once

#include "msr/heuristics/witness_cover.hpp"
#include "msr/search_data.hpp"

namespace circa::msr {

/// The ways to disturb a feasible cover. The caller then repairs it, and commits or undoes.
class Moves {
public:
    Moves(WitnessCover& cover, const SearchData& data, Random& random)
        : cover_(cover), data_(data), random_(random) {}

    /// Any small move, mostly a shift.
    void disturb();

    /// Moves a ball to a centre nearby.
    void shift(Index i);

    /// Up to three balls give way to as many among their points, and one more if k allows. Small
    /// moves alone hardly ever break up a large ball.
    void reseed();

private:
    void rescale();
    void split();
    void scatter();
    void merge();

    Ball take();
    void make_room();
    Index neighbour_of(const Ball& ball);
    Index near(Index point, double range) {
        return data_.tree.random_neighbour(point, range, random_);
    }
    double rescaled(double radius);

    WitnessCover& cover_;
    const SearchData& data_;
    Random& random_;
};

}  // namespace circa::msr
