#include "io/text/json.hpp"
#include "report/compare/comparison.hpp"
#include "support/program.hpp"

namespace circa::test {
namespace {

using host::Json;
using testing::HasSubstr;

class Benchmarks : public ProgramTest {
protected:
    Benchmarks() {
        write("a.csv", "x,y\n0,0\n3,4\n6,8\n");
        write("b.csv", "x,y\n0,0\n1,0\n5,0\n");
    }

    const std::string line_ =
        "circa compare uflp a.csv b.csv -k 1 --solver exact --solver local-search:effort=0 -q ";
};

TEST_F(Benchmarks, EachFileSeedAndSettingHasARow) {
    write("known.csv", "problem,instance,optimum\nuflp,a,8\nuflp,b.csv,6\nmsr,a,1\n");
    const Outcome outcome =
        shell(line_ + "--seeds 2 --seed 5 --known known.csv --json -o runs.csv -o runs.html");
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    const Json runs = Json::parse(outcome.out)["results"];
    ASSERT_EQ(runs.size(), 8);
    EXPECT_EQ(runs[3]["solver"], "uflp/local-search:effort=0");
    EXPECT_EQ(runs[3]["seed"], 6);
    EXPECT_EQ(runs[3]["excess"], 0.25);
    EXPECT_THAT(runs[0]["message"], HasSubstr("its bound is above the known value, 8"));
    EXPECT_THAT(runs[4]["message"], HasSubstr("it is below the known value, 6"));
    EXPECT_THAT(read("runs.csv"), HasSubstr("\nb.csv,5,uflp/exact,optimal,"));
    EXPECT_THAT(read("runs.html"), HasSubstr("Performance profiles"));
}

TEST_F(Benchmarks, AJournalSparesTheRunsThatItHasEvenAfterAKill) {
    const std::string first = shell(line_ + "--resume runs --csv").out;
    const std::string journal = read("runs");
    EXPECT_EQ(std::ranges::count(journal, '\n'), 4);
    EXPECT_EQ(shell(line_ + "--resume runs --csv").out, first) << "to the microsecond";

    write("runs", journal.substr(0, journal.size() - 20));
    EXPECT_EQ(shell(line_ + "--resume runs").status, 0);
    EXPECT_EQ(std::ranges::count(read("runs"), '\n'), 5);
    EXPECT_EQ(shell(line_ + "--resume runs --rate 2").status, 0);
    EXPECT_EQ(std::ranges::count(read("runs"), '\n'), 9) << "other options are other runs";
}

TEST_F(Benchmarks, MistakesAreRefusedBeforeAnythingRuns) {
    write("twice.csv", "file,value\na,1\na,2\n");
    expect_refusal(line_ + "--known twice.csv", "line 3: this is a second value");
    expect_refusal(line_ + "--resume a.csv", "give --resume a file of its own");
    expect_refusal(line_ + "--seeds many", "--seeds takes a count");
    expect_refusal(line_ + "--solver exact:effort=1", "names no parameter of uflp/exact");
    expect_refusal(line_ + "missing.csv", "missing.csv: there is no such file");
    EXPECT_EQ(read("a.csv"), "x,y\n0,0\n3,4\n6,8\n");
}

TEST_F(Benchmarks, AFileThatCannotBeReadLosesNoOtherRun) {
    write("bad.csv", "x,y\n0,0\n1,oops\n2,2\n");
    const Outcome outcome = shell(line_ + "bad.csv");
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.out, HasSubstr("bad.csv, uflp/exact, seed 0: bad.csv, line 3"));
}

TEST(Comparison, ThePrimalIntegralSumsTheGapOverTheTimeLimit) {
    host::ComparedRun run{.file = "f"};
    run.result.history = {{1, 200}, {3, 125}};
    run.result.seconds = 4;
    run.result.objective = 125;
    const Json row =
        Json::parse(host::Comparison({"p", 10, {{"f", 100}}}, {run}).as(".json"))["results"][0];
    EXPECT_DOUBLE_EQ(row["primal_integral"], 1 + 2 * 0.5 + 7 * 0.2);
    EXPECT_TRUE(row["seconds_to_best"].is_null());
}

using CoverFiles = ProgramTest;

TEST_F(CoverFiles, BothLayoutsGiveTheSameCoverAndProgram) {
    write("scp", "3 4\n2 1 1 5\n2 1 4\n2 2 4\n3 1 3 4\n");
    write("rail", "3 4\n2 2 1 3\n1 1 2\n1 1 3\n5 3 1 2 3\n");
    for (const std::string form : {"scp", "rail"}) {
        const Json result = Json::parse(
            shell("circa solve cover " + form + " --format " + form + " --json -o " + form + ".mps")
                .out);
        EXPECT_EQ(result["status"], "optimal");
        EXPECT_EQ(result["assignment"], Json::parse("[0, 1, 0]"));
        EXPECT_EQ(result["history"].back()[1], 3);
    }
    EXPECT_EQ(read("scp.mps"), read("rail.mps"));
    EXPECT_THAT(read("scp.mps"), HasSubstr(" open_4 cost 5\n open_4 row_1 1\n"));
    expect_refusal("circa solve cover scp --format rail", "scp, line");
}

}  // namespace

}  // namespace circa::test
