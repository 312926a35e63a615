/// To bring a diameter down to D, one end of every longer pair must go: a vertex cover. Only a
/// rim of far-out points has such pairs, and it is found as they turn up.
#include "msd/heuristics/peel.hpp"

#include "msd/heuristics/tuning.hpp"
#include "msd/pair_table.hpp"

#include <circa/diameter.hpp>

#include <set>

namespace circa::msd {
namespace {

/// Takes the neighbour of a vertex with one edge, which is always right, or else the vertex with
/// the most. Gives up beyond `most` vertices.
std::optional<std::vector<Index>> cover_longer_pairs(const PairTable& table, double diameter,
                                                     Index most) {
    std::vector<Index> degrees(table.size());
    for (Index a = 0; a < table.size(); ++a) {
        for (Index b = 0; b < table.size(); ++b) {
            degrees[a] += table(a, b) > diameter ? 1 : 0;
        }
    }
    std::vector<Index> cover;
    while (std::ranges::max(degrees) > 0) {
        auto taken = static_cast<Index>(std::ranges::max_element(degrees) - degrees.begin());
        if (const auto leaf = static_cast<Index>(std::ranges::find(degrees, 1) - degrees.begin());
            leaf < table.size()) {
            for (taken = 0; degrees[taken] == 0 || table(leaf, taken) <= diameter;) {
                ++taken;
            }
        }
        if (size_of(cover) == most) {
            return std::nullopt;
        }
        cover.push_back(taken);
        degrees[taken] = 0;
        for (Index other = 0; other < table.size(); ++other) {
            degrees[other] -= degrees[other] > 0 && table(taken, other) > diameter ? 1 : 0;
        }
    }
    return cover;
}

/// At most `spare` points of the rim whose removal leaves it narrow, and that diameter.
std::pair<std::set<Index>, double> narrowest(const SearchData& data, std::span<const Index> rim,
                                             Index spare, double widest) {
    const auto table = PairTable::unless_stopped(data.instance.metric, rim, data.context);
    std::set<Index> removed;
    for (double too_narrow = 0; widest - too_narrow > 1e-6 * widest && widest > 1e-290 && table &&
                                !data.context.should_stop();) {
        const double middle = too_narrow + (widest - too_narrow) * (too_narrow > 0 ? 0.5 : 0.9);
        if (const auto cover = cover_longer_pairs(*table, middle, spare)) {
            removed.clear();
            std::ranges::for_each(*cover, [&](Index place) { removed.insert(rim[place]); });
            widest = middle;
        } else {
            too_narrow = middle;
        }
    }
    return {removed, widest};
}

/// Adds the `count` members that are farthest from `end`.
void widen_rim(const Metric& metric, std::vector<Index> members, Index end, Index count,
               std::set<Index>& rim) {
    const std::vector<double> row = metric.row(end);
    const auto last = members.begin() + std::min(count, size_of(members));
    std::ranges::partial_sort(members, last, std::greater(),
                              [&](Index point) { return std::pair(row[point], point); });
    rim.insert(members.begin(), last);
}

std::optional<FarthestPair> ends_of(const SearchData& data, std::span<const Index> members) {
    const engines::SubmissionTimer timer(data.context, 1);
    return farthest_pair(data.instance.metric, members, [&] { return timer.too_late(); });
}

}  // namespace

Found peeled(const SearchData& data, const Found& start,
             const std::function<void(const Found&)>& improved) {
    const ClusteringInstance& instance = data.instance;
    Clusters others = engines::clusters_of(start.assignment);
    std::erase(others, std::vector<Index>{});
    const auto outliers =
        static_cast<Index>(instance.outliers - std::ranges::count(start.assignment, outlier));
    const Index spare = instance.k - size_of(others) + outliers;
    if (others.empty() || spare == 0 || instance.metric.triangle_slack() == infinity) {
        return start;
    }
    std::ranges::iter_swap(std::ranges::max_element(others, {}, &std::vector<Index>::size),
                           others.end() - 1);
    const std::vector<Index> members = std::move(others.back());
    others.pop_back();

    Found best = start;
    std::vector<Index> core = members;
    std::set<Index> rim;
    std::optional<FarthestPair> ends = ends_of(data, core);
    const double widest = ends ? ends->distance : 0;
    for (double promised = -1; ends && ends->distance > promised &&
                               size_of(rim) < peel_tuning.largest_rim &&
                               !data.context.should_stop();) {
        // Enough beyond each end that the cover cannot simply take them all.
        const Index count =
            std::min(2 + spare / (rim.empty() ? 1 : 4), peel_tuning.largest_rim / 4);
        widen_rim(instance.metric, core, ends->a, count, rim);
        widen_rim(instance.metric, core, ends->b, count, rim);
        const auto [removed, diameter] =
            narrowest(data, std::vector(rim.begin(), rim.end()), spare, widest);
        promised = diameter;
        core.clear();
        std::ranges::set_difference(members, removed, std::back_inserter(core));
        ends = ends_of(data, core);
        if (!ends) {
            break;
        }

        Clusters clusters = others;
        std::for_each(std::next(removed.begin(), std::min(outliers, size_of(removed))),
                      removed.end(), [&](Index point) { clusters.push_back({point}); });
        if (const double cost =
                total_cost(instance, clusters, data.context) + instance.cost(ends->distance);
            cost < best.cost) {
            clusters.push_back(core);
            best = {
                engines::assignment_of(clusters, instance.size()), cost, {rim.begin(), rim.end()}};
            improved(best);
        }
    }
    return best;
}

}  // namespace circa::msd
