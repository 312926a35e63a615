/// No way in which a run can end may lose a plan that it had.
#include "io/text/json.hpp"
#include "support/program.hpp"

#include <fmt/format.h>

namespace circa::test {
namespace {

class LostPlans : public ProgramTest {};

TEST_F(LostPlans, ARunWithoutAPlanLeavesItsStartAlone) {
    write("p.csv", "x,y,demand\n0,0,5\n1,0,5\n9,0,5\n");
    const std::string line = "circa solve ucflp p.csv --capacity 10 ";
    ASSERT_EQ(
        shell(line + "-k 2 -o r.json && ln -s r.json link.json && ln -s r.json link.csv").status,
        0);
    const std::string plan = read("r.json");
    for (const char* output : {"r.json", "./r.json", "$PWD/r.json", "link.json", "link.csv"}) {
        const Outcome outcome = shell(line + "-k 1 --start r.json -o other.json -o " + output);
        EXPECT_EQ(outcome.status, 3);
        EXPECT_THAT(outcome.err, testing::HasSubstr("r.json is left as it was"));
        EXPECT_EQ(read("r.json"), plan);
        EXPECT_EQ(host::Json::parse(read("other.json"))["status"], "infeasible");
    }
    EXPECT_EQ(shell(line + "-k 3 --start r.json -o r.json").status, 0);
    EXPECT_EQ(host::Json::parse(read("r.json"))["objective"], 0);
}

/// The second scenario waits for ever, for a file that nobody writes.
TEST_F(LostPlans, AKilledSweepKeepsItsFinishedRows) {
    write("p.csv", "x,y\n0,0\n4,0\n");
    ASSERT_EQ(shell("mkfifo never.csv").status, 0);
    interrupt("circa sweep uflp p.csv -k 1 --vary facilities=p.csv,never.csv -o s.json -o s.csv",
              "optimal", SIGKILL, "s.csv");
    const host::Json rows = host::Json::parse(read("s.json"));
    ASSERT_EQ(rows.size(), 1);
    EXPECT_EQ(rows[0]["objective"], 4);
}

TEST_F(LostPlans, ASweepThatIsRefusedThroughoutWritesNothing) {
    write("p.csv", "x,y\n0,0\n4,0\n");
    write("s.csv", "old");
    EXPECT_EQ(shell("circa sweep uflp p.csv --vary facilities=a.csv,b.csv -o s.csv").status, 2);
    EXPECT_EQ(read("s.csv"), "old");
}

#ifndef __SANITIZE_ADDRESS__  // The sanitizer cannot start under a limit.
/// The solver leaves the host only its reserve, which is enough for the result but not for a page
/// with so many columns.
TEST_F(LostPlans, APageThatDoesNotFitInMemoryLosesNoOtherOutput) {
    constexpr int columns = 50;
    std::string points = "id,x,y";
    std::string notes;
    for (int column = 0; column < columns; ++column) {
        points += fmt::format(",note {}", column);
        notes += ",a";
    }
    for (int point = 0; point < 30'000; ++point) {
        points += fmt::format("\nsite {:0>40},{},{}{}", point, point % 300, point / 300, notes);
    }
    write("p.csv", points);
    const Outcome outcome = shell(
        "ulimit -v 500000 && circa solve msr p.csv -k 1 --plugin-path $FIXTURES/scripted.so "
        "--solver hoarder -o r.html -o r.json");
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, testing::HasSubstr("cannot write r.html: out of memory"));
    EXPECT_THAT(outcome.out, testing::HasSubstr("stopped as memory ran out"));
    EXPECT_EQ(shell("circa verify r.json msr p.csv -k 1").status, 0);
}
#endif

}  // namespace
}  // namespace circa::test
