/// Branch and cut, which the solver itself reaches only when many sites open.
#include "linear/cut_search.hpp"
#include "linear/zero_half.hpp"
#include "search/incumbent.hpp"
#include "support/site_models.hpp"
#include "support/workers.hpp"
#include "uncapacitated/levels.hpp"

#include <gmock/gmock.h>

namespace circa::test {
namespace {

using engines::Inequality;

TEST(Cutting, BranchAndCutOnTheLevelsFindsTheOptimum) {
    for (int trial = 0; trial < 120; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        const Index columns = 1 + trial % 12;
        const engines::uncapacitated::Model model =
            sparse_model(1 + random.below(60), columns, random);
        const Index most = 1 + random.below(columns);
        const Index least = random.chance(0.3) ? random.below(most + 1) : 0;
        const engines::uncapacitated::Decisions limits{{}, least, most};
        const double optimum = optimum_of(model, limits);
        std::vector<double> prices(model.row_count());
        std::ranges::generate(prices, [&] { return random.uniform(0, 30); });
        engines::Incumbent<std::vector<Index>> best(optimum +
                                                    random.pick(std::array{0, 1, 5, 500}));
        engines::CutSearch search(
            [&] { return program_of_levels(model, limits, prices); }, -infinity,
            {.cutoff = [&] { return best.cost() - 0.5; },
             .found =
                 [&](const std::vector<Index>& open) {
                     best.offer(open, cost_in(model, limits, open));
                 },
             .bound = [&](double bound) { EXPECT_LE(std::min(bound, best.cost()), optimum); }});
        const engines::Worker worker = search.worker();
        run_alone(worker.run, worker.width);
        EXPECT_GE(search.bound(), optimum - 0.5);
        EXPECT_EQ(best.cost(), optimum);
    }
}

TEST(Cutting, AnOddCycleOfHalvesIsCut) {
    const std::vector<Inequality> triangle{{{{0}, {1}}}, {{{1}, {2}}}, {{{0}, {2}}}};
    Random random(1);
    EXPECT_THAT(engines::zero_half_cuts(triangle, std::array{0.5, 0.5, 0.5}, random),
                testing::ElementsAre(Inequality{{{0}, {1}, {2}}, 2}));
}

TEST(Cutting, NoCutRemovesABinarySolution) {
    constexpr Index variables = 7;
    int cuts = 0;
    for (int trial = 0; trial < 300; ++trial) {
        Random random(trial);
        std::vector<double> point(variables);
        std::ranges::generate(point, [&] { return random.below(7) / 6.0; });
        std::vector<Inequality> rows(6);
        for (Inequality& row : rows) {
            for (const Index variable : bits_of(random.below(1 << variables))) {
                row.terms.push_back({variable, random.pick(std::array{-2, -1, 1, 1, 3})});
            }
            row.least += static_cast<int>(std::floor(row.slack(point)));
        }
        for (const Inequality& cut : engines::zero_half_cuts(rows, point, random)) {
            ++cuts;
            EXPECT_LT(cut.slack(point), 0);
            for (unsigned set = 0; set < 1U << variables; ++set) {
                std::vector<double> corner(variables);
                std::ranges::for_each(bits_of(set), [&](Index bit) { corner[bit] = 1; });
                const auto holds = [&](const Inequality& row) { return row.slack(corner) >= 0; };
                ASSERT_TRUE(holds(cut) || !std::ranges::all_of(rows, holds)) << trial;
            }
        }
    }
    EXPECT_GT(cuts, 20);
}

}  // namespace
}  // namespace circa::test
