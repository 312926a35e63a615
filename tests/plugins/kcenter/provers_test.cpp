#include "kcenter/exact/question.hpp"
#include "support/workers.hpp"

#include "support/cheapest_cover.hpp"

#include <circa/random.hpp>

#include <gtest/gtest.h>

namespace circa::test {
namespace {

engines::CoverModel random_unit_cover(Index rows, Index columns, Random& random) {
    engines::CoverModel model{engines::IndexSets(columns), std::vector(columns, 1.0),
                              std::vector(rows, infinity)};
    const double density = rows > 100 ? 0.8 : random.uniform(0.15, 0.5);
    for (std::vector<Index>& column : model.columns) {
        for (Index row = 0; row < rows; ++row) {
            if (random.chance(density)) {
                column.push_back(row);
            }
        }
    }
    return model;
}

TEST(KCenterProvers, EachFindsACoverExactlyIfThereIsOne) {
    const engines::ShouldStop never = [] { return false; };
    for (int trial = 0; trial < 150; ++trial) {
        Random random(trial);
        const engines::CoverModel model =
            random_unit_cover(trial % 50 == 9 ? 700 : random.below(25), 1 + trial % 10, random);
        const double fewest = cheapest_cover(model);
        for (Index places = 0; places < 8; ++places) {
            for (const auto prover :
                 {kcenter::Prover::linear_program, kcenter::Prover::propagation}) {
                kcenter::CoverQuestion question(model, places, infinity, never);
                run_alone([&](const engines::Turn& turn) { question.run(prover, turn); },
                          [&] { return question.width(prover); });
                const kcenter::CoverVerdict verdict = question.verdict();
                ASSERT_EQ(verdict.refuted, places < fewest) << trial;
                ASSERT_EQ(verdict.columns && model.cost_of(*verdict.columns) <= places,
                          places >= fewest);
            }
        }
    }
}

/// Both trees are then large enough to be shared, and each is the other's check.
TEST(KCenterProvers, TheyAgreeOnHardQuestionsOnAnyNumberOfThreads) {
    std::array<int, 2> refuted_and_covered{};
    for (int trial = 0; trial < 12; ++trial) {
        Random random(trial);
        engines::CoverModel model{engines::IndexSets(40), std::vector(40, 1.0),
                                  std::vector(50, infinity)};
        for (Index entry = 0; entry < 40 * 50; ++entry) {
            if (random.chance(0.2)) {
                model.columns[entry / 50].push_back(entry % 50);
            }
        }
        std::vector<bool> answers;
        on_threads(std::array{1, 2, 16}.at(trial % 3), [&] {
            for (const auto prover :
                 {kcenter::Prover::linear_program, kcenter::Prover::propagation}) {
                kcenter::CoverQuestion question(model, 7, infinity, [] { return false; });
                run_alone([&](const engines::Turn& turn) { question.run(prover, turn); },
                          [&] { return question.width(prover); });
                ASSERT_TRUE(question.verdict().is_known());
                answers.push_back(question.verdict().refuted);
            }
        });
        ASSERT_EQ(answers.front(), answers.back()) << trial;
        ++refuted_and_covered.at(answers.front() ? 0 : 1);
    }
    EXPECT_GT(std::ranges::min(refuted_and_covered), 0);
}

}  // namespace
}  // namespace circa::test
