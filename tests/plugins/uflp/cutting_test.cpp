/// Branch and cut, which the solver itself reaches only when many sites open.
#include "linear/cut_search.hpp"
#include "linear/zero_half.hpp"
#include "search/incumbent.hpp"
#include "support/workers.hpp"
#include "uncapacitated/levels.hpp"

#include <gmock/gmock.h>

#include <bit>

namespace circa::test {
namespace {

using engines::Inequality;

std::vector<Index> bits_of(unsigned set) {
    std::vector<Index> bits;
    for (; set != 0; set &= set - 1) {
        bits.push_back(std::countr_zero(set));
    }
    return bits;
}

/// Each row has a few cheap columns, which leaves the linear program a wide gap.
engines::uncapacitated::Model sparse_model(Index rows, Index columns, Random& random) {
    engines::uncapacitated::Model model{.caps = std::vector(rows, 30.0), .offset = 5};
    const double opening = random.below(3) * 20;
    for (Index site = 0; site < columns; ++site) {
        auto& column = model.columns.emplace_back(site, opening + random.below(2));
        for (Index row = 0; row < rows; ++row) {
            if (random.chance(0.25)) {
                column.add(row, static_cast<float>(random.below(6)));
            }
        }
    }
    return model;
}

double cost_in(const engines::uncapacitated::Model& model, std::span<const Index> open) {
    std::vector<double> paid = model.caps;
    double total = model.offset;
    for (const Index column : open) {
        total += model.columns[column].opening;
        model.columns[column].for_each(
            [&](Index row, double cost) { paid[row] = std::min(paid[row], cost); });
    }
    std::ranges::for_each(paid, [&](double cost) { total += cost; });
    return total;
}

TEST(Cutting, BranchAndCutOnTheLevelsFindsTheOptimum) {
    for (int trial = 0; trial < 120; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        const Index columns = 1 + trial % 12;
        const engines::uncapacitated::Model model =
            sparse_model(1 + random.below(60), columns, random);
        const Index most = 1 + random.below(columns);
        const Index least = random.chance(0.3) ? random.below(most + 1) : 0;
        const auto cost_of = [&](std::span<const Index> open) {
            return size_of(open) >= least && size_of(open) <= most ? cost_in(model, open)
                                                                   : infinity;
        };
        double optimum = infinity;
        for (unsigned set = 0; set < 1U << columns; ++set) {
            optimum = std::min(optimum, cost_of(bits_of(set)));
        }
        std::vector<double> prices(model.row_count());
        std::ranges::generate(prices, [&] { return random.uniform(0, 30); });
        engines::Incumbent<std::vector<Index>> best(optimum +
                                                    random.pick(std::array{0, 1, 5, 500}));
        engines::CutSearch search(
            [&] { return program_of_levels(model, {{}, least, most}, prices); }, -infinity,
            {.cutoff = [&] { return best.cost() - 0.5; },
             .found = [&](const std::vector<Index>& open) { best.offer(open, cost_of(open)); },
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
