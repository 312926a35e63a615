#include "ucflp/thesis/counts/portal_tree.hpp"

#include <circa/metric_source.hpp>

#include <cmath>
#include <map>

namespace circa::ucflp {
namespace {

class SquareDissection {
public:
    SquareDissection(const Coordinates& points, Index side, Random& random)
        : points_(points), side_(side) {
        Spot low{infinity, infinity};
        double width = 0;
        for (Index point = 0; point < points.size; ++point) {
            low = {std::min(low[0], points[point][0]), std::min(low[1], points[point][1])};
        }
        for (Index point = 0; point < points.size; ++point) {
            width = std::max({width, points[point][0] - low[0], points[point][1] - low[1]});
        }
        const Spot shift{random.uniform(), random.uniform()};
        for (Index point = 0; point < points.size; ++point) {
            const auto step = [&](std::size_t axis) {
                const double share = width > 0 ? (points[point][axis] - low[axis]) / width : 0;
                return static_cast<std::int64_t>(std::ldexp(share + shift.at(axis), levels - 1));
            };
            steps_.push_back({step(0), step(1)});
        }
        tree.regions.resize(points.size);
        add_square(MetricSource::first_points(points.size), levels);
    }

    PortalTree tree;

private:
    using Spot = std::array<double, 2>;
    using GridCell = std::array<std::int64_t, 2>;
    using Groups = std::map<GridCell, std::vector<Index>>;
    static constexpr int levels = 40;

    /// A region, with the place and one point of each portal.
    struct Added {
        Index region;
        std::vector<std::pair<Spot, Index>> portals;
    };

    GridCell cell_of(Index point, int level) const {
        const std::int64_t size = std::int64_t{1} << std::max(0, level);
        return {steps_[point][0] / size, steps_[point][1] / size};
    }

    Groups grouped(std::span<const Index> members, int level) const {
        Groups groups;
        std::ranges::for_each(members,
                              [&](Index point) { groups[cell_of(point, level)].push_back(point); });
        return groups;
    }

    Spot middle_of(std::span<const Index> members) const {
        Spot sum{};
        for (const Index point : members) {
            sum = {sum[0] + points_[point][0], sum[1] + points_[point][1]};
        }
        return {sum[0] / size_of(members), sum[1] / size_of(members)};
    }

    static double apart(const Spot& a, const Spot& b) {
        return std::hypot(a[0] - b[0], a[1] - b[1]);
    }

    /// The square has the side 2^level. One whose points all lie in one quarter is skipped.
    Added add_square(const std::vector<Index>& members, int level) {
        if (members.size() == 1) {
            return {members[0], {{middle_of(members), members[0]}}};
        }
        while (level > 0 && grouped(members, level - 1).size() == 1) {
            --level;
        }
        std::vector<Added> inner;
        for (const auto& [cell, part] : grouped(members, level - 1)) {
            if (level > 0) {
                inner.push_back(add_square(part, level - 1));
            } else {
                std::ranges::for_each(
                    part, [&](Index point) { inner.push_back(add_square({point}, 0)); });
            }
        }
        const int cell_level = level - std::countr_zero(static_cast<unsigned>(side_));
        const Groups cells = grouped(members, cell_level);
        Added square{size_of(tree.regions), {}};
        for (const auto& [cell, part] : cells) {
            square.portals.emplace_back(middle_of(part), part[0]);
        }
        PortalTree::Region region{-1, std::vector<PortalTree::Portal>(cells.size()), {}};
        for (const auto& from : square.portals) {
            std::ranges::transform(square.portals, std::back_inserter(region.across.emplace_back()),
                                   [&](const auto& to) { return apart(from.first, to.first); });
        }
        tree.regions.push_back(std::move(region));
        for (const Added& child : inner) {
            tree.regions[child.region].parent = square.region;
            for (std::size_t i = 0; const auto& [spot, point] : child.portals) {
                const auto above = static_cast<Index>(
                    std::distance(cells.begin(), cells.find(cell_of(point, cell_level))));
                tree.regions[child.region].portals[i++] = {
                    above, apart(spot, square.portals[above].first)};
            }
        }
        return square;
    }

    const Coordinates& points_;
    Index side_;
    std::vector<GridCell> steps_;  ///< Each point on the finest grid.
};

}  // namespace

PortalTree PortalTree::of(const MetricTree& tree) {
    PortalTree plain;
    for (Index node = 0; const Index parent : tree.parent) {
        plain.regions.push_back(
            {parent, {{0, parent >= 0 ? tree.depth[node] - tree.depth[parent] : 0}}});
        ++node;
    }
    return plain;
}

PortalTree PortalTree::of_plane(const Coordinates& points, Index side, Random& random) {
    return SquareDissection(points, side, random).tree;
}

bool PortalTree::is_plain() const {
    return std::ranges::all_of(regions,
                               [](const Region& region) { return region.portals.size() == 1; });
}

double PortalTree::way(Index a, Index b) const {
    const auto depth_of = [&](Index region) {
        Index depth = 0;
        for (; region >= 0; region = regions[region].parent) {
            ++depth;
        }
        return depth;
    };
    struct End {
        Index region = 0;
        Index depth = 0;
        Index portal = 0;
    };
    End one{a, depth_of(a)};
    End other{b, depth_of(b)};
    double length = 0;
    while (one.region != other.region) {
        End& deeper = one.depth > other.depth ? one : other;
        const Region& region = regions[deeper.region];
        length += region.portals[deeper.portal].length;
        deeper = {region.parent, deeper.depth - 1, region.portals[deeper.portal].above};
    }
    return length + regions[one.region].across[one.portal][other.portal];
}

}  // namespace circa::ucflp
