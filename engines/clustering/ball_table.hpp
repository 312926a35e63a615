#pragma once

#include <circa/context.hpp>

namespace circa::engines {

/// The points within `radius` of `center`.
struct Ball {
    Index center = 0;
    double radius = 0;

    auto operator<=>(const Ball&) const = default;
};

/// All n^2 balls (Behsaz 2012, Proposition 2.1.2): each is a prefix of its centre's row.
class BallTable {
public:
    /// Such a table takes 256 MB.
    static constexpr Index most_points = 4000;

    struct Neighbour {
        double distance = 0;
        Index point = 0;

        auto operator<=>(const Neighbour&) const = default;
    };

    /// Throws GiveUp if the host asks for a stop.
    BallTable(const Metric& metric, const Context& context);

    Index size() const { return size_of(rows_); }

    /// The points that the centre can reach, the nearest first.
    std::span<const Neighbour> around(Index center) const { return rows_[center]; }

    /// The smallest ball that holds these distinct points, around any centre.
    Ball enclosing(std::span<const Index> points) const;

private:
    Metric metric_;
    std::vector<std::vector<Neighbour>> rows_;
};

}  // namespace circa::engines
