#pragma once

#include "msr/exact/first_order/estimate.hpp"
#include "search/portfolio.hpp"
#include "search/shared_values.hpp"

namespace circa::msr {

/// Plans the dives. They find the outline of a good cover, a few large balls with ever smaller ones
/// between them, which annealing seldom does. Any thread may use it.
class Diver {
public:
    explicit Diver(const SearchData& data) : data_(data) {}

    /// It keeps the first that it hears.
    void hear(std::shared_ptr<const Estimate> root);
    bool is_ready() const { return start_.get() != nullptr; }

    /// Dives afresh, or from a part of the `best` cover. The result may miss some points.
    Balls dive(const Balls& best, const engines::Turn& turn);

private:
    const SearchData& data_;
    engines::Latest<const Estimate> start_;
    std::atomic<int> dives_ = 0;
};

}  // namespace circa::msr
