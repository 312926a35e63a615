#include "io/text/json.hpp"
#include "support/program.hpp"

namespace circa::test {
namespace {

/// Four towns on a line, with a site at each end and one in the middle.
class RulesCli : public ProgramTest {
protected:
    RulesCli() {
        write("c.csv", "id,x,y,demand,depot\na,0,0,1,W\nb,1,0,1,W\nc,9,0,1,W\nd,10,0,2,W\n");
        write("s.csv",
              "id,x,y,opening_cost,capex,region,unit_cost,closing_cost\n"
              "W,0,0,3,5,North,0,0\nM,5,0,1,1,,0,7\nE,10,0,3,5,North,2,0\n");
    }

    static std::string line(const std::string& command, const std::string& words) {
        return "circa " + command + " uflp c.csv --facilities s.csv " + words;
    }

    host::Json solved(const std::string& words) const {
        return host::Json::parse(shell(line("solve", words + " --json")).out);
    }
};

TEST_F(RulesCli, EachRuleAndCostChangesTheOptimumAsCountedByHand) {
    for (const auto& [words, cost] :
         std::vector<std::pair<std::string, double>>{{"", 8},
                                                     {"--budget capex=6", 14},
                                                     {"--open-per region=..1", 14},
                                                     {"--open 3", 9},
                                                     {"--use unit_cost", 14},
                                                     {"--use closing_cost", 9},
                                                     {"--per-site demand=4..", 23},
                                                     {"--use current=depot --max-moves 1", 16}}) {
        const host::Json result = solved(words);
        EXPECT_EQ(result["status"], "optimal") << words;
        EXPECT_EQ(result["objective"], cost) << words;
    }
}

TEST_F(RulesCli, TheResultHasEachLimitAndThePartsOfTheCost) {
    const host::Json result = solved("--budget capex=6");
    EXPECT_EQ(result["rules"], host::Json::parse(R"([{"rule": "budget", "setting": "capex=6",
        "group": null, "least": null, "most": 6, "value": 6, "holds": true, "binds": true}])"));
    EXPECT_EQ(result["costs"]["opening"], 4);
    EXPECT_EQ(result["costs"]["service"], 10);
}

TEST_F(RulesCli, AResultKeepsTheBaselineOfItsStartForVerify) {
    EXPECT_EQ(solved("--start c.csv --max-moves 1 -o r.json")["objective"], 16);
    EXPECT_EQ(shell(line("verify r.json", "--max-moves 1")).status, 0);
    EXPECT_EQ(shell(line("evaluate r.json", "--budget capex=6")).status, 1);
}

TEST_F(RulesCli, AConflictNamesOnlyTheRulesThatItNeeds) {
    const std::string reason =
        solved("--budget capex=6 --service-level 0.9@1 --open-per region=..2")["reason"];
    EXPECT_THAT(reason, testing::HasSubstr("--service-level 0.9@1 and --budget capex=6"));
    EXPECT_THAT(reason, testing::Not(testing::HasSubstr("open-per")));
}

TEST_F(RulesCli, GroupsThatLookAlikeGetAWarning) {
    for (const std::string other : {"süd", "Süd.", "Su\u0308d"}) {
        write("s.csv", "id,x,y,region\nW,0,0,Süd\nE,10,0," + other + "\n");
        EXPECT_THAT(shell(line("solve", "--open-per region=1")).err,
                    testing::HasSubstr("which count as two groups"))
            << other;
    }
}

TEST_F(RulesCli, AWrongValueIsRefusedByName) {
    expect_refusal(line("solve", "--budget price=3"), "--budget price=3: ");
    expect_refusal(line("solve", "--open-per region=3..1"), "the range 3..1 is empty");
    expect_refusal(line("solve", "--service-level 90@1"), "the share is above 1");
    expect_refusal(line("solve", "--max-moves 1"), "needs each client's site of today");
    EXPECT_THAT(shell(line("solve", "--budget capex=6 --solver local-search")).err,
                testing::HasSubstr("does not honour rules; use uflp/exact"));
}

}  // namespace
}  // namespace circa::test
