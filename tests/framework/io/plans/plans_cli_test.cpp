#include "io/text/json.hpp"
#include "support/program.hpp"

namespace circa::test {
namespace {

using host::Json;
using testing::AllOf;
using testing::HasSubstr;

class Plans : public ProgramTest {
protected:
    Plans() {
        write("c.csv", "id,x,y,demand\na,0,0,2\nb,1,0,3\nc,10,0,4\n");
        write("s.csv", "id,x,y,capacity,opening_cost\nWest,0,0,6,5\nEast,10,0,6,5\nMid,4,0,9,1\n");
    }

    Json json(const std::string& words, int status = 0) const {
        const Outcome outcome = shell("circa " + words + " --json");
        EXPECT_EQ(outcome.status, status) << outcome.err;
        return Json::parse(outcome.out);
    }

    const std::string depots_ = " ucflp c.csv --facilities s.csv";
};

TEST_F(Plans, EvaluatePricesATableInAnyOrder) {
    write("p.csv", "Depot;Customer\nmid;c\nWest;a\nMid;b\n");
    const Json result = json("evaluate p.csv" + depots_);
    EXPECT_EQ(result["objective"], 6 + 0 + 9 + 24);
    EXPECT_EQ(result["assignment"], (Json{0, 2, 2}));
    EXPECT_EQ(result["broken_rules"], Json::array());
    EXPECT_EQ(result["lower_bound"], nullptr);
}

TEST_F(Plans, EvaluateNamesEveryBrokenRuleAndStillGivesThePrice) {
    write("p.csv", "id,facility\nb,West\nc,West\n");
    const Outcome outcome = shell("circa evaluate p.csv" + depots_ + " --max-distance 8");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.out, AllOf(HasSubstr("invalid"), HasSubstr("48 = 5 opening + 43 service"),
                                   HasSubstr("client \"a\" is not served"),
                                   HasSubstr("it is 10 away, and 8 is allowed"),
                                   HasSubstr("site \"West\" has the load 7, but at most 6")));
}

TEST_F(Plans, APlanThatDoesNotFitIsRefusedWithItsPlace) {
    for (
        const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
            {"id,facility\na,West\nb,North\n", "\"North\" is not among the sites"},
            {"id,facility\na,West\nz,West\n", "\"z\" is not an id of the input"},
            {"id,facility\na,West\na,East\n", "line 3: \"a\" is already on line 2"},
            {"name,facility\nx,West\ny,West\nz,West\n", "none of its columns has the input's ids"},
            {"id,x\na,1\n", "a plan needs a column \"facility\""},
            {R"({"format_version":1,"problem":"uflp","status":"","assignment":[0]})",
             "it assigns 1 clients"},
            {R"({"format_version":1,"problem":"msr","status":"","assignment":[0,0,0],"clusters":[]})",
             "is no plan for ucflp"}}) {
        write("p.csv", text);
        expect_refusal("circa evaluate p.csv" + depots_, message);
    }
    expect_refusal("circa evaluate p.csv" + depots_ + " -o p.csv", "p.csv");
    expect_refusal("circa solve" + depots_ + " --start p.csv -o p.csv", "p.csv");
}

TEST_F(Plans, WithoutIdsTheRowsMustKeepTheirOrder) {
    write("n.csv", "x,y\n1,0\n2,0\n2.5,5\n");
    write("p.csv", "x,y,cluster\n1,0,A\n2,0,A\n2.5,5,B\n");
    EXPECT_EQ(json("evaluate p.csv msd n.csv -k 2")["objective"], 1);
    write("p.csv", "x,y,cluster\n2.5,5,B\n1,0,A\n2,0,A\n");
    expect_refusal("circa evaluate p.csv msd n.csv -k 2", "must keep the input's order");
    write("p.csv", "id,cluster\n3,B\n1,A\n2,A\n");
    EXPECT_EQ(json("evaluate p.csv msr n.csv -k 2")["objective"], 1);
}

TEST_F(Plans, WhatCircaWritesIsPricedTheSameForEveryProblem) {
    write("bare.csv", "x,y,demand\n0,0,2\n1,0,3\n10,0,4\n");
    for (const std::string problem :
         {"msr c.csv --columns x,y -k 1 --outliers 1", "msd c.csv --columns x,y -k 2",
          "uflp c.csv -k 2", "cover c.csv --facilities s.csv -k 1 --max-distance 2",
          "kcenter c.csv --facilities s.csv -k 2", "cflp c.csv --facilities s.csv --capacity 3",
          "cflp bare.csv --facilities s.csv --capacity 3.5",
          "ucflp c.csv --facilities s.csv --unserved-cost 1.1"}) {
        const double cost = json("solve " + problem + " -o p.csv -o p.json")["objective"];
        for (const char* plan : {"evaluate p.csv ", "evaluate p.json "}) {
            EXPECT_NEAR(json(plan + problem)["objective"], cost, 1e-9) << plan << problem;
        }
    }
}

TEST_F(Plans, AResultsSitesAreFoundByTheirIds) {
    const Json first = json("solve" + depots_ + " -o p.json");
    write("s.csv", "id,x,y,capacity,opening_cost\nNew,5,5,1,1\nEast,10,0,6,5\nWest,0,0,6,5\n");
    EXPECT_EQ(json("evaluate p.json" + depots_)["objective"], first["objective"]);
    write("s.csv", "id,x,y,capacity\nNew,5,5,9\nEast,10,0,6\n");
    expect_refusal("circa evaluate p.json" + depots_, "its site \"West\" is not among the sites");
}

TEST_F(Plans, AResultsClientsAreFoundByTheirIds) {
    Json first = json("solve" + depots_ + " -o p.json");
    EXPECT_EQ(first["client_ids"], (Json{"a", "b", "c"}));
    write("c.csv", "id,x,y,demand\nc,10,0,4\nb,1,0,3\na,0,0,2\n");
    EXPECT_EQ(json("evaluate p.json" + depots_)["objective"], 13);
    EXPECT_EQ(shell("circa verify p.json" + depots_).status, 0);

    first.erase("client_ids");  // As an earlier release wrote it.
    write("old.json", first.dump());
    EXPECT_THAT(shell("circa evaluate old.json" + depots_).out,
                HasSubstr("matched row by row, not by id; on its own input it cost 13"));

    write("c.csv", "id,x,y,demand\nc,10,0,4\nd,1,0,3\na,0,0,2\n");
    EXPECT_THAT(shell("circa evaluate p.json" + depots_).err,
                HasSubstr("the input lacks 1 of its ids, such as \"b\""));
}

TEST_F(Plans, ForCoverAClientBeyondReachIsUncoveredAndBreaksNoRule) {
    write("p.csv", "id,facility\na,West\nb,West\nc,West\n");
    const std::string cover = " cover c.csv --facilities s.csv -k 2 --max-distance 2";
    const Json today = json("evaluate p.csv" + cover);
    EXPECT_EQ(today["objective"], 4);
    EXPECT_EQ(today["assignment"], (Json{0, 0, -1}));
    EXPECT_EQ(today["broken_rules"], Json::array());
    EXPECT_EQ(json("solve" + cover + " --start p.csv")["start"]["saving"], 4);
}

TEST_F(Plans, APairBeyondTheLimitHasItsPriceOnEveryKindOfInput) {
    write("p.csv", "id,facility\na,West\nb,West\nc,West\n");
    write("c.csv", "id,x,y,demand,node\na,0,0,2,0\nb,1,0,3,1\nc,10,0,4,10\n");
    write("s.csv", "id,x,y,opening_cost,node\nWest,0,0,5,0\nEast,10,0,5,10\nMid,4,0,1,4\n");
    write("k.csv", "id,West,East,Mid\na,0,10,4\nb,1,9,3\nc,10,0,6\n");
    write("roads.csv", "from,to,length\n0,1,1\n1,4,3\n4,10,6\n");
    for (const std::string distances : {"", " --costs k.csv", " --network roads.csv"}) {
        const Json today =
            json("evaluate p.csv uflp c.csv --facilities s.csv --max-distance 8" + distances, 1);
        EXPECT_EQ(today["objective"], 5 + 3 + 40) << distances;
    }
}

TEST_F(Plans, AListOfOpenSitesSendsEachClientToItsBest) {
    for (const char* text :
         {"West\nEast\n", "West,East", "depot\nEast\nWest\n", "id,x,y\nWest,0,0\nEast,10,0\n",
          "site,open\nWest,yes\nMid,no\nEast,yes\n"}) {
        write("p.csv", text);
        EXPECT_EQ(json("evaluate p.csv" + depots_)["objective"], 13) << text;
    }
    // West has no room for both a and b.
    write("p.csv", "West\nEast\n");
    write("s.csv", "id,x,y,capacity\nWest,0,0,4\nEast,10,0,9\n");
    EXPECT_EQ(json("evaluate p.csv" + depots_)["assignment"], (Json{1, 0, 1}));
}

TEST_F(Plans, ClusterLabelsGetTheirBestSites) {
    write("p.csv", "id,cluster\na,0\nb,0\nc,1\n");
    EXPECT_EQ(json("evaluate p.csv kmedian c.csv -k 2")["objective"], 2);
    EXPECT_EQ(json("evaluate p.csv kcenter c.csv -k 2")["objective"], 1);
    write("p.csv", "id,zone\na,north\nb,south\nc,south\n");
    EXPECT_EQ(json("evaluate p.csv kmedian c.csv -k 2 --use plan=zone")["objective"], 27);
}

TEST_F(Plans, ACsvSaysThatItCannotHoldAnIdleSite) {
    const std::string line = "circa solve uflp c.csv --facilities s.csv --min-open 3 -o p.csv";
    EXPECT_THAT(shell(line).err, HasSubstr("cannot show that the idle site \"Mid\" is open"));
    EXPECT_THAT(shell(line + " -o p.json").err, testing::Not(HasSubstr("idle")));
}

TEST_F(Plans, AStartGivesTheSavingAndTheChanges) {
    write("p.csv", "id,facility\na,Mid\nb,Mid\nc,Mid\n");
    EXPECT_EQ(json("solve" + depots_ + " --start p.csv")["start"],
              Json::parse(
                  R"({"objective": 42, "broken_rules": [], "saving": 29, "opened": ["West", "East"],
                              "closed": ["Mid"], "moved": 3})"));
    EXPECT_THAT(shell("circa solve" + depots_ + " --start p.csv").out,
                AllOf(HasSubstr("Saving       29 (69%)"),
                      HasSubstr("opens West and East; closes Mid; moves 3 clients")));
    write("p.csv", "id,cluster\na,7\nb,3\nc,3\n");
    EXPECT_EQ(json("solve msd c.csv --columns x,y -k 2 --start p.csv")["start"]["moved"], 1);
}

TEST_F(Plans, ASweepHasARowForEveryScenario) {
    const std::string sweep = "sweep" + depots_ + " --vary k=0..2 --vary max-distance=3,9";
    const Json results = json(sweep + " -o t.csv -o t.html -o t.svg");
    std::vector<std::string> statuses;
    std::ranges::transform(results, std::back_inserter(statuses),
                           [](const Json& each) { return each["status"]; });
    EXPECT_THAT(statuses, testing::ElementsAre("refused", "refused", "infeasible", "optimal",
                                               "optimal", "optimal"));
    EXPECT_EQ(results[3]["objective"], 42);
    EXPECT_EQ(results[3]["scenario"], (Json{{"k", 1}, {"max-distance", 9}}));
    EXPECT_THAT(read("t.csv"), HasSubstr("\n2,9,optimal,13,13,0,2,"));
    EXPECT_THAT(read("t.html"),
                AllOf(HasSubstr("max-distance 9</text>"), HasSubstr("<title>1: 42</title>")));
    EXPECT_THAT(shell("cat c.csv | circa sweep uflp - --vary rate=0.1..0.3..0.1 -k 1 --csv").out,
                HasSubstr("\n0.3,optimal,11."));
}

TEST_F(Plans, ASweepRefusesWhatItCannotVary) {
    for (const auto& [words, message] : std::vector<std::pair<std::string, std::string>>{
             {"", "sweep needs --vary"},
             {" --vary max-opne=1,2", "did you mean \"max-open\""},
             {" --vary k", "takes OPTION=VALUES"},
             {" --vary k=1..1e9", "more than 10000 scenarios"},
             {" --vary k=1..3..0", "a step above 0"},
             {" --vary k=1,2 -k 2", "is varied, and also given"},
             {" --vary k=a,b", "-k"}}) {
        expect_refusal("circa sweep" + depots_ + words, message);
    }
}

}  // namespace
}  // namespace circa::test
