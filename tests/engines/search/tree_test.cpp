#include "search/tree.hpp"

#include "engines/search/on_threads.hpp"
#include "search/incumbent.hpp"

#include <numeric>

namespace circa::test {
namespace {

using engines::NodeOrder;

/// Take items of the least total cost whose weights reach a need.
struct Items {
    std::vector<double> costs;
    std::vector<double> weights;
    double need = 0;

    explicit Items(Random random) : costs(12), weights(12) {
        std::ranges::generate(costs, [&] { return 1 + random.below(30); });
        std::ranges::generate(weights, [&] { return 1 + random.below(30); });
        need = std::accumulate(weights.begin(), weights.end(), 0.0) / 2;
    }

    static double sum(const std::vector<double>& values, unsigned set) {
        double total = 0;
        for (std::size_t item = 0; item < values.size(); ++item) {
            total += ((set >> item) & 1U) != 0 ? values[item] : 0;
        }
        return total;
    }

    double optimum() const {
        double least = infinity;
        for (unsigned set = 0; set < 1U << costs.size(); ++set) {
            least = sum(weights, set) >= need ? std::min(least, sum(costs, set)) : least;
        }
        return least;
    }
};

struct ItemNode {
    double bound = 0;
    unsigned taken = 0;
    unsigned depth = 0;

    static std::size_t bytes() { return sizeof(ItemNode); }
};

void expect_proof(const Items& items, NodeOrder order) {
    const double optimum = items.optimum();
    std::atomic<int> listening = 0;
    std::atomic<double> heard = infinity;
    engines::Incumbent<unsigned> best(infinity, [&](unsigned set) {
        EXPECT_EQ(++listening, 1);
        heard = Items::sum(items.costs, set);
        --listening;
    });
    engines::Tree<ItemNode> tree({}, order, [&](double bound) { EXPECT_LE(bound, optimum); });
    const auto expand = [&](const ItemNode& node, const engines::Raise& raise,
                            const engines::Turn& /*turn*/) {
        engines::count_work(1e5);
        const double cost = Items::sum(items.costs, node.taken);
        const bool is_enough = Items::sum(items.weights, node.taken) >= items.need;
        raise(is_enough || node.depth < items.costs.size() ? cost : infinity);
        if (is_enough) {
            best.offer(node.taken, cost);
        }
        if (cost >= best.cost() || node.depth == items.costs.size()) {
            return std::vector<ItemNode>();
        }
        return std::vector<ItemNode>{{0, node.taken, node.depth + 1},
                                     {0, node.taken | 1U << node.depth, node.depth + 1}};
    };
    engines::run_portfolio({tree.worker(expand)}, {[] { return 1; }, [] { return false; }});
    EXPECT_TRUE(tree.is_exhausted());
    EXPECT_EQ(tree.bound(), optimum);
    EXPECT_EQ(Items::sum(items.costs, best.value()), optimum);
    EXPECT_EQ(heard, optimum);
}

TEST(Tree, NoBoundPassesTheOptimumInEitherOrderOnAnyNumberOfThreads) {
    for (const int threads : {1, 2, 16}) {
        for (int trial = 0; trial < 6; ++trial) {
            on_threads(threads, [&] {
                expect_proof(Items(Random(trial)),
                             trial % 2 == 0 ? NodeOrder::best_first : NodeOrder::depth_first);
            });
        }
    }
}

/// The root's children have the bounds 1, 3 and 2, and none of their own.
std::vector<double> bounds_in_order(NodeOrder order, const std::vector<int>& lanes) {
    engines::Tree<ItemNode> tree({}, order);
    std::vector<double> bounds;
    for (const int lane : lanes) {
        tree.expand_next(lane, [&](const ItemNode& node, const engines::Raise& /*raise*/) {
            bounds.push_back(node.bound);
            return node.bound == 0 ? std::vector<ItemNode>{{1}, {3}, {2}} : std::vector<ItemNode>();
        });
    }
    EXPECT_EQ(tree.bound(), 1);  // A node that closes without a proof keeps the bound down.
    return bounds;
}

TEST(Tree, DepthFirstALaneTakesItsNewestNodeAndAnotherTheBest) {
    using Bounds = std::vector<double>;
    EXPECT_EQ(bounds_in_order(NodeOrder::best_first, {0, 0, 0, 0, 0}), (Bounds{0, 1, 2, 3}));
    EXPECT_EQ(bounds_in_order(NodeOrder::depth_first, {0, 0, 0, 0}), (Bounds{0, 2, 3, 1}));
    EXPECT_EQ(bounds_in_order(NodeOrder::depth_first, {0, 1, 0, 0, 0}), (Bounds{0, 1, 2, 3}));
}

}  // namespace
}  // namespace circa::test
