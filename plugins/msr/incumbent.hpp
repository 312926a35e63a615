#pragma once

#include "common/incumbent.hpp"
#include "msr/ball.hpp"
#include "msr/landscape.hpp"

namespace circa::msr {

/// The best cover so far. Safe to use from any thread.
class Incumbent {
public:
    /// `first` has already been submitted.
    Incumbent(const Landscape& landscape, const Balls& first);

    /// Keeps and submits the balls if they are cheaper. They must cover all points but the
    /// allowed outliers. They are dropped if time runs out before they are turned into clusters.
    void offer(const Balls& balls);

    double cost() const { return kept_.cost(); }
    Balls balls() const { return kept_.best().value_or(Balls{}); }

private:
    const Landscape& landscape_;
    common::Incumbent<Balls> kept_;
};

}  // namespace circa::msr
