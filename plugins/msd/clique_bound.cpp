#include "msd/clique_bound.hpp"

#include "common/linear_program.hpp"

#include <numeric>

namespace circa::msd {
namespace {

using common::Candidate;
using common::PointMask;

/// Finds the sets whose prizes most exceed their cost. Pairs join a graph from the shortest up;
/// a set whose diameter is a given pair is a clique in the pair's common neighbourhood.
class CliquePricing {
public:
    CliquePricing(const ClusteringInstance& instance, const PairTable& table,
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

    /// Sets that gain more than `prices.cluster`, which it then raises to cover every set's gain.
    std::vector<Candidate> price(common::CoverPrices& prices) {
        prizes_ = prices.points;
        neighbours_.assign(table_.size(), {});
        std::vector<std::pair<double, Candidate>> best(table_.size(), {prices.cluster, {}});
        const double price_of_cluster = prices.cluster;
        for (const auto& [a, b] : pairs_) {
            if (prizes_[a] == 0 || prizes_[b] == 0) {
                continue;
            }
            PointMask ends;
            ends.add(a);
            ends.add(b);
            const double cost = instance_.cost(table_(a, b));
            // Sets that gain far less than the best are not worth the search.
            const double to_beat = std::max(best[a].first, (price_of_cluster + prices.cluster) / 2);
            heaviest_ = cost + to_beat;
            clique_ = {};
            extend(ends, ends.sum(prizes_), a == b ? PointMask{} : neighbours_[a] & neighbours_[b]);
            if (!clique_.empty()) {
                best[a] = {heaviest_ - cost, {cost, clique_}};
                prices.cluster = std::max(prices.cluster, heaviest_ - cost);
            }
            if (a != b) {
                neighbours_[a].add(b);
                neighbours_[b].add(a);
            }
        }
        std::vector<Candidate> found;
        for (const auto& [gain, candidate] : best) {
            if (!candidate.members.empty()) {
                found.push_back(filled(candidate));
            }
        }
        return found;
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

    void extend(PointMask members, double weight, PointMask open) {
        Index stranger = -1;
        if (weight + open.sum(prizes_) <= heaviest_ ||
            weight + colouring_bound(open, stranger) <= heaviest_) {
            return;
        }
        if (stranger < 0) {
            heaviest_ = weight + open.sum(prizes_);
            clique_ = members | open;
            return;
        }
        if (++steps_ % 256 == 0 && context_.should_stop()) {
            throw common::GiveUp{};
        }
        open.remove(stranger);
        PointMask with = members;
        with.add(stranger);
        extend(with, weight + prizes_[stranger], open & neighbours_[stranger]);
        extend(members, weight, open);
    }

    /// With the other points that fit at no cost.
    Candidate filled(Candidate candidate) const {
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

    const ClusteringInstance& instance_;
    const PairTable& table_;
    const Context& context_;
    std::vector<std::pair<Index, Index>> pairs_;
    std::vector<double> prizes_;
    std::vector<PointMask> neighbours_;
    double heaviest_ = 0;
    PointMask clique_;
    std::uint64_t steps_ = 0;
};

/// A row for each point, then one for k and one for the outliers.
class CoverProgram {
public:
    CoverProgram(const ClusteringInstance& instance, Index size, double some_cost,
                 const Context& context)
        : size_(size),
          unit_(some_cost / 1e4),
          program_([&context] { return context.should_stop(); }) {
        std::vector<double> lower(size, 1);
        std::vector<double> upper(size, infinity);
        lower.insert(lower.end(), {-infinity, -infinity});
        upper.insert(upper.end(),
                     {static_cast<double>(instance.k), static_cast<double>(instance.outliers)});
        program_.add_rows({.starts = std::vector<int>(size + 3)}, lower, upper);
        // A point may go uncovered as an outlier, or at the cost of a whole solution.
        common::LinearProgram::Vectors columns;
        std::vector<double> costs;
        for (Index point = 0; point < size; ++point) {
            columns.add(point);
            columns.finish_vector();
            columns.add(point);
            columns.add(size + 1);
            columns.finish_vector();
            costs.insert(costs.end(), {some_cost / unit_, 0});
        }
        program_.add_columns(columns, costs);
    }

    void add(const std::vector<Candidate>& candidates) {
        common::LinearProgram::Vectors columns;
        std::vector<double> costs;
        for (const Candidate& candidate : candidates) {
            candidate.members.for_each([&](Index point) { columns.add(point); });
            columns.add(size_);
            columns.finish_vector();
            costs.push_back(candidate.cost / unit_);
        }
        program_.add_columns(columns, costs);
    }

    bool solve() { return program_.solve(); }
    double value() const { return program_.objective() * unit_; }

    /// The program's prices, moved `weight` of the way to `center`.
    common::CoverPrices prices(const common::CoverPrices& center, double weight) const {
        const auto mix = [&](double old, double dual) {
            return weight * old + (1 - weight) * std::max(0.0, dual * unit_);
        };
        common::CoverPrices mixed{center.points, mix(center.cluster, -program_.duals()[size_])};
        std::ranges::transform(center.points, program_.duals(), mixed.points.begin(), mix);
        return mixed;
    }

private:
    Index size_;
    double unit_;
    common::LinearProgram program_;
};

double bound_from(const ClusteringInstance& instance, const common::CoverPrices& prices,
                  double some_cost) {
    std::vector<double> paid = prices.points;
    std::ranges::sort(paid);
    paid.resize(std::max(0, size_of(paid) - instance.outliers));
    const double clusters = std::min<double>(
        instance.k, instance.opening_cost > 0 ? some_cost / instance.opening_cost : infinity);
    return std::accumulate(paid.begin(), paid.end(), 0.0) - clusters * prices.cluster;
}

}  // namespace

CliqueBound clique_bound(const ClusteringInstance& instance, const PairTable& table,
                         double some_cost, const Context& context,
                         const std::function<void(double)>& report) {
    constexpr int most_rounds = 300;
    constexpr double close_enough = 2e-3;
    CliqueBound best{{std::vector<double>(table.size())}};
    CoverProgram program(instance, table.size(), some_cost, context);
    CliquePricing pricing(instance, table, context);
    try {
        for (int round = 0; round < most_rounds && program.solve() &&
                            best.bound < program.value() * (1 - close_enough);
             ++round) {
            common::CoverPrices prices = program.prices(best.prices, round % 8 == 7 ? 0.4 : 0.8);
            program.add(pricing.price(prices));
            // The margin covers the rounding in every sum of these prices.
            prices.cluster +=
                1e-12 * std::accumulate(prices.points.begin(), prices.points.end(), 0.0);
            if (const double bound = bound_from(instance, prices, some_cost); bound > best.bound) {
                best = {std::move(prices), bound};
                if (report) {
                    report(bound);
                }
            }
        }
    } catch (const common::GiveUp&) {
        context.log("the cover program was cut short");
    }
    return best;
}

}  // namespace circa::msd
