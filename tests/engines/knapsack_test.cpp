#include "capacitated/knapsack_table.hpp"
#include "capacitated/opening.hpp"
#include "capacitated/soft_packing.hpp"

#include <circa/random.hpp>

#include <gtest/gtest.h>

#include <cmath>

namespace circa::test {
namespace {

using namespace engines::capacitated;

double best_packing(std::span<const Item> items, const Window& window) {
    if (window.most < 0 || items.empty()) {
        const double lack = window.least > 1e-12 ? window.least * window.filler : 0;
        return window.most < 0 ? -infinity : lack;
    }
    const Window rest{window.most - items[0].weight, window.least - items[0].weight, window.filler};
    return std::max(best_packing(items.subspan(1), window),
                    items[0].profit + best_packing(items.subspan(1), rest));
}

/// By turns: with and without a least weight and a filler, whole weights, and like ratios.
std::pair<std::vector<Item>, Window> random_knapsack(int trial, Index most_items) {
    Random random(trial);
    Window window{1.0 * random.below(3 * most_items)};
    window.least = trial % 4 >= 2 ? std::floor(random.uniform() * window.most) : 0;
    window.filler = trial % 8 == 7 ? -20 : -infinity;
    std::vector<Item> items(random.below(most_items));
    for (Item& item : items) {
        item.weight = trial % 2 == 0 ? random.below(10) : random.uniform(0.5, 10);
        item.profit = trial % 3 == 0 ? item.weight + 1 : random.uniform(0.1, 10);
        item.profit *= window.least > 0 && item.weight > 0 && random.chance(0.6) ? -1 : 1;
    }
    return {items, window};
}

Item sum_of(std::span<const Item> items) {
    Item sum;
    for (const Item& item : items) {
        sum = {sum.profit + item.profit, sum.weight + item.weight};
    }
    return sum;
}

TEST(Knapsack, TheBoundAndThePackingEncloseTheOptimumWithinTheTolerance) {
    Knapsack knapsack;
    for (int trial = 0; trial < 4000; ++trial) {
        auto [items, window] = random_knapsack(trial, 12);
        const double tolerance = trial % 5 == 0 ? 0.5 : 0;
        const double optimum = best_packing(items, window);
        const Packing packing = knapsack.solve(items, window, tolerance);
        const Item packed = sum_of(std::span(items).first(packing.count));
        ASSERT_GE(packing.bound, optimum - 1e-9) << trial;
        ASSERT_LE(packing.bound, optimum + tolerance + 1e-9) << trial;
        if (optimum > -infinity && window.filler == -infinity) {
            ASSERT_LE(packed.weight, window.most + 0.02) << trial;
            ASSERT_GE(packed.weight, window.least - 0.02) << trial;
            ASSERT_LE(packing.bound, packed.profit + tolerance + 1e-9) << trial;
        }
    }
}

TEST(Knapsack, ThePriceProvesTheRelaxedProfit) {
    Knapsack knapsack;
    for (int trial = 0; trial < 4000; ++trial) {
        auto [items, window] = random_knapsack(trial, 3 + trial % 60);
        const Packing packing = knapsack.relax(items, window);
        if (packing.relaxed > -infinity) {
            ASSERT_GE(packing.price, window.filler);
            ASSERT_NEAR(
                priced_profit(items, packing.price > 0 ? window.most : window.least, packing.price),
                packing.relaxed, 1e-9)
                << trial;
        }
    }
}

TEST(Opening, DecidingAnOfferCostsAtLeastWhatItPredicts) {
    for (int trial = 0; trial < 3000; ++trial) {
        Random random(trial);
        Offers offers;
        for (Index count = 1 + random.below(5); count > 0; --count) {
            offers.add(Choice::free, random.uniform(-3, 10),
                       random.pick(std::array{13.0, 13.0, 9.0}));
        }
        const double demand = random.below(40);
        const Index fewest = random.below(3);
        const auto choose = [&](Opening& opening) {
            return trial % 3 == 0 ? opening.choose_by_count(offers, fewest, 3)
                                  : opening.choose_by_room(offers, demand, true, 0);
        };
        Opening opening;
        for (const Choice choice : choose(opening) < infinity
                                       ? std::vector{Choice::open, Choice::closed}
                                       : std::vector<Choice>()) {
            offers.choices[0] = choice;
            Opening decided;
            const Index taken = choice == Choice::open ? 1 : 0;
            const double total = trial % 3 == 0
                                     ? decided.choose_by_count(offers, fewest - taken, 3 - taken)
                                     : choose(decided);
            ASSERT_LE(opening.total_if(choice, offers.values[0], offers.room[0]), total + 1e-9)
                << trial;
        }
    }
}

TEST(Opening, ManyEqualRoomsOfAnySizeAreTakenWhole) {
    for (const double room : {83.0, 83.00000008, 0.1}) {
        Offers offers;
        for (Index offer = 0; offer < 200; ++offer) {
            const Index lot = 1 + offer % 2;
            offers.add(Choice::free, lot * (1000 + 1e-3 * offer), lot * room);
        }
        EXPECT_NEAR(Opening().choose_by_room(offers, 100.1 * room, false, 0), 101'005, 5) << room;
        EXPECT_NEAR(Opening().choose_by_room(offers, 100 * room, false, 0), 100'005, 5) << room;
    }
}

TEST(Knapsack, TheTableIsExactForWholeWeightsAndABoundForOthers) {
    for (int trial = 0; trial < 1000; ++trial) {
        auto [items, window] = random_knapsack(trial, 11);
        const double optimum = best_packing(items, window);
        const Packing packing = pack_by_table(items, window, trial % 2 == 0 ? 1 : 7.3);
        ASSERT_GE(packing.bound, optimum - 1e-6) << trial;
        if (trial % 2 == 0 && optimum > -infinity) {
            ASSERT_NEAR(packing.bound, optimum, 1e-6) << trial;
            ASSERT_NEAR(sum_of(std::span(items).first(packing.count)).profit, optimum, 1e-6)
                << trial;
        }
    }
}

TEST(Knapsack, ManyItemsOfLikeRatiosAgreeWithTheTable) {
    Knapsack knapsack;
    for (int trial = 0; trial < 200; ++trial) {
        Random random(trial);
        std::vector<Item> items(25 + random.below(30));
        for (Item& item : items) {
            item.weight = 2 * (50 + random.below(400));
            item.profit = item.weight * random.uniform(1, trial % 2 == 0 ? 1.0001 : 3);
        }
        const Window window{4001, trial % 3 == 0 ? 3990.0 : 0};
        std::vector<Item> copy = items;
        const double optimum = pack_by_table(copy, window, 1).bound;
        const Packing packing = knapsack.solve(items, window, 0);
        ASSERT_GE(packing.bound, optimum - 1e-6) << trial;
        ASSERT_NEAR(sum_of(std::span(items).first(packing.count)).profit, optimum, 2e-5 * optimum)
            << trial;
        ASSERT_GE(knapsack.relax(items, window).relaxed, packing.bound - 1e-6);
    }
}

TEST(Knapsack, ASoftSiteIsBoundedOverAllItsCopies) {
    Knapsack knapsack;
    for (int trial = 0; trial < 1500; ++trial) {
        auto [items, window] = random_knapsack(trial, 9);
        Random random(trial, 1);
        window.most = std::floor(window.most / 3);
        const Copies copies{1.0 * random.below(12), random.uniform(1, 9), random.uniform(0, 9),
                            trial % 2 == 0};
        std::vector<double> profits;
        for (int count = 0; count <= copies.most; ++count) {
            const Window wide{window.most + count * copies.capacity, window.least, window.filler};
            profits.push_back(wide.most < wide.least
                                  ? -infinity
                                  : best_packing(items, wide) - count * copies.cost);
        }
        const Packing packing = pack_softly(knapsack, items, window, copies, 0);
        ASSERT_GE(packing.bound, std::ranges::max(profits) - 1e-9) << trial;
        if (packing.bound > -infinity) {
            const std::vector<double> losses =
                losses_of_copies(knapsack, items, window.most, copies, packing);
            double bound = packing.bound;
            for (auto count = static_cast<std::size_t>(packing.copies), i = std::size_t{0};
                 ++count < profits.size(); ++i) {
                bound -= losses[std::min(i, losses.size() - 1)];
                ASSERT_GE(bound, profits[count] - 1e-9) << trial;
            }
        }
    }
}

}  // namespace
}  // namespace circa::test
