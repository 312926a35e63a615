#pragma once

#include <circa/context.hpp>
#include <circa/metric.hpp>
#include <circa/random.hpp>

namespace circa::ucflp {

/// A randomly shifted quadtree with portals on the sides of each square (Arora 1996).
class Quadtree {
public:
    struct Square {
        std::vector<Index> points{};
        std::vector<Square> children{};  ///< Those with points. None if all lie in one place.
    };

    /// Each side has `portals` evenly spaced portals, counting one of its corners. Throws GiveUp.
    Quadtree(const Coordinates& points, Index portals, Random& random, const Context& context);

    const Square& root() const { return root_; }

    /// The shortest way up through a portal of each square that holds only one of the two, and
    /// down again.
    double distance(Index a, Index b) const { return distance_[a][b]; }

private:
    struct Place {
        double x = 0;
        double y = 0;
    };

    /// A point, and its distance to each portal of some square around it.
    struct Reach {
        Index point = 0;
        std::vector<double> to_portal{};
    };

    struct Exits {
        std::vector<Place> portals{};
        std::vector<Reach> reach{};
    };

    std::vector<double> onward(const Reach& reach, std::span<const Place> from,
                               std::span<const Place> to) const;

    /// Splits the square, and measures the pairs that it separates.
    Exits dissect(Square& square, Place corner, double side);
    std::vector<Exits> dissect_children(Square& square, Place corner, double side);
    void measure_between(const Exits& one, const Exits& other);

    Context context_;
    std::vector<Place> places_;
    Index portals_;
    double smallest_side_ = 0;
    Square root_;
    std::vector<std::vector<double>> distance_;
};

}  // namespace circa::ucflp
