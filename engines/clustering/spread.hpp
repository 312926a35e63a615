#pragma once

#include <circa/context.hpp>

namespace circa::engines {

/// Gonzalez's traversal (1985): each centre is the point farthest from those before it.
class Spread {
public:
    explicit Spread(const Metric& metric)
        : owner(metric.size()), metric_(metric), nearest_(metric.size(), infinity) {}

    std::vector<Index> centers{};
    std::vector<Index> owner;  ///< Each point's nearest centre, by its place among them.

    /// No point is farther from its centre. With the next one, the centres are pairwise as far
    /// apart.
    double reach() const { return nearest_[next_]; }
    Index next() const { return next_; }

    /// Adds centres until there are `count`, or the reach is at most `enough`. Throws GiveUp.
    void grow(Index count, double enough, const Context& context);

private:
    Metric metric_;
    std::vector<double> nearest_;
    Index next_ = 0;
};

}  // namespace circa::engines
