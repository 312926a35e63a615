#include "support/program.hpp"

#include <nlohmann/json.hpp>

namespace circa::test {
namespace {

using nlohmann::json;
using testing::ContainsRegex;
using testing::HasSubstr;

class FacilityCli : public ProgramTest {
protected:
    FacilityCli() {
        write("c.csv", "id,x,y,demand\nAsh,0,0,3\nBirch,1,0,2\nCedar,50,0,1\n");
        write("s.csv",
              "id,x,y,capacity,opening_cost,required\nWest,0,0,4,10,0\nEast,40,0,9,20,0\nFar,900,0,"
              "9,5,1\n");
    }

    std::string instance_ = " ucflp c.csv --facilities s.csv";
};

TEST_F(FacilityCli, TheSummarySplitsTheCostAndListsTheSites) {
    const Outcome outcome = shell("circa solve" + instance_);
    EXPECT_THAT(outcome.out, ContainsRegex("optimal\nObjective +123 = 35 opening \\+ 88 service"));
    EXPECT_THAT(
        outcome.out,
        ContainsRegex(
            "West +1 +3 +4 +75.0%\n +East +2 +3 +9 +33.3%\n +Far +0 +0 +9 +0.0% +required"));
}

TEST_F(FacilityCli, EveryOutputHasTheSharesOfASplitDemand) {
    write("s.csv", "id,x,y,capacity,opening_cost\nWest,0,0,4,10\nEast,40,0,9,20\n");
    const std::string instance = " cflp c.csv --facilities s.csv";
    EXPECT_THAT(shell("circa solve" + instance + " -o r.json -o r.csv -o r.geojson -o r.html").out,
                HasSubstr("The demand of 1 client is split."));
    EXPECT_EQ(read("r.csv"),
              "id,x,y,demand,facility,distance,cost,share\nAsh,0,0,3,West,0,0,1\n"
              "Birch,1,0,2,West,1,1,0.5\nBirch,1,0,2,East,39,39,0.5\nCedar,50,0,1,East,10,10,1\n");
    EXPECT_THAT(read("r.geojson"),
                HasSubstr(R"("facility":"East","distance":39.0,"cost":39.0,"share":0.5)"));
    json result = json::parse(read("r.json"));
    EXPECT_EQ(result["shares"][2], json::parse(R"({"client": 1, "facility": 1, "share": 0.5})"));
    EXPECT_EQ(result["service"]["max_distance"], 39);
    EXPECT_EQ(shell("circa verify r.json" + instance).status, 0);
    result["assignment"][0] = 1;
    write("r.json", result.dump());
    EXPECT_EQ(shell("circa verify r.json" + instance).status, 1);
}

TEST_F(FacilityCli, WhatIsLeftOfASplitDemandHasItsOwnRow) {
    write("s.csv", "id,x,y,capacity,opening_cost\nWest,0,0,4,10\n");
    shell("circa solve cflp c.csv --facilities s.csv --unserved-cost 20 -o r.csv -o r.json");
    EXPECT_THAT(read("r.csv"), HasSubstr("Birch,1,0,2,West,1,1,0.5,West,1\nBirch,1,0,2,,,,0.5,West,"
                                         "1\nCedar,50,0,1,,,,1,West,50\n"));
    const json result = json::parse(read("r.json"));
    EXPECT_EQ(result["unserved_cost"], 40);
    EXPECT_EQ(result["service"]["unserved_demand"], 2);
}

TEST_F(FacilityCli, ASoftSiteListsItsCopiesAndVerifies) {
    EXPECT_THAT(shell("circa solve" + instance_ + " --soft -o r.json").out,
                ContainsRegex("West +2 +5 +4 +62.5% +2\n"));
    EXPECT_EQ(json::parse(read("r.json"))["facilities"][0]["copies"], 2);
    EXPECT_EQ(shell("circa verify r.json" + instance_ + " --soft").status, 0);
    EXPECT_EQ(shell("circa verify r.json" + instance_).status, 1);
}

TEST_F(FacilityCli, AnOverloadIsMarkedAndItsSurchargeReported) {
    EXPECT_THAT(shell("circa solve" + instance_ + " --overload 1.25 -o r.json").out,
                ContainsRegex("West +2 +5 +4 +125.0% +overloaded"));
    json result = json::parse(read("r.json"));
    EXPECT_EQ(result["status"], "overloaded");
    EXPECT_EQ(result["objective"], 47);
    EXPECT_EQ(result["overload_surcharge"], 2.5);
    EXPECT_EQ(result["guarantee"], json::parse(R"({"capacity": 1.25})"));
    EXPECT_EQ(result["facilities"][0],
              json::parse(R"({"index": 0, "id": "West", "load": 5, "capacity": 4, "clients": 2,
        "costs": {"opening": 10, "service": 2, "handling": 0}})"));
    EXPECT_EQ(shell("circa verify r.json" + instance_ + " --overload 1.25").status, 0);
    EXPECT_EQ(shell("circa verify r.json" + instance_ + " --overload 1.25 --max-open 2").status, 1);
    EXPECT_EQ(shell("circa verify r.json" + instance_ + " --overload 1.25 --max-distance 5").status,
              1);
    result["guarantee"] = nullptr;
    write("r.json", result.dump());
    EXPECT_THAT(shell("circa verify r.json" + instance_).err,
                HasSubstr("site \"West\" has the load 5"));
}

TEST_F(FacilityCli, AClientOutOfReachIsNamedWithTheDistanceThatItNeeds) {
    const Outcome outcome = shell("circa solve" + instance_ + " --max-distance 7");
    EXPECT_EQ(outcome.status, 3);
    EXPECT_THAT(
        outcome.out,
        HasSubstr("client \"Cedar\" has no site within 7; the nearest, \"East\", is 10 away"));
}

TEST_F(FacilityCli, BadUsageIsRefused) {
    expect_refusal("circa solve ucflp c.csv", "or give --capacity");
    expect_refusal("circa solve" + instance_ + " --power 2", "--power does not apply to ucflp");
    expect_refusal("circa solve msr c.csv -k 2 --max-open 2", "--max-open does not apply to msr");
    expect_refusal("circa solve" + instance_ + " --overload 0.5", "at least 1");
    expect_refusal("circa solve" + instance_ + " -o s.csv", "an input file");
}

}  // namespace
}  // namespace circa::test
