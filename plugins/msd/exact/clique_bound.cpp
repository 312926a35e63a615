#include "msd/exact/clique_bound.hpp"

#include "linear/linear_program.hpp"
#include "msd/exact/clique_pricing.hpp"
#include "msd/exact/tuning.hpp"

#include <numeric>

namespace circa::msd {
namespace {

using engines::Candidate;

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
        engines::LinearProgram::Vectors columns;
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
        engines::LinearProgram::Vectors columns;
        std::vector<double> costs;
        for (const Candidate& candidate : candidates) {
            candidate.members.for_each([&](Index point) { columns.add(point); });
            columns.add(size_);
            columns.finish_vector();
            costs.push_back(candidate.cost / unit_);
        }
        program_.add_columns(columns, costs);
        sets_.insert(sets_.end(), candidates.begin(), candidates.end());
    }

    /// Keeps the program small. Returns the sets of its solution in `found`.
    void drop_idle_sets(CliqueBound& found) {
        const std::span<const double> values = program_.values().last(sets_.size());
        const std::span<const double> costs = program_.reduced_costs().last(sets_.size());
        std::vector<double> sorted(costs.begin(), costs.end());
        std::ranges::sort(sorted);
        const double dearest =
            size_of(sets_) > 3 * size_ ? std::max(1e-6, sorted[2 * sorted.size() / 3]) : infinity;
        std::vector<Index> idle;
        std::vector<Candidate> kept;
        found.sets.clear();
        found.weights.clear();
        for (Index i = 0; i < size_of(sets_); ++i) {
            if (values[i] > 1e-6) {
                found.sets.push_back(sets_[i]);
                found.weights.push_back(values[i]);
            }
            if (costs[i] > dearest) {
                idle.push_back(2 * size_ + i);
            } else {
                kept.push_back(sets_[i]);
            }
        }
        if (!idle.empty()) {
            program_.remove_columns(idle);
            sets_ = std::move(kept);
        }
    }

    bool solve() { return program_.solve(); }
    double value() const { return program_.objective() * unit_; }

    /// The program's prices, moved `weight` of the way to `center`.
    engines::CoverPrices prices(const engines::CoverPrices& center, double weight) const {
        const auto mix = [&](double old, double dual) {
            return weight * old + (1 - weight) * std::max(0.0, dual * unit_);
        };
        engines::CoverPrices mixed{center.points, mix(center.cluster, -program_.duals()[size_])};
        std::ranges::transform(center.points, program_.duals(), mixed.points.begin(), mix);
        // What is left of old prizes would otherwise slow the pricing for ever.
        const double crumb =
            0.05 * std::accumulate(mixed.points.begin(), mixed.points.end(), 0.0) / size_;
        for (Index point = 0; point < size_; ++point) {
            if (program_.duals()[point] <= 0 && mixed.points[point] < crumb) {
                mixed.points[point] = 0;
            }
        }
        return mixed;
    }

private:
    Index size_;
    double unit_;
    engines::LinearProgram program_;
    std::vector<Candidate> sets_;  ///< The columns after the points' own.
};

double bound_from(const ClusteringInstance& instance, const engines::CoverPrices& prices,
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
                         const std::function<void(double)>& report, const CliqueBound& start) {
    CliqueBound best{{std::vector<double>(table.size())}};
    CoverProgram program(instance, table.size(), some_cost, context);
    const CliquePricing pricing(instance, table, context);
    std::ranges::copy(start.prices.points, best.prices.points.begin());
    best.prices.cluster = start.prices.cluster;
    best.bound = bound_from(instance, best.prices, some_cost);
    std::vector<Candidate> first = start.sets;
    std::ranges::transform(first, first.begin(),
                           [&](const Candidate& set) { return pricing.filled(set); });
    program.add(first);
    try {
        for (int round = 0; round < cover_tuning.most_rounds && program.solve() &&
                            best.bound < program.value() * (1 - cover_tuning.close_enough);
             ++round) {
            engines::CoverPrices prices =
                program.prices(best.prices, round % 8 == 7 ? cover_tuning.light_smoothing
                                                           : cover_tuning.smoothing);
            program.drop_idle_sets(best);
            program.add(pricing.price(prices));
            // The margin covers the rounding in every sum of these prices.
            prices.cluster +=
                1e-12 * std::accumulate(prices.points.begin(), prices.points.end(), 0.0);
            if (const double bound = bound_from(instance, prices, some_cost); bound > best.bound) {
                best.prices = std::move(prices);
                best.bound = bound;
                if (report) {
                    report(bound);
                }
            }
        }
    } catch (const engines::GiveUp&) {
        context.log("the cover program was cut short");
    }
    return best;
}

}  // namespace circa::msd
