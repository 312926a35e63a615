#include "msd/exact/clique_pricing.hpp"

#include "search/parallel.hpp"
#include "search/work_clock.hpp"

namespace circa::msd {
namespace {

using engines::Candidate;
using engines::PointMask;

/// Each part of the pricing builds the whole graph again, and searches around this many points.
constexpr Index points_per_part = 50;
constexpr double work_per_pair = 100;
constexpr double work_per_step = 500;

Index part_count(Index points) {
    return 1 + points / points_per_part;
}

/// Branch and bound for the heaviest clique, in a graph that grows.
class CliqueSearch {
public:
    CliqueSearch(std::span<const double> prizes, const Context& context)
        : prizes_(prizes), context_(context), neighbours_(prizes.size()), left_(prizes.size()) {}

    void join(Index a, Index b) {
        if (a != b) {
            neighbours_[a].add(b);
            neighbours_[b].add(a);
        }
    }

    /// The heaviest clique around the two points; empty unless it weighs more than `to_beat`.
    PointMask heaviest(Index a, Index b, double to_beat) {
        PointMask ends;
        ends.add(a);
        ends.add(b);
        heaviest_ = to_beat;
        clique_ = {};
        extend(ends, ends.sum(prizes_), a == b ? PointMask{} : neighbours_[a] & neighbours_[b]);
        return clique_;
    }

private:
    /// A clique takes at most one point of each set of mutual strangers, so the sum of their
    /// largest prizes bounds it. Sets `stranger` to a point with one, if there is any.
    double colouring_bound(PointMask open, Index& stranger) const {
        double bound = 0;
        while (!open.empty()) {
            double largest = 0;
            for (PointMask free = open; !free.empty();) {
                const Index point = free.lowest();
                stranger = largest > 0 && (stranger < 0 || prizes_[point] > prizes_[stranger])
                               ? point
                               : stranger;
                largest = std::max(largest, prizes_[point]);
                open.remove(point);
                free = (free & open) - neighbours_[point];
            }
            bound += largest;
        }
        return bound;
    }

    /// Whether every clique within `open` lacks at least `excess` of its prizes. A clique lacks one
    /// of any two strangers, so each such pair cancels what both have left. In the plane the
    /// strangers within a lens form a bipartite graph, where the best such flow is exact.
    bool must_lose(PointMask open, double excess) {
        open.for_each([&](Index point) { left_[point] = prizes_[point]; });
        while (excess > 0 && !open.empty()) {
            const Index point = open.lowest();
            open.remove(point);
            for (PointMask strangers = open - neighbours_[point];
                 left_[point] > 0 && !strangers.empty();) {
                const Index other = strangers.lowest();
                const double cancelled = std::min(left_[point], left_[other]);
                excess -= cancelled;
                left_[point] -= cancelled;
                left_[other] -= cancelled;
                strangers.remove(other);
                if (left_[other] == 0) {
                    open.remove(other);
                }
            }
        }
        return excess <= 0;
    }

    void extend(PointMask members, double weight, PointMask open) {
        Index stranger = -1;
        const double excess = weight + open.sum(prizes_) - heaviest_;
        if (excess <= 0 || must_lose(open, excess) ||
            weight + colouring_bound(open, stranger) <= heaviest_) {
            return;
        }
        if (stranger < 0) {
            heaviest_ = weight + open.sum(prizes_);
            clique_ = members | open;
            return;
        }
        constexpr std::uint64_t most_steps = 100'000'000;  // Keeps msd/ptas polynomial.
        ++steps_;
        engines::count_work(work_per_step);
        if (steps_ > most_steps || (steps_ % 256 == 0 && context_.should_stop())) {
            throw engines::GiveUp{};
        }
        open.remove(stranger);
        PointMask with = members;
        with.add(stranger);
        extend(with, weight + prizes_[stranger], open & neighbours_[stranger]);
        extend(members, weight, open);
    }

    std::span<const double> prizes_;
    const Context& context_;
    std::vector<PointMask> neighbours_;
    std::vector<double> left_;
    double heaviest_ = 0;
    PointMask clique_;
    std::uint64_t steps_ = 0;
};

}  // namespace

CliquePricing::CliquePricing(const ClusteringInstance& instance, const PairTable& table,
                             const Context& context)
    : instance_(instance), table_(table), context_(context) {
    for (Index a = 0; a < table.size(); ++a) {
        for (Index b = 0; b <= a; ++b) {
            pairs_.emplace_back(a, b);
        }
    }
    std::erase_if(pairs_,
                  [&](const auto& pair) { return table(pair.first, pair.second) == infinity; });
    std::ranges::stable_sort(pairs_, {},
                             [&](const auto& pair) { return table(pair.first, pair.second); });
}

void CliquePricing::price_share(const engines::CoverPrices& prices, Index task,
                                Bargains& best) const {
    CliqueSearch search(prices.points, context_);
    double largest_gain = prices.cluster;
    for (const auto& [a, b] : pairs_) {
        if (prices.points[a] == 0 || prices.points[b] == 0) {
            continue;
        }
        if (a % part_count(table_.size()) == task) {
            const double cost = instance_.cost(table_(a, b));
            // Sets that gain far less than the best are not worth the search.
            const double to_beat = std::max(best[a].first, (prices.cluster + largest_gain) / 2);
            if (const PointMask clique = search.heaviest(a, b, cost + to_beat); !clique.empty()) {
                best[a] = {clique.sum(prices.points) - cost, {cost, clique}};
                largest_gain = std::max(largest_gain, best[a].first);
            }
        }
        search.join(a, b);
    }
}

std::vector<Candidate> CliquePricing::price(engines::CoverPrices& prices) const {
    Bargains best(table_.size(), {prices.cluster, {}});
    engines::count_work(work_per_pair * size_of(pairs_));
    engines::for_each_index(part_count(table_.size()),
                            [&](Index task) { price_share(prices, task, best); });
    std::vector<Candidate> found;
    for (const auto& [gain, candidate] : best) {
        prices.cluster = std::max(prices.cluster, gain);
        if (!candidate.members.empty()) {
            found.push_back(filled(candidate));
        }
    }
    return found;
}

Candidate CliquePricing::filled(Candidate candidate) const {
    const double diameter = table_.span(candidate.members, candidate.members);
    for (Index point = 0; point < table_.size(); ++point) {
        PointMask single;
        single.add(point);
        if (table_.span(single, candidate.members) <= diameter) {
            candidate.members.add(point);
        }
    }
    return candidate;
}

}  // namespace circa::msd
