#include "msr/exact/branching.hpp"

#include "msr/exact/tuning.hpp"

#include <cmath>

namespace circa::msr {
namespace {

using Cell = engines::PointTree::Cell;

struct PlacedBall {
    Index position;
    double radius;
    double weight;
};

struct ScoredBranch {
    Branch branch;
    double weight;  ///< Of the balls that it counts.
    double score;
};

class BranchChooser {
public:
    BranchChooser(const SearchData& data, double tolerance) : data_(data), tolerance_(tolerance) {}

    /// `balls` are those of the range, the largest first. `cell` is null below the leaves.
    void visit(const Cell* cell, Index begin, Index end, double width,
               const std::vector<PlacedBall>& balls) {
        if (balls.empty()) {
            return;
        }
        try_radii(begin, end, width, balls);
        if (end - begin == 1) {
            return;
        }
        const bool split = cell != nullptr && !cell->is_leaf();
        const Index middle = split ? cell->left->end : (begin + end) / 2;
        std::vector<PlacedBall> left;
        std::vector<PlacedBall> right;
        for (const PlacedBall& ball : balls) {
            (ball.position < middle ? left : right).push_back(ball);
        }
        visit(split ? cell->left : nullptr, begin, middle, split ? cell->left->width : width / 2,
              left);
        visit(split ? cell->right : nullptr, middle, end, split ? cell->right->width : width / 2,
              right);
    }

    /// Of those that count nearly the same weight, only the first.
    std::vector<Branch> best(Index count) {
        std::ranges::stable_sort(candidates_, std::greater(), &ScoredBranch::score);
        std::vector<ScoredBranch> taken;
        std::vector<Branch> branches;
        for (const ScoredBranch& next : candidates_) {
            const auto repeats = [&](const ScoredBranch& other) {
                return next.branch.begin < other.branch.end &&
                       other.branch.begin < next.branch.end &&
                       std::abs(next.weight - other.weight) < branching_tuning.same_weight;
            };
            if (size_of(taken) < count && std::ranges::none_of(taken, repeats)) {
                taken.push_back(next);
                branches.push_back(next.branch);
            }
        }
        return branches;
    }

private:
    void try_radii(Index begin, Index end, double width, const std::vector<PlacedBall>& balls) {
        const ClusteringInstance& instance = data_.instance;
        std::optional<ScoredBranch> best;
        double count = 0;
        for (std::size_t i = 0; i < balls.size(); ++i) {
            count += balls[i].weight;
            const bool last = i + 1 == balls.size();
            const double above = balls[i].radius;
            const double below = last ? 0 : balls[i + 1].radius;
            const double fraction = std::abs(count - std::round(count));
            if (fraction < tolerance_ || (!last && above == below)) {
                continue;
            }
            // A branch bites if the count is far from whole and small, the balls are dear, and
            // neither a nearby centre nor a slightly different radius escapes it.
            const double whole = data_.tree.root().width;
            const double breadth = (whole > 0 ? width / whole : 1) + 1e-6;
            const double clearance = above > 0 ? (above - below) / above : 1;
            const double score =
                fraction * std::pow(instance.cost(above) + 1e-9, branching_tuning.cost_exponent) *
                std::pow(breadth, branching_tuning.breadth_exponent) *
                std::sqrt(clearance / std::ceil(count));
            if (!best || score > best->score) {
                // In the middle of a wide gap, neither side can escape by a small change of radius.
                double radius = above - below > branching_tuning.wide_radius_gap * above
                                    ? (above + below) / 2
                                    : above;
                radius = instance.metric.integral() ? std::ceil(radius) : radius;
                best = {{begin, end, radius, false, static_cast<Index>(count)}, count, score};
            }
        }
        if (best) {
            candidates_.push_back(*best);
        }
    }

    const SearchData& data_;
    double tolerance_;
    std::vector<ScoredBranch> candidates_;  ///< The best of each range.
};

}  // namespace

std::vector<Branch> best_branches(const SearchData& data, const WeightedBalls& support, Index count,
                                  double tolerance) {
    std::vector<PlacedBall> balls;
    balls.reserve(support.balls.size());
    for (std::size_t i = 0; i < support.balls.size(); ++i) {
        balls.push_back({data.tree.position(support.balls[i].center), support.balls[i].radius,
                         support.weights[i]});
    }
    std::ranges::stable_sort(balls, std::greater(), &PlacedBall::radius);
    BranchChooser chooser(data, tolerance);
    const Cell& root = data.tree.root();
    chooser.visit(&root, root.begin, root.end, root.width, balls);
    return chooser.best(count);
}

Branch opposite(Branch branch) {
    branch.at_least = true;
    ++branch.count;
    return branch;
}

}  // namespace circa::msr
