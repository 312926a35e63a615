#pragma once

#include <circa/metric.hpp>

#include <functional>
#include <span>
#include <vector>

namespace circa::engines {

/// Distances between many points and many others, as products of matrices in single precision. In
/// hundreds of dimensions that is over ten times as fast as a batch of the metric. The results are
/// only near the metric's, so they may guide a search but prove nothing.
class Products {
public:
    /// Places that need not be points of the metric, one after the other.
    using Places = std::vector<double>;

    /// Is given a position in the list of points, and that point's distances to all the places.
    using Visit = std::function<void(Index position, std::span<const float> distances)>;

    /// Whether its distances follow from dot products, and those are long enough to pay.
    static bool suits(const Metric& metric);

    explicit Products(const Metric& metric);

    Index dimension() const { return points_.dimension; }
    std::span<const double> point(Index index) const { return points_[index]; }

    Places places_of(std::span<const Index> points) const;

    /// Visits the points on several threads.
    void measure(std::span<const Index> points, const Places& places, const Visit& visit) const;

private:
    /// Centres and scales it, so that single precision loses least. Returns its squared length.
    float convert(const double* place, float* out, std::size_t stride) const;

    Coordinates points_;
    bool is_cosine_;
    std::vector<double> middle_;
    double spread_ = 0;
};

}  // namespace circa::engines
