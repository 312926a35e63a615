#include "uncapacitated/crossover.hpp"

#include "search/disjoint_sets.hpp"

#include <bitset>

namespace circa::engines::uncapacitated {
namespace {

/// The knapsack lets the count stray so far. Places come in a random order, so it seldom needs to.
constexpr Index widest_stray = 100;

/// What changes if one place follows the other plan.
struct Change {
    Index place = 0;
    double cost = 0;
    Index count = 0;
};

/// The places of least total cost, whose counts add up to between `least` and `most`.
std::vector<Index> cheapest_places(std::span<const Change> changes, Index least, Index most) {
    constexpr Index width = 2 * widest_stray + 1;
    std::vector<double> costs(width, infinity);
    costs[widest_stray] = 0;
    std::vector<std::bitset<width>> is_taken(changes.size());
    for (std::size_t i = 0; i < changes.size(); ++i) {
        const std::vector<double> before = costs;
        const Index count = changes[i].count;
        for (Index to = std::max(0, count); to < std::min(width, width + count); ++to) {
            is_taken[i][to] = before[to - count] + changes[i].cost < before[to];
            costs[to] = std::min(before[to], before[to - count] + changes[i].cost);
        }
    }
    auto at = std::min_element(costs.begin() + widest_stray + std::max(least, -widest_stray),
                               costs.begin() + widest_stray + std::min(most, widest_stray) + 1) -
              costs.begin();
    std::vector<Index> places;
    for (std::size_t i = changes.size(); i-- > 0;) {
        if (is_taken[i][at]) {
            places.push_back(changes[i].place);
            at -= changes[i].count;
        }
    }
    return places;
}

}  // namespace

std::vector<Index> cross(const Task& task, const std::vector<Index>& own,
                         const std::vector<Index>& other, Random& random) {
    std::vector<Index> added(task.site_count());  // 1 if only `other` has it, -1 if only `own`.
    std::ranges::for_each(other, [&](Index site) { ++added[site]; });
    std::ranges::for_each(own, [&](Index site) { --added[site]; });
    const auto differs = [&](Index site) { return site != outlier && added[site] != 0; };
    const ClientMap::Nearest before = task.serve(own);
    const ClientMap::Nearest after = task.serve(other);
    DisjointSets places(task.site_count());
    for (Index row = 0; row < task.row_count(); ++row) {
        if (differs(before.site[row]) && differs(after.site[row])) {
            places.join(before.site[row], after.site[row]);
        }
    }
    std::vector<Change> changes(task.site_count());
    for (Index row = 0; row < task.row_count(); ++row) {
        const Index site = differs(before.site[row]) ? before.site[row] : after.site[row];
        if (differs(site)) {
            changes[places.leader_of(site)].cost += after.first[row] - before.first[row];
        }
    }
    for (Index site = 0; site < task.site_count(); ++site) {
        changes[site].place = site;
        Change& change = changes[places.leader_of(site)];
        change.cost += added[site] * task.opening[site];
        change.count += added[site];
    }
    std::erase_if(changes,
                  [](const Change& change) { return change.count == 0 && change.cost >= 0; });
    random.shuffle(changes);
    std::vector<bool> follows(task.site_count());
    for (const Index place : cheapest_places(changes, task.least_open() - size_of(own),
                                             task.most_open - size_of(own))) {
        follows[place] = true;
    }
    std::vector<Index> sites;
    std::ranges::copy_if(own, std::back_inserter(sites), [&](Index site) {
        return !differs(site) || !follows[places.leader_of(site)];
    });
    std::ranges::copy_if(other, std::back_inserter(sites), [&](Index site) {
        return differs(site) && follows[places.leader_of(site)];
    });
    return sites;
}

}  // namespace circa::engines::uncapacitated
