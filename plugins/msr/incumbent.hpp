#pragma once

#include "msr/ball.hpp"
#include "msr/search_data.hpp"
#include "search/incumbent.hpp"

namespace circa::msr {

/// The best cover, which the host prices.
class Incumbent : public engines::Incumbent<Balls> {
public:
    /// `first` has already been submitted.
    Incumbent(const SearchData& data, const Balls& first);

    /// Keeps and submits the balls if they are cheaper. They must cover all points but the
    /// allowed outliers. They are dropped if time runs out before they are turned into clusters.
    void offer(const Balls& balls);

private:
    const SearchData& data_;
};

}  // namespace circa::msr
