#pragma once

#include "report/shapes/shape_reporting.hpp"

namespace circa::host {

/// The sums over some trips.
class Trips {
public:
    explicit Trips(std::vector<Trip> trips);

    double total() const { return total_; }
    double unserved() const { return unserved_; }

    /// By demand, of the trips that have a distance. This and worst() are NaN if none has.
    double mean() const { return travelled_ / within(infinity); }
    double worst() const { return distances_.empty() ? NAN : distances_.back(); }

    /// The demand that has no farther to go.
    double within(double distance) const;

private:
    std::vector<double> distances_;  ///< In rising order.
    std::vector<double> sums_{0};    ///< The demand before each.
    double total_ = 0;
    double unserved_ = 0;
    double travelled_ = 0;
};

/// Round distances up to the worst, among which a reader may choose.
std::vector<double> round_distances(const Input& input, const Trips& trips);

/// One of those: the reach, or else the first within which most demand is.
double telling_distance(const Input& input, const Trips& trips);

}  // namespace circa::host
