#include "search/portfolio.hpp"

#include "engines/search/on_threads.hpp"

#include <set>
#include <stdexcept>
#include <thread>

namespace circa::test {
namespace {

using engines::Turn;
using engines::Worker;

constexpr double some_work = 1e9;

/// Uses up each budget, and closes `rate` of a gap of 1 for each unit of work.
struct Steady {
    double rate = 0;
    std::atomic<double> work = 0;

    Worker worker(int width = 1) {
        return {.run =
                    [this](const Turn& turn) {
                        engines::count_work(turn.budget);
                        work += turn.budget;
                    },
                .width = [width] { return width; },
                .progress = [this] { return rate * work; }};
    }
};

void run_until(const std::vector<Worker>& workers, const engines::ShouldStop& is_done,
               std::uint64_t seed = 0) {
    engines::run_portfolio(workers, {[] { return 1; }, is_done, seed});
}

TEST(Portfolio, AWorkerThatMovesTheGapGetsMostOfTheWorkAndAStalledOneSome) {
    on_threads(1, [] {
        Steady stalled;
        Steady moving{1 / some_work};
        run_until({stalled.worker(), moving.worker()}, [&] { return moving.work > some_work; });
        EXPECT_LT(stalled.work, some_work / 3);
        EXPECT_GT(stalled.work, some_work / 30);
    });
}

TEST(Portfolio, EffortDividesTheWorkAndAWaitGivesNoClaim) {
    on_threads(1, [] {
        Steady plain;
        Steady keen;
        Worker late = keen.worker();
        late.effort = 3;
        late.waits_for = some_work;
        run_until({plain.worker(), late}, [&] { return plain.work > 2 * some_work; });
        EXPECT_NEAR(keen.work / some_work, 3, 0.1);
    });
}

TEST(Portfolio, ALongTurnGivesWayOnOneThreadAndIsNotChargedForThat) {
    on_threads(1, [] {
        Steady other;
        bool is_done = false;
        Worker lengthy = other.worker();
        lengthy.run = [&](const Turn& turn) {
            while (turn.clock.elapsed() < some_work) {
                engines::count_work(some_work / 1000);
                turn.give_way();
            }
            is_done = true;
        };
        run_until({lengthy, other.worker()}, [&] { return is_done; });
        EXPECT_NEAR(other.work / some_work, 1, 0.1);
    });
}

TEST(Portfolio, OnOneThreadASeedGivesTheSameTurnsEveryTime) {
    const auto turns_of = [](std::uint64_t seed) {
        std::vector<std::pair<int, std::uint64_t>> turns;
        std::vector<Worker> workers;
        for (const int name : {0, 1, 2}) {
            workers.push_back({[&turns, name](const Turn& turn) {
                                   turns.emplace_back(name, turn.seed);
                                   engines::count_work(turn.budget *
                                                       Random(turn.seed).uniform(0, 3));
                               },
                               [] { return 1; }, [] { return 0; }});
        }
        on_threads(1, [&] { run_until(workers, [&] { return turns.size() >= 200; }, seed); });
        return turns;
    };
    EXPECT_EQ(turns_of(1), turns_of(1));
    EXPECT_NE(turns_of(1), turns_of(2));
}

class PortfolioThreads : public testing::TestWithParam<int> {};
INSTANTIATE_TEST_SUITE_P(Counts, PortfolioThreads, testing::Values(1, 2, 16));

/// Once the search has left its first thread, each turn waits for all the others.
TEST_P(PortfolioThreads, EveryThreadGetsATurnOnALaneOfItsOwn) {
    const int threads = GetParam();
    std::vector<std::atomic<int>> users(threads);
    std::atomic<int> waiting = 0;
    Steady steady;
    Worker wide = steady.worker(1000);
    wide.run = [&](const Turn& turn) {
        engines::count_work(some_work);
        EXPECT_EQ(++users.at(turn.lane), 1);
        waiting += turn.search_work > 0 ? 1 : 0;
        while (turn.search_work > 0 && !turn.should_stop()) {
            std::this_thread::yield();
        }
        --users.at(turn.lane);
    };
    on_threads(threads, [&] { run_until({wide}, [&] { return waiting == threads; }); });
    EXPECT_EQ(waiting, threads);
}

TEST_P(PortfolioThreads, NoWorkerRunsWiderThanItAsksAndTheSearchEndsWithTheirWork) {
    std::atomic<int> left = 500;
    std::atomic<int> running = 0;
    Steady steady;
    Worker narrow = steady.worker();
    narrow.width = [&] { return left > 0 ? 3 : 0; };
    narrow.run = [&](const Turn& turn) {
        EXPECT_LE(++running, 3);
        engines::count_work(turn.budget);
        std::this_thread::yield();
        --left;
        --running;
    };
    on_threads(GetParam(), [&] { run_until({narrow}, [] { return false; }); });
    EXPECT_LE(left, 0);
}

TEST_P(PortfolioThreads, AnExceptionEndsAllTurnsAndReachesTheCaller) {
    Steady endless;
    Worker failing = endless.worker();
    failing.run = [](const Turn& /*turn*/) { throw std::runtime_error("failed"); };
    failing.waits_for = some_work;
    on_threads(GetParam(), [&] {
        EXPECT_THROW(run_until({endless.worker(1000), failing}, [] { return false; }),
                     std::runtime_error);
    });
}

TEST_P(PortfolioThreads, TheWorkOfAParallelLoopIsItsCallers) {
    on_threads(GetParam(), [] {
        const engines::WorkClock clock;
        engines::for_each_index(100, [](Index i) { engines::count_work(i); });
        EXPECT_EQ(clock.elapsed(), 4950);
    });
}

}  // namespace
}  // namespace circa::test
