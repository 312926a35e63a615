#include "msr/exact/first_order/first_order_node.hpp"

#include "msr/exact/pricing.hpp"
#include "msr/exact/tuning.hpp"
#include "search/cost_grid.hpp"
#include "search/parallel.hpp"
#include "search/work_clock.hpp"

namespace circa::msr {
namespace {

class FirstOrderNode {
public:
    FirstOrderNode(const SearchData& data, const Incumbent& incumbent, const Node& node)
        : data_(data),
          incumbent_(incumbent),
          node_(node),
          grid_(data.instance),
          ball_count_(std::max(first_order_tuning.fewest_balls, size_of(incumbent.value()))),
          estimate_(*node.estimate),
          random_(data.context.seed(), node.branches.size()) {}

    std::vector<Node> run(const Listener& listener) {
        while (!data_.context.should_stop()) {
            const double stepping = estimate_.improve(
                node_.branches, first_order_tuning.restarts_per_round, incumbent_.cost());
            values_.push_back(estimate_.value());
            const std::vector<Index> witnesses = estimate_.witnesses();
            const WeightedBalls support = estimate_.support();
            const Prices prices = find_columns(witnesses, support, stepping);
            engines::count_work(stepping);
            listener(bound(), support, prices.work, stepping);
            if (bound() >= cutoff()) {
                break;
            }
            if (is_settled(own_bound_) ||
                futile_pricings_ > first_order_tuning.most_futile_pricings) {
                return replace(support);
            }
            estimate_.exchange(
                find_uncovered(data_, support, first_order_tuning.shortfall,
                               {witnesses.begin(), witnesses.end()}, rows_wanted(support)),
                prices.balls);
        }
        return {};
    }

private:
    double cutoff() const { return grid_.cutoff(incumbent_.cost()); }
    double bound() const { return std::max(node_.bound, own_bound_); }

    Index rows_wanted(const WeightedBalls& support) const {
        const bool lags = estimate_.value() - hoped_ >
                          first_order_tuning.long_lag * (cutoff() - estimate_.value());
        return first_order_tuning.new_rows + data_.instance.outliers / 2 +
               size_of(support.balls) / first_order_tuning.balls_per_new_row /
                   (lags ? first_order_tuning.row_restraint : 1);
    }

    /// What progress is measured against: the gap between the bound `reached` and the cutoff, but
    /// no less than the method can resolve, and no more than a split could close.
    double reference_gap(double reached) const {
        return std::max(
            first_order_tuning.narrowest_gap * first_order_tuning.precision * cutoff(),
            std::min(cutoff() - reached, first_order_tuning.widest_gap * cutoff() / ball_count_));
    }

    /// Whether the program's value has come to rest, with that bound not far behind.
    bool is_settled(double reached) const {
        return values_.size() > 2 &&
               std::abs(values_.back() - values_[values_.size() - 3]) <
                   first_order_tuning.resting_change * reference_gap(reached) &&
               values_.back() - reached < first_order_tuning.resting_lag * reference_gap(reached);
    }

    /// Prices near the support, and everywhere when that is affordable or may end the node.
    Prices find_columns(const std::vector<Index>& witnesses, const WeightedBalls& support,
                        double stepping) {
        const Duals duals = estimate_.duals();
        Prices near = price_near(support.balls, random_, data_, witnesses, node_.branches, duals,
                                 incumbent_.cost());
        hoped_ = near.bound;
        const bool may_end = hoped_ >= cutoff() || is_settled(hoped_);
        credit_ += stepping + near.work;
        if (credit_ < 0 && !may_end) {
            return near;
        }
        const double doubt = std::max(reference_gap(hoped_), estimate_.value() - hoped_);
        Prices all = price_and_repair(data_, witnesses, node_.branches, duals, incumbent_.cost(),
                                      near.balls, first_order_tuning.unrepaired * doubt);
        credit_ = -first_order_tuning.work_between_pricings * all.work;
        const bool rose =
            all.bound > own_bound_ + first_order_tuning.least_rise * reference_gap(all.bound);
        futile_pricings_ = rose ? 0 : futile_pricings_ + 1;
        own_bound_ = std::max(own_bound_, all.bound);
        all.balls.insert(all.balls.end(), near.balls.begin(), near.balls.end());
        all.work += near.work;
        return all;
    }

    /// Strong branching: the best by what a few steps gain on both sides.
    Branch best_of(const std::vector<Branch>& candidates) const {
        std::vector<double> gains(2 * candidates.size());
        engines::for_each_index(size_of(gains), [&](Index i) {
            const Node child = node_.split(candidates[i / 2])[i % 2];
            Estimate trial = estimate_;
            engines::count_work(trial.improve(child.branches, 1, incumbent_.cost()));
            gains[i] =
                std::max(1e-5, std::min(trial.value() - estimate_.value(), cutoff() - own_bound_) /
                                   cutoff());
        });
        std::vector<double> scores;
        for (std::size_t i = 0; i < gains.size(); i += 2) {
            scores.push_back(gains[i] * gains[i + 1]);
        }
        return candidates[std::ranges::max_element(scores) - scores.begin()];
    }

    std::vector<Node> replace(const WeightedBalls& support) const {
        const std::vector<Branch> candidates = best_branches(
            data_, support, first_order_tuning.branches_tried, first_order_tuning.whole_tolerance);
        const bool nearly_whole = support.balls.size() <=
                                  first_order_tuning.nearly_whole_ratio * incumbent_.value().size();
        // If even the parent's bound was within the precision of the cutoff, another split would
        // not close the gap, and only the simplex method can.
        if (candidates.empty() || nearly_whole ||
            node_.bound > (1 - first_order_tuning.precision) * cutoff()) {
            return {{.branches = node_.branches,
                     .bound = bound(),
                     .start = std::make_shared<const WarmStart>(
                         WarmStart{estimate_.witnesses(), estimate_.balls(), estimate_.duals()}),
                     .needs_precision = true}};
        }
        const Node worked{node_.branches, bound(), {}, std::make_shared<const Estimate>(estimate_)};
        return worked.split(best_of(candidates));
    }

    const SearchData& data_;
    const Incumbent& incumbent_;
    const Node& node_;
    engines::CostGrid grid_;
    Index ball_count_;  ///< Of the best cover.
    Estimate estimate_;
    Random random_;
    std::vector<double> values_;    ///< Of the program, round by round.
    double own_bound_ = -infinity;  ///< From this node's prices; the parent's may be higher.
    double credit_ = 0;             ///< The work that a full pricing may use.
    double hoped_ = 0;              ///< The bound, judged by the balls near the support.
    int futile_pricings_ = 0;
};

}  // namespace

std::vector<Node> solve_by_first_order(const SearchData& data, const Incumbent& incumbent,
                                       const Node& node, const Listener& listener) {
    return FirstOrderNode(data, incumbent, node).run(listener);
}

}  // namespace circa::msr
