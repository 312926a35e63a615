#include "msr/exact/node_solver.hpp"

#include "msr/exact/pricing.hpp"
#include "msr/exact/tuning.hpp"

namespace circa::msr {
namespace {

double loosened(double pull) {
    return pull > simplex_tuning.weakest_pull ? pull / simplex_tuning.loosening : 0;
}

/// Multipliers from the time of a far dearer cover would swamp every cost that now matters.
Duals usable(const Duals& duals, double best_cost) {
    constexpr double largest_multiple = 1e3;
    const auto too_large = [&](double value) {
        return std::abs(value) > largest_multiple * best_cost;
    };
    return too_large(duals.ball) || std::ranges::any_of(duals.witnesses, too_large) ||
                   std::ranges::any_of(duals.branches, too_large)
               ? Duals{}
               : duals;
}

/// The smoothing of Wentges (1997).
Duals blend(const Duals& center, const Duals& current, double weight) {
    const auto mix = [&](double old, double now) { return weight * old + (1 - weight) * now; };
    Duals mixed = current;
    std::ranges::transform(center.witnesses, current.witnesses, mixed.witnesses.begin(), mix);
    std::ranges::transform(center.branches, current.branches, mixed.branches.begin(), mix);
    mixed.ball = mix(center.ball, current.ball);
    // What is left of old multipliers would otherwise slow the pricing for ever.
    double largest = 0;
    for (const double value : mixed.witnesses) {
        largest = std::max(largest, value);
    }
    for (std::size_t i = 0; i < mixed.witnesses.size(); ++i) {
        if (current.witnesses[i] == 0 && mixed.witnesses[i] < 1e-3 * largest) {
            mixed.witnesses[i] = 0;
        }
    }
    return mixed;
}

}  // namespace

NodeSolver::NodeSolver(const SearchData& data, Incumbent& incumbent, const Node& node,
                       Listener listener)
    : data_(data),
      incumbent_(incumbent),
      listener_(std::move(listener)),
      grid_(data.instance),
      scale_(incumbent.cost()),
      master_(data, node.branches, *node.start, scale_),
      bound_(node.bound),
      center_(usable(node.start->center, scale_)),
      pull_(node.branches.empty() ? simplex_tuning.root_pull : simplex_tuning.child_pull),
      needs_precision_(node.needs_precision) {
    center_.witnesses.resize(master_.witnesses().size());
    center_.branches.resize(node.branches.size());
}

/// Prices between the best multipliers and the program's, and moves towards the program's until
/// that yields a ball which improves it.
Balls NodeSolver::find_columns() {
    const Duals current = master_.duals();
    for (const double weight : {simplex_tuning.smoothing, simplex_tuning.second_smoothing, 0.0}) {
        Duals duals = blend(center_, current, weight);
        Prices prices =
            price(data_, master_.witnesses(), master_.branches(), duals, incumbent_.cost());
        pricing_work_ += prices.work;
        if (prices.bound > bound_) {
            bound_ = prices.bound;
            center_ = std::move(duals);
        }
        std::erase_if(prices.balls, [&](const Ball& ball) {
            return data_.context.should_stop() || master_.has(ball) ||
                   master_.reduced_cost(ball, current) > -1e-13 * scale_;
        });
        if (!prices.balls.empty() || bound_ >= cutoff() || data_.context.should_stop()) {
            return prices.balls;
        }
    }
    return {};
}

std::vector<Index> NodeSolver::find_rows(const WeightedBalls& support) const {
    const Index wanted =
        master_tuning.new_rows + size_of(support.balls) / 2 + data_.instance.outliers / 2;
    for (const double needed :
         {master_tuning.deep_shortfall, master_tuning.shallow_shortfall, 1 - 1e-6}) {
        std::vector<Index> points = find_uncovered(data_, support, std::min(needed, 1 - 2 * pull_),
                                                   master_.witness_set(), wanted);
        if (!points.empty()) {
            return points;
        }
    }
    return {};
}

void NodeSolver::add_rows(const std::vector<Index>& points) {
    if (points.empty()) {
        return;
    }
    master_.add_witnesses(points);
    center_.witnesses.resize(master_.witnesses().size());
    Balls singletons;
    for (const Index point : points) {
        singletons.push_back({point, 0});
    }
    master_.add_balls(singletons);
}

void NodeSolver::offer_whole(const WeightedBalls& support) {
    Balls balls;
    for (std::size_t i = 0; i < support.balls.size(); ++i) {
        if (support.weights[i] > 0.5) {
            balls.push_back(support.balls[i]);
        }
    }
    if (!master_.uses_fallback()) {
        incumbent_.offer(balls);
    }
}

/// Whether the first-order method should take over: a slow solve of a very fractional program will
/// only get slower as rows are added.
bool NodeSolver::is_better_estimated(const WeightedBalls& support, double simplex_work) const {
    const Index balls = size_of(incumbent_.value());
    const double haste =
        data_.instance.power > 1 ? std::max(1.0, simplex_tuning.balls_of_slow_solve / balls) : 1;

    return !needs_precision_ && size_of(support.balls) > simplex_tuning.fractional_ratio * balls &&
           simplex_tuning.slow_solve.is_passed_by(haste * simplex_work);
}

Node NodeSolver::restart_from(WarmStart start) const {
    return {master_.branches(), bound_, std::make_shared<const WarmStart>(std::move(start))};
}

/// The program's tolerances are shares of the best cost, so a far better cover needs a new one.
Node NodeSolver::rescaled() const {
    return restart_from({master_.witnesses(), incumbent_.value(), center_});
}

/// Closes the node, unless a gap remains that may come from the program's tolerances, which were
/// set for a dearer cover. It is then solved again at the new scale.
std::vector<Node> NodeSolver::close() const {
    constexpr double negligible_gap = 1e-8;
    if (incumbent_.cost() < scale_ && bound_ < cutoff() * (1 - negligible_gap) &&
        !data_.context.should_stop()) {
        return {rescaled()};
    }
    return {};
}

std::vector<Node> NodeSolver::run() {
    while (bound_ < cutoff() && !data_.context.should_stop()) {
        if (incumbent_.cost() < scale_ / simplex_tuning.rescaling_gain) {
            return {rescaled()};
        }
        master_.anchor(center_, pull_);
        if (!master_.solve()) {
            break;
        }
        const WeightedBalls support = master_.support();
        const Balls columns = find_columns();
        const double simplex = master_.work() - std::exchange(simplex_work_, master_.work());
        listener_(bound_, support, std::exchange(pricing_work_, 0), simplex);
        if (bound_ >= cutoff() || data_.context.should_stop()) {
            break;
        }
        if (is_better_estimated(support, simplex)) {
            return {
                {master_.branches(),
                 bound_,
                 {},
                 std::make_shared<const Estimate>(data_, master_.witnesses(), center_, support)}};
        }
        const double unpriced =
            columns.empty() ? 0 : (master_.value() - bound_) / (cutoff() - bound_);
        const std::vector<Index> rows =
            unpriced < simplex_tuning.unpriced_for_rows ? find_rows(support) : std::vector<Index>{};
        if (data_.context.should_stop()) {
            break;
        }
        if (rows.empty() && pull_ > 0 && unpriced < simplex_tuning.unpriced_for_loosening) {
            pull_ = loosened(pull_);
        } else if (rows.empty() && pull_ == 0 && unpriced < simplex_tuning.unpriced_for_rows) {
            const std::vector<Branch> branches = best_branches(data_, support, 1, 1e-7);
            if (branches.empty()) {
                offer_whole(support);
            } else if (unpriced < simplex_tuning.unpriced_for_branching) {
                return restart_from(master_.warm_start(center_)).split(branches[0]);
            }
            if (columns.empty()) {
                break;
            }
        }
        master_.prune(center_);
        add_rows(rows);
        master_.add_balls(columns);
    }
    return close();
}

}  // namespace circa::msr
