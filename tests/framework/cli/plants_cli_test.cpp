#include "io/text/json.hpp"
#include "support/program.hpp"

namespace circa::test {
namespace {

using testing::HasSubstr;

/// A site with two clients at each end of a line. The plant at the west end is too small for all.
class PlantsCli : public ProgramTest {
protected:
    PlantsCli() {
        write("c.csv", "id,x,y,demand,depot\na,0,0,2,W\nb,1,0,2,W\nc,9,0,1,E\nd,10,0,3,E\n");
        write("s.csv", "id,x,y,opening_cost\nW,0,0,1\nE,10,0,1\n");
        write("p.csv",
              "id,x,y,capacity,unit_cost,opening_cost\nMill,0,0,5,0,0\nWorks,10,4,9,8,2\n");
    }

    static std::string line(const std::string& command, const std::string& words = "") {
        return "circa " + command + " uflp c.csv --facilities s.csv --plants p.csv " + words;
    }

    host::Json result_of(const std::string& command, const std::string& words = "") const {
        return host::Json::parse(shell(line(command, words + " --json")).out);
    }
};

TEST_F(PlantsCli, EvaluateFindsTheCheapestSuppliesAndVerifyChecksThem) {
    const host::Json today = result_of("evaluate c.csv", "-o r.json");
    EXPECT_EQ(today["supplies"], host::Json::parse(R"([{"plant": 0, "facility": 0, "amount": 4},
        {"plant": 0, "facility": 1, "amount": 1}, {"plant": 1, "facility": 1, "amount": 3}])"));
    EXPECT_EQ(today["costs"]["plants"], 26);
    EXPECT_EQ(today["costs"]["inbound"], 22);
    write("p.csv", "id,x,y,capacity,unit_cost,opening_cost\nWorks,10,4,9,8,2\nMill,0,0,5,0,0\n");
    EXPECT_EQ(shell(line("verify r.json")).status, 0);
    write("p.csv", "id,x,y,capacity,unit_cost,opening_cost\nWorks,10,4,9,8,2\nMill,0,0,4,0,0\n");
    EXPECT_THAT(shell(line("verify r.json")).err,
                HasSubstr("plant \"Mill\" makes 5, but at most 4"));
}

TEST_F(PlantsCli, InboundCostsMayBePairsOrAMatrixOrRoads) {
    const host::Json plain = result_of("solve", "--inbound-rate 0.5");
    write("i.csv", "site,km,factory\nW,0,Mill\nE,10,Mill\nE,4,Works\n");
    write("m.csv", "plant,W,E\nMill,0,10\nWorks,,4\n");
    write("r.csv", "id,WKT\n1,\"LINESTRING (0 0, 1 0, 9 0, 10 0, 10 4)\"\n");
    for (const std::string words :
         {"--inbound-costs i.csv", "--inbound-costs m.csv", "--network r.csv"}) {
        EXPECT_EQ(result_of("solve", "--inbound-rate 0.5 " + words)["objective"],
                  plain["objective"])
            << words;
    }
}

TEST_F(PlantsCli, WhatCannotBeSuppliedIsNamed) {
    write("i.csv", "plant,facility,cost\nMill,W,0\nWorks,W,1\n");
    const Outcome unreached = shell(line("solve", "--inbound-costs i.csv --max-distance 2"));
    EXPECT_THAT(unreached.err, HasSubstr("no plant reaches the site \"E\""));
    EXPECT_EQ(unreached.status, 3);
    write("p.csv", "id,x,y,capacity\nMill,0,0,7\n");
    EXPECT_EQ(result_of("solve")["reason"], "the clients need 8, but the plants can make only 7");
    EXPECT_THAT(shell(line("evaluate c.csv")).out,
                HasSubstr("the sites need 8, but the plants can make only 7"));
}

TEST_F(PlantsCli, MistakesAreRefused) {
    expect_refusal(line("solve", "--solver local-search"), "does not honour --plants");
    expect_refusal("circa solve uflp c.csv --inbound-rate 2", "--inbound-rate needs --plants");
    expect_refusal("circa solve kcenter c.csv -k 1 --plants p.csv",
                   "--plants does not apply to kcenter");
    write("p.csv", "id,lat,lon\nMill,0,0\n");
    expect_refusal(line("solve"), "but the sites' are the columns x, y");
}

}  // namespace
}  // namespace circa::test
