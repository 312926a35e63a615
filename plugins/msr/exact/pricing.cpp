#include "msr/exact/pricing.hpp"

#include "msr/exact/radius_scan.hpp"
#include "msr/exact/tuning.hpp"
#include "search/parallel.hpp"

#include <numeric>

namespace circa::msr {
namespace {

using Cell = engines::PointTree::Cell;

/// A ball's value is its cost less the multipliers that it collects. Its reduced cost is that plus
/// the price of a ball.
struct PricingProblem {
    const SearchData& data;
    const std::vector<Branch>& branches;
    const Duals& duals;
    RadiusScan scan;      ///< For each search to copy.
    Targets witnesses{};  ///< Those with a multiplier above 0.
    std::vector<double> prizes{};
    double threshold = 0;  ///< A ball is worth adding if its value is below this.
};

struct PartPrice {
    RadiusScan::Best best{};
    Index center = 0;
    double floor = 0;  ///< No ball of the part has a lower value.
    double work = 0;
};

/// What matters within one cell. Each level of the tree closes rings, and so settles witnesses.
struct Scope {
    RadiusScan::Rings rings{};
    std::vector<Index> witnesses{};
    std::vector<double> prizes{};
    double bound = -infinity;  ///< No ball around a point of the cell has a lower value.
};

/// Finds a nearly best ball among the centres of one part of the tree.
class PartSearch {
public:
    explicit PartSearch(const PricingProblem& problem)
        : problem_(problem),
          tree_(problem.data.tree),
          scan_(problem.scan),
          found_{{problem.threshold, -1, 0}, 0, problem.threshold} {}

    PartPrice run(const Cell& part, const Scope& all) {
        if (told_to_stop(all.witnesses.size() > 200)) {
            return found_;
        }
        if (tree_.has_bounds()) {
            visit(part, narrow(all, part));
        } else {
            try_centers(part, all);
        }
        found_.floor = std::min(found_.floor, found_.best.value);
        return found_;
    }

    /// The best ball around these centres alone.
    PartPrice run(std::span<const Index> centers, const Scope& all) {
        if (told_to_stop(true)) {
            return found_;
        }
        for (const Index center : centers) {
            try_center(tree_.position(center), all);
        }
        found_.floor = found_.best.value;
        return found_;
    }

private:
    /// Proving that a good ball is the very best takes far longer than finding it. The bound loses
    /// a share of a reduced cost that goes to 0 anyway.
    double value_to_beat() const {
        return found_.best.value -
               pricing_tuning.least_improvement * (problem_.threshold - found_.best.value);
    }

    void measure(Index center, const Scope& scope, std::vector<double>& distances) {
        distances.resize(scope.witnesses.size());
        if (size_of(scope.witnesses) == problem_.witnesses.size()) {
            problem_.witnesses.distances(center, distances.data());
        } else {
            problem_.data.instance.metric.distances(center, scope.witnesses, distances.data());
        }
        found_.work += 300 + 6.0 * size_of(distances);
    }

    /// Scans `distances_`. A branch is a prize at its radius: over a range of centres, take a gain
    /// if any centre would get it, and a loss only if all would.
    RadiusScan::Best scan(const Scope& scope, Index begin, Index end, double threshold) {
        prizes_ = scope.prizes;
        const auto add_branches = [&](bool gains) {
            for (std::size_t i = 0; i < problem_.branches.size(); ++i) {
                const Branch& branch = problem_.branches[i];
                const double dual = problem_.duals.branches[i];
                if (gains ? dual > 0 && branch.begin < end && begin < branch.end
                          : dual < 0 && branch.begin <= begin && end <= branch.end) {
                    distances_.push_back(branch.least_radius);
                    prizes_.push_back(dual);
                }
            }
        };
        add_branches(true);
        const std::size_t positive = prizes_.size();
        add_branches(false);
        return scan_.best(scope.rings, distances_, prizes_, positive, threshold);
    }

    /// The scope of a cell, from that of a larger one.
    Scope narrow(const Scope& outer, const Cell& cell) {
        measure(cell.pivot, outer, from_pivot_);
        distances_.resize(from_pivot_.size());
        std::ranges::transform(from_pivot_, distances_.begin(),
                               [cell](double distance) { return cell.nearest(distance); });
        const RadiusScan::Best best = scan(outer, cell.begin, cell.end, value_to_beat());
        Scope inner{.rings = {best.promising, outer.rings.settled}, .bound = best.value};
        found_.floor = std::min(found_.floor, value_to_beat());
        if (best.radius < 0) {
            return inner;
        }
        inner.witnesses.reserve(from_pivot_.size());
        inner.prizes.reserve(from_pivot_.size());
        for (std::size_t i = 0; i < from_pivot_.size(); ++i) {
            if (!scan_.settle(inner.rings, distances_[i], cell.farthest(from_pivot_[i]),
                              outer.prizes[i])) {
                inner.witnesses.push_back(outer.witnesses[i]);
                inner.prizes.push_back(outer.prizes[i]);
            }
        }
        return inner;
    }

    void visit(const Cell& cell, const Scope& scope) {
        if (scope.bound >= value_to_beat()) {
            found_.floor = std::min(found_.floor, scope.bound);
        } else if (cell.is_leaf()) {
            try_centers(cell, scope);
        } else if (!told_to_stop(cell.size() >= 256)) {
            const Scope left = narrow(scope, *cell.left);
            const Scope right = narrow(scope, *cell.right);
            const bool left_first = left.bound <= right.bound;
            visit(left_first ? *cell.left : *cell.right, left_first ? left : right);
            visit(left_first ? *cell.right : *cell.left, left_first ? right : left);
        }
    }

    void try_center(Index position, const Scope& scope) {
        const Index center = tree_.order()[position];
        measure(center, scope, distances_);
        if (const auto best = scan(scope, position, position + 1, found_.best.value);
            best.radius >= 0) {
            found_.best = best;
            found_.center = center;
        }
    }

    void try_centers(const Cell& cell, const Scope& scope) {
        for (Index position = cell.begin; position < cell.end && !told_to_stop(position % 64 == 0);
             ++position) {
            try_center(position, scope);
        }
    }

    /// A search that stops early proves nothing.
    bool told_to_stop(bool ask) {
        if (ask && problem_.data.context.should_stop()) {
            found_.floor = -infinity;
        }
        return found_.floor == -infinity;
    }

    const PricingProblem& problem_;
    const engines::PointTree& tree_;
    RadiusScan scan_;
    std::vector<double> from_pivot_;
    std::vector<double> distances_;
    std::vector<double> prizes_;
    PartPrice found_;
};

/// The most balls that a cover of at most `best_cost` can have.
double most_balls(const ClusteringInstance& instance, double best_cost) {
    const double affordable =
        instance.opening_cost > 0 ? best_cost / instance.opening_cost * (1 + 1e-9) : infinity;
    return std::min<double>(instance.k, std::floor(affordable));
}

/// The Lagrangian function: what the rows demand, less the dearest witnesses as outliers, plus the
/// least value of a ball for each ball that may be used. The margin covers the rounding errors.
double lagrangian_bound(const PricingProblem& problem, double least_value, double best_cost) {
    const ClusteringInstance& instance = problem.data.instance;
    std::vector<double> prizes = problem.prizes;
    const auto paid = prizes.begin() + std::min(instance.outliers, size_of(prizes));
    std::ranges::nth_element(prizes, paid, std::greater());
    double bound = std::accumulate(paid, prizes.end(), 0.0);
    double magnitude = std::accumulate(prizes.begin(), prizes.end(), 0.0);
    for (std::size_t i = 0; i < problem.branches.size(); ++i) {
        bound += problem.duals.branches[i] * problem.branches[i].count;
        magnitude += std::abs(problem.duals.branches[i]);
    }
    const double balls = most_balls(instance, best_cost);
    // Farley's bound: scaled down this far, the multipliers pay for no ball. It is the better one
    // early on, when many balls are allowed.
    const double least_price = instance.opening_cost + problem.duals.ball;
    // A product of two costs could leave the range of floating point.
    const double shrinkage = least_price / (instance.opening_cost - least_value);
    const double scaled = bound * shrinkage - balls * problem.duals.ball;
    return std::max(bound + balls * least_value, scaled) -
           1e-14 * magnitude * (balls + size_of(prizes));
}

PricingProblem pose(const SearchData& data, const std::vector<Index>& witnesses,
                    const std::vector<Branch>& branches, const Duals& duals, double best_cost) {
    const ClusteringInstance& instance = data.instance;
    PricingProblem problem{data, branches, duals,
                           RadiusScan(instance, radius_within(instance, best_cost))};
    std::vector<Index> active;
    for (std::size_t i = 0; i < witnesses.size(); ++i) {
        if (duals.witnesses[i] > 0) {
            active.push_back(witnesses[i]);
            problem.prizes.push_back(duals.witnesses[i]);
        }
    }
    problem.witnesses = Targets(instance.metric, active);
    problem.threshold = -duals.ball - 1e-11 * best_cost / most_balls(instance, best_cost);
    return problem;
}

Prices collect(const PricingProblem& problem, std::vector<PartPrice> found, double best_cost) {
    Prices prices;
    double least_value = problem.threshold;
    std::ranges::stable_sort(found, {}, [](const PartPrice& part) { return part.best.value; });
    for (const PartPrice& part : found) {
        least_value = std::min(least_value, part.floor);
        prices.work += part.work;
        if (part.best.radius >= 0) {
            prices.balls.push_back({part.center, part.best.radius});
        }
    }
    prices.bound = lagrangian_bound(problem, least_value, best_cost);
    return prices;
}

}  // namespace

Prices price(const SearchData& data, const std::vector<Index>& witnesses,
             const std::vector<Branch>& branches, const Duals& duals, double best_cost) {
    const PricingProblem problem = pose(data, witnesses, branches, duals, best_cost);
    const Scope all{.witnesses = problem.witnesses.points(), .prizes = problem.prizes};
    const Index active = problem.witnesses.size();
    const std::vector<const Cell*> parts = data.tree.parts(pricing_tuning.least_parts + active / 4);
    std::vector<PartPrice> found(parts.size());
    engines::for_each_index(
        size_of(parts),
        [&](Index part) { found[part] = PartSearch(problem).run(*parts[part], all); },
        static_cast<double>(data.instance.size()) * (active + 50) >
            pricing_tuning.work_worth_threads);
    return collect(problem, std::move(found), best_cost);
}

Prices price_near(const Balls& balls, Random& random, const SearchData& data,
                  const std::vector<Index>& witnesses, const std::vector<Branch>& branches,
                  const Duals& duals, double best_cost) {
    const PricingProblem problem = pose(data, witnesses, branches, duals, best_cost);
    const Scope all{.witnesses = problem.witnesses.points(), .prizes = problem.prizes};
    std::vector<std::array<Index, 4>> centers;
    for (const Ball& ball : balls) {
        const auto neighbour = [&] {
            return data.tree.random_neighbour(ball.center, pricing_tuning.nearby * ball.radius,
                                              random);
        };
        centers.push_back({ball.center, neighbour(), neighbour(), neighbour()});
    }
    std::vector<PartPrice> found(balls.size());
    engines::for_each_index(size_of(balls),
                            [&](Index i) { found[i] = PartSearch(problem).run(centers[i], all); });
    return collect(problem, std::move(found), best_cost);
}

}  // namespace circa::msr
