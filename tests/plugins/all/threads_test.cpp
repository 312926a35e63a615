/// Instances on which every exact solver runs its portfolio for a while.
#include "io/text/json.hpp"
#include "support/program.hpp"

#include <circa/random.hpp>

#include <fmt/format.h>

namespace circa::test {
namespace {

class ExactSolvers : public ProgramTest, public testing::WithParamInterface<const char*> {
protected:
    ExactSolvers() {
        // On a grid there are many optima, so another course of the search ends at another.
        Random random(1);
        std::string grid = "x,y\n";
        std::string shops = "x,y,demand\n";
        for (int point = 0; point < 144; ++point) {
            grid += fmt::format("{},{}\n", point % 12, point / 12);
        }
        for (int shop = 0; shop < 40; ++shop) {
            shops +=
                fmt::format("{},{},{}\n", random.below(8), random.below(8), 1 + random.below(9));
        }
        write("grid.csv", grid);
        write("shops.csv", shops);
    }

    host::Json solved(int threads) const {
        const Outcome outcome = shell(fmt::format(
            "circa solve {} --threads {} --seed 3 --time-limit inf --json", GetParam(), threads));
        host::Json result = host::Json::parse(outcome.out);
        EXPECT_EQ(result["status"], "optimal");
        result.erase("seconds");
        result.erase("history");
        return result;
    }
};

TEST_P(ExactSolvers, RepeatARunOnOneThreadAndProveTheSameCostOnMore) {
    const host::Json first = solved(1);
    EXPECT_EQ(solved(1), first);
    const double cost = first["objective"];
    for (const int threads : {2, 16}) {
        EXPECT_NEAR(solved(threads)["objective"], cost, 1e-6 * cost);
    }
}

INSTANTIATE_TEST_SUITE_P(All, ExactSolvers,
                         testing::Values("msr shops.csv --columns x,y -k 5 --power 2",
                                         "msd shops.csv --columns x,y -k 5 --power 2",
                                         "uflp grid.csv -k 11", "cover grid.csv --max-distance 1.5",
                                         "kcenter grid.csv -k 11",
                                         "ucflp shops.csv --capacity 35 --opening-cost 20",
                                         "cflp shops.csv --capacity 35 --opening-cost 20"));

}  // namespace
}  // namespace circa::test
