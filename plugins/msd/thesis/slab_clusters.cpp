#include "msd/thesis/slab_clusters.hpp"

#include <numbers>

namespace circa::msd {

using engines::PointMask;

SlabClusters::SlabClusters(const PairTable& table, const Coordinates& points, double stretch,
                           const engines::CoverPrices& prices, const Context& context)
    : table_(table),
      points_(points),
      stretch_(stretch),
      angle_step_(std::numbers::pi / std::ceil(std::numbers::pi / 2 / std::acos(1 / stretch))),
      prices_(prices),
      context_(context),
      lenses_(table.size()) {
    for (Index a = 0; a < table.size(); ++a) {
        for (Index b = 0; b < a; ++b) {
            lenses_[a].push_back(table.ball(a, table(a, b)) & table.ball(b, table(a, b)));
        }
    }
}

std::vector<engines::Candidate> SlabClusters::operator()(const PointMask& set, double limit) {
    std::set<engines::Candidate> found;
    set.for_each([&](Index a) {
        (set & PointMask::first(a)).for_each([&](Index b) {
            const auto matters = [&](const PointMask& members) {
                return table_(a, b) - (members & set).sum(prices_.points) < limit;
            };
            if (matters(lenses_[a][b])) {
                for (const PointMask& members : of_pair(a, b)) {
                    if (matters(members)) {
                        found.insert({table_(a, b), members & set});
                    }
                }
            }
        });
    });
    return {found.begin(), found.end()};
}

const std::vector<PointMask>& SlabClusters::of_pair(Index a, Index b) {
    std::vector<PointMask>& kept = pairs_[{a, b}];
    if (kept.empty()) {
        std::set<PointMask> seen;
        std::vector<PointMask> found;
        narrow(lenses_[a][b], table_(a, b), seen, found);
        std::ranges::sort(found, std::greater());  // A superset compares higher.
        for (const PointMask& set : found) {
            engines::stop_if_asked(context_);
            if (set.has(a) && set.has(b) &&
                std::ranges::none_of(
                    kept, [&](const PointMask& larger) { return (set - larger).empty(); })) {
                kept.push_back(set);
            }
        }
    }
    return kept;
}

/// A set that is too wide is cut by the slabs of the direction nearest to its diameter's. None of
/// the parts is too wide in that direction again.
void SlabClusters::narrow(const PointMask& set, double width, std::set<PointMask>& seen,
                          std::vector<PointMask>& found) {
    constexpr std::size_t most_sets = 5'000'000;
    if (!seen.insert(set).second) {
        return;
    }
    if (++set_count_ > most_sets || context_.should_stop()) {
        throw engines::GiveUp{set_count_ > most_sets};
    }
    std::tuple<double, Index, Index> widest;
    set.for_each([&](Index a) {
        set.for_each([&](Index b) { widest = std::max(widest, {table_(a, b), a, b}); });
    });
    const auto [diameter, from, to] = widest;
    if (diameter <= stretch_ * width) {
        found.push_back(set);
        return;
    }
    std::vector<PointMask> parts = slabs(set, from, to, width);
    if (parts[0] == set) {  // Only by rounding. One of the two ends must go all the same.
        parts.assign(2, set);
        parts[0].remove(from);
        parts[1].remove(to);
    }
    for (const PointMask& part : parts) {
        narrow(part, width, seen, found);
    }
}

/// The fullest slabs, each of which starts at a point.
std::vector<PointMask> SlabClusters::slabs(const PointMask& set, Index from, Index to,
                                           double width) const {
    const auto offset = [&](Index point, Index axis) {
        return points_[point][axis] - points_[from][axis];
    };
    double angle = std::atan2(offset(to, 1), offset(to, 0));
    angle = angle_step_ > 0 ? angle_step_ * std::round(angle / angle_step_) : angle;
    std::vector<std::pair<double, Index>> along;
    set.for_each([&](Index point) {
        along.emplace_back(offset(point, 0) * std::cos(angle) + offset(point, 1) * std::sin(angle),
                           point);
    });
    std::ranges::sort(along);
    constexpr double rounding = 1 + 1e-12;
    std::vector<PointMask> parts;
    PointMask slab;
    for (std::size_t first = 0, end = 0; end < along.size(); slab.remove(along[first++].second)) {
        const std::size_t last_end = end;
        while (end < along.size() && along[end].first - along[first].first <= width * rounding) {
            slab.add(along[end++].second);
        }
        if (end > last_end) {
            parts.push_back(slab);
        }
    }
    return parts;
}

}  // namespace circa::msd
