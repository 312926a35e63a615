#include "search/incumbent.hpp"
#include "set_cover/search.hpp"
#include "set_cover/weighting.hpp"
#include "support/cheapest_cover.hpp"
#include "support/workers.hpp"

#include <gmock/gmock.h>

namespace circa::test {
namespace {

using engines::CoverModel;

/// Misses are forbidden, or have a small or a large budget, by turns.
CoverModel random_cover_model(int trial, Index rows, Index columns, double density) {
    Random random(trial);
    const bool unit_costs = random.chance(0.5);
    CoverModel model{.miss_budget = std::array{0.0, 4.0, 9.0}.at(trial % 3)};
    for (Index row = 0; row < rows; ++row) {
        model.miss.push_back(trial % 3 == 0 || random.chance(0.05) ? infinity : random.below(4));
    }
    for (Index column = 0; column < columns; ++column) {
        std::vector<Index>& set = model.columns.emplace_back();
        for (Index row = 0; row < rows; ++row) {
            if (random.chance(density) || row % columns == column) {
                set.push_back(row);
            }
        }
        model.cost.push_back(unit_costs ? 1 : random.below(6));
    }
    return model;
}

void expect_search_finds_the_optimum(const CoverModel& model, int threads) {
    constexpr double ceiling = 1e4;
    const double optimum = std::min(cheapest_cover(model), ceiling);
    engines::Incumbent<std::vector<Index>> best(ceiling);
    on_threads(threads, [&] {
        engines::CoverSearch search(
            model,
            {.cutoff = [&] { return best.cost() - 0.5; },
             .found = [&](const auto& columns) { best.offer(columns, model.cost_of(columns)); },
             .bound =
                 [&](double bound) { EXPECT_LE(std::min(bound, best.cost()), optimum + 1e-6); }});
        const engines::Worker worker = search.worker();
        run_alone(worker.run, worker.width);
        EXPECT_GE(search.bound(), optimum - 0.5);
    });
    EXPECT_EQ(best.cost(), optimum);
}

TEST(Covering, BranchAndBoundFindsTheOptimumOfEveryKindOfModel) {
    for (int trial = 0; trial < 150; ++trial) {
        SCOPED_TRACE(trial);
        expect_search_finds_the_optimum(
            random_cover_model(trial, 1 + trial % 40, 1 + trial % 11, 0.3), 1 + trial % 4);
    }
}

TEST(Covering, TheCutsAloneFindTheOptimum) {
    int searches = 0;
    for (int trial = 0; trial < 300; trial += 3) {
        SCOPED_TRACE(trial);
        const CoverModel model = random_cover_model(trial, 40, 12, 0.25);
        engines::Incumbent<std::vector<Index>> best(1e4);
        engines::CoverSearch search(
            model,
            {.cutoff = [&] { return best.cost() - 0.5; },
             .found = [&](const auto& columns) { best.offer(columns, model.cost_of(columns)); }});
        search.run({});
        const engines::Worker worker = search.cutting_worker();
        searches += worker.width();
        run_alone(worker.run, worker.width);
        EXPECT_EQ(best.cost(), cheapest_cover(model));
        EXPECT_GE(search.bound(), best.cost() - 0.5);
    }
    EXPECT_GT(searches, 30);
}

TEST(Covering, TheLagrangianBoundOfALargeModelLosesNoSolution) {
    for (int trial = 0; trial < 6; ++trial) {
        SCOPED_TRACE(trial);
        expect_search_finds_the_optimum(random_cover_model(trial, 2000, 8, 0.7), 1 + trial % 2);
    }
}

TEST(Covering, WeightingReachesTheOptimumOfSmallModels) {
    for (int trial = 0; trial < 90; trial += trial % 3 + 1) {
        const CoverModel model = random_cover_model(trial, 25, 10, 0.25);
        if (const double optimum = cheapest_cover(model); optimum < infinity) {
            engines::WeightingSearch search(model, {}, Random(trial));
            EXPECT_EQ(model.cost_of(search.find(optimum + 0.5, 20'000, [] { return false; })
                                        .value_or(std::vector<Index>{})),
                      optimum)
                << trial;
        }
    }
}

}  // namespace
}  // namespace circa::test
