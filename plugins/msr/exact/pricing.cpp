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

    /// The best ball around one centre.
    PartPrice run(Index center, const Scope& all) {
        if (!told_to_stop(true)) {
            try_center(tree_.position(center), all);
            found_.floor = found_.best.value;
        }
        return found_;
    }

    /// Climbs from a ball to better ones of about its size and place.
    PartPrice run(const Ball& ball, const Scope& all, Random random) {
        if (told_to_stop(true) || ball.radius == 0) {
            return found_;
        }
        const double reach = pricing_tuning.nearby * ball.radius;
        const Scope rim = rim_of(ball, reach, all);
        found_.best.value +=
            pricing_tuning.climbing_margin * problem_.data.instance.cost(ball.radius);
        found_.center = ball.center;
        try_center(tree_.position(ball.center), rim);
        for (int step = 0; step < pricing_tuning.nearby_tries; ++step) {
            const Index next = tree_.random_neighbour(found_.center, reach, random);
            if (next != found_.center &&
                problem_.data.instance.metric(ball.center, next) <= reach) {
                try_center(tree_.position(next), rim);
            }
        }
        if (found_.best.value >= problem_.threshold) {
            found_.best = {problem_.threshold, -1, 0};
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

    /// The scope of the balls whose centre and radius are within `reach` of this one's.
    Scope rim_of(const Ball& ball, double reach, const Scope& all) {
        from_pivot_.resize(all.witnesses.size());
        problem_.witnesses.distances(ball.center, from_pivot_.data());
        found_.work += 2.0 * size_of(from_pivot_);
        Scope rim{.rings = {scan_.rings_between(ball.radius - reach, ball.radius + reach)}};
        const double farthest = ball.radius + 2 * reach + scan_.ring_width();
        for (std::size_t i = 0; i < from_pivot_.size(); ++i) {
            if (from_pivot_[i] <= farthest &&
                !scan_.settle(rim.rings, std::max(0.0, from_pivot_[i] - reach),
                              from_pivot_[i] + reach, all.prizes[i])) {
                rim.witnesses.push_back(all.witnesses[i]);
                rim.prizes.push_back(all.prizes[i]);
            }
        }
        return rim;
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

/// Searches the parts whose floor is below `level`.
void search_parts(const PricingProblem& problem, const std::vector<const Cell*>& parts,
                  double level, std::vector<PartPrice>& found) {
    const Scope all{.witnesses = problem.witnesses.points(), .prizes = problem.prizes};
    engines::for_each_index(
        size_of(parts),
        [&](Index part) {
            found[part] = found[part].floor < level ? PartSearch(problem).run(*parts[part], all)
                                                    : PartPrice{{0, -1, 0}, 0, found[part].floor};
        },
        static_cast<double>(problem.data.instance.size()) * (problem.witnesses.size() + 50) >
            pricing_tuning.work_worth_threads);
}

std::vector<const Cell*> parts_for(const PricingProblem& problem) {
    return problem.data.tree.parts(pricing_tuning.least_parts + problem.witnesses.size() / 4);
}

/// Scales down the prizes within each ball whose value is below the threshold, by `times` what that
/// takes. Returns the work.
double repair(PricingProblem& problem, const Balls& balls, double times) {
    std::vector<double>& prizes = problem.prizes;
    std::vector<double> distances(prizes.size());
    std::vector<std::size_t> inside;
    for (const auto& [center, radius] : balls) {
        if (problem.data.context.should_stop()) {
            break;
        }
        problem.witnesses.distances(center, distances.data());
        inside.clear();
        double paid = 0;
        for (std::size_t i = 0; i < prizes.size(); ++i) {
            if (distances[i] <= radius) {
                inside.push_back(i);
                paid += prizes[i];
            }
        }
        double excess = problem.threshold + paid - problem.data.instance.cost(radius);
        for (std::size_t i = 0; i < problem.branches.size(); ++i) {
            const bool counts =
                problem.branches[i].counts(problem.data.tree.position(center), radius);
            excess += counts ? problem.duals.branches[i] : 0;
        }
        if (excess > 0 && paid > 0) {
            const double factor = std::max(0.0, 1 - times * excess / paid);
            std::ranges::for_each(inside, [&](std::size_t i) { prizes[i] *= factor; });
        }
    }
    return 2.0 * size_of(balls) * size_of(prizes);
}

}  // namespace

Prices price(const SearchData& data, const std::vector<Index>& witnesses,
             const std::vector<Branch>& branches, const Duals& duals, double best_cost) {
    const PricingProblem problem = pose(data, witnesses, branches, duals, best_cost);
    const std::vector<const Cell*> parts = parts_for(problem);
    std::vector<PartPrice> found(parts.size(), {.floor = -infinity});
    search_parts(problem, parts, infinity, found);
    return collect(problem, std::move(found), best_cost);
}

Prices price_and_repair(const SearchData& data, const std::vector<Index>& witnesses,
                        const std::vector<Branch>& branches, const Duals& duals, double best_cost,
                        const Balls& known, double tolerance) {
    PricingProblem problem = pose(data, witnesses, branches, duals, best_cost);
    const std::vector<const Cell*> parts = parts_for(problem);
    std::vector<PartPrice> found(parts.size(), {.floor = -infinity});
    Prices all;
    Balls overpaid = known;
    for (int pass = 0; pass < pricing_tuning.most_repairs; ++pass) {
        all.work += repair(problem, overpaid, pass == 0 ? 1 : pricing_tuning.over_repair);
        // Prizes only fall, so the floors of the other parts still hold.
        const double level = problem.threshold - tolerance / most_balls(data.instance, best_cost);
        search_parts(problem, parts, level, found);
        Prices prices = collect(problem, found, best_cost);
        all.bound = std::max(all.bound, prices.bound);
        all.work += prices.work;
        all.balls.insert(all.balls.end(), prices.balls.begin(), prices.balls.end());
        if (lagrangian_bound(problem, problem.threshold, best_cost) <= all.bound + tolerance) {
            break;
        }
        overpaid = std::move(prices.balls);
    }
    return all;
}

Prices price_near(const Balls& balls, Random& random, const SearchData& data,
                  const std::vector<Index>& witnesses, const std::vector<Branch>& branches,
                  const Duals& duals, double best_cost) {
    PricingProblem problem = pose(data, witnesses, branches, duals, best_cost);
    const Scope all{.witnesses = problem.witnesses.points(), .prizes = problem.prizes};
    std::vector<Index> centers;
    for (const Cell* part :
         data.tree.parts(1 + size_of(balls) / pricing_tuning.balls_per_random_center)) {
        centers.push_back(random.pick(data.tree.points(*part)));
    }
    std::vector<PartPrice> found(balls.size() + centers.size());
    engines::for_each_index(size_of(found), [&, seed = random.bits()](Index i) {
        PartSearch search(problem);
        found[i] = i < size_of(balls) ? search.run(balls[i], all, Random(seed, i))
                                      : search.run(centers[i - balls.size()], all);
    });
    Prices prices = collect(problem, std::move(found), best_cost);
    prices.work += repair(problem, prices.balls, 1);
    prices.bound = lagrangian_bound(problem, problem.threshold, best_cost);
    return prices;
}

}  // namespace circa::msr
