#include "msr/exact/rough/rough_node.hpp"

#include "common/cost_grid.hpp"
#include "common/parallel.hpp"
#include "msr/exact/pricing.hpp"

namespace circa::msr {
namespace {

/// The share of the cost that an estimate can resolve.
constexpr double precision = 3e-4;

class RoughNode {
public:
    RoughNode(const Landscape& landscape, const Incumbent& incumbent, const Node& node)
        : landscape_(landscape),
          incumbent_(incumbent),
          node_(node),
          grid_(landscape.instance),
          estimate_(*node.estimate),
          random_(landscape.context.seed(), node.branches.size()) {}

    std::vector<Node> run(const Listener& listener) {
        while (!landscape_.context.should_stop()) {
            const double stepping = estimate_.improve(node_.branches, 2, incumbent_.cost());
            values_.push_back(estimate_.value());
            const std::vector<Index> witnesses = estimate_.witnesses();
            const WeightedBalls support = estimate_.support();
            const Prices prices = find_columns(witnesses, support, stepping);
            // The heuristics get more than their usual share, since a better cover saves many
            // nodes.
            listener(bound(), support, 1.5 * (stepping + prices.work), stepping);
            if (bound() >= cutoff()) {
                break;
            }
            if (is_settled(own_bound_) || futile_pricings_ > 6) {
                return replace(support);
            }
            const Index wanted = 20 + size_of(support.balls) / 4 + landscape_.instance.outliers / 2;
            estimate_.exchange(find_uncovered(landscape_, support, 0.97,
                                              {witnesses.begin(), witnesses.end()}, wanted),
                               prices.balls);
        }
        return {};
    }

private:
    double cutoff() const { return grid_.cutoff(incumbent_.cost()); }
    double bound() const { return std::max(node_.bound, own_bound_); }

    /// What progress is measured against: the gap, unless it is far from what a split gains.
    double yardstick(double reached) const {
        return std::clamp(cutoff() - reached, 3 * precision * cutoff(), 0.03 * cutoff());
    }

    /// Whether the program's value has come to rest, with that bound not far behind.
    bool is_settled(double reached) const {
        return values_.size() > 2 &&
               std::abs(values_.back() - values_[values_.size() - 3]) < 0.12 * yardstick(reached) &&
               values_.back() - reached < 0.4 * yardstick(reached);
    }

    /// Prices near the support, and everywhere when that is affordable or may end the node.
    Prices find_columns(const std::vector<Index>& witnesses, const WeightedBalls& support,
                        double stepping) {
        const Duals duals = estimate_.duals();
        Prices near = price_near(support.balls, random_, landscape_, witnesses, node_.branches,
                                 duals, incumbent_.cost());
        const bool may_end = near.bound >= cutoff() || is_settled(near.bound);
        credit_ += stepping + near.work;
        if (credit_ < 0 && !may_end) {
            return near;
        }
        Prices all = price(landscape_, witnesses, node_.branches, duals, incumbent_.cost());
        credit_ = -0.7 * all.work;
        const bool rose = all.bound > own_bound_ + 0.05 * yardstick(all.bound);
        futile_pricings_ = rose ? 0 : futile_pricings_ + 1;
        own_bound_ = std::max(own_bound_, all.bound);
        all.balls.insert(all.balls.end(), near.balls.begin(), near.balls.end());
        all.work += near.work;
        return all;
    }

    /// Strong branching: the best by what a few steps gain on both sides.
    Branch best_of(const std::vector<Branch>& candidates) const {
        std::vector<double> scores(candidates.size(), 1);
        common::for_each_index(size_of(candidates), [&](Index i) {
            for (const Node& child : node_.split(candidates[i])) {
                Estimate trial = estimate_;
                trial.improve(child.branches, 1, incumbent_.cost());
                scores[i] *= std::max(
                    1e-5,
                    std::min(trial.value() - estimate_.value(), cutoff() - own_bound_) / cutoff());
            }
        });
        return candidates[std::ranges::max_element(scores) - scores.begin()];
    }

    std::vector<Node> replace(const WeightedBalls& support) const {
        const std::vector<Branch> candidates = best_branches(landscape_, support, 6, 0.05);
        const bool nearly_whole = support.balls.size() <= 3 * incumbent_.balls().size();
        // So near the cutoff one split is worth a try, but not a second.
        if (candidates.empty() || nearly_whole || node_.bound > (1 - precision) * cutoff()) {
            return {{.branches = node_.branches,
                     .bound = bound(),
                     .start = std::make_shared<const WarmStart>(
                         WarmStart{estimate_.witnesses(), estimate_.balls(), estimate_.duals()}),
                     .needs_precision = true}};
        }
        const Node worked{node_.branches, bound(), {}, std::make_shared<const Estimate>(estimate_)};
        return worked.split(best_of(candidates));
    }

    const Landscape& landscape_;
    const Incumbent& incumbent_;
    const Node& node_;
    common::CostGrid grid_;
    Estimate estimate_;
    Random random_;
    std::vector<double> values_;    ///< Of the program, round by round.
    double own_bound_ = -infinity;  ///< From this node's prices; the parent's may be higher.
    double credit_ = 0;             ///< The work that a full pricing may use.
    int futile_pricings_ = 0;
};

}  // namespace

std::vector<Node> solve_roughly(const Landscape& landscape, const Incumbent& incumbent,
                                const Node& node, const Listener& listener) {
    return RoughNode(landscape, incumbent, node).run(listener);
}

}  // namespace circa::msr
