#pragma once

#include "msr/exact/first_order/diver.hpp"
#include "msr/exact/node.hpp"
#include "msr/heuristics/search.hpp"
#include "search/portfolio.hpp"
#include "search/shared_values.hpp"

namespace circa::msr {

/// Lets the local search round the fractional covers of the exact search.
class Rounder {
public:
    /// `first` serves the first lane.
    Rounder(const SearchData& data, Incumbent& incumbent, LocalSearch& first)
        : data_(data), incumbent_(incumbent), first_(first), diver_(data) {}

    /// From any thread.
    void hear(const WeightedBalls& support) {
        support_.set(std::make_shared<const WeightedBalls>(support));
    }

    /// From then on it dives through that program, which is too fractional to round at once.
    void hear(std::shared_ptr<const Estimate> root) { diver_.hear(std::move(root)); }

    engines::Worker worker(double effort);

private:
    void take_turn(const engines::Turn& turn);
    Balls round(const WeightedBalls& support, Random random) const;

    const SearchData& data_;
    Incumbent& incumbent_;
    LocalSearch& first_;
    Diver diver_;
    engines::PerLane<LocalSearch> others_;
    engines::Latest<const WeightedBalls> support_;
    std::atomic<std::int64_t> turns_ = 0;
};

}  // namespace circa::msr
