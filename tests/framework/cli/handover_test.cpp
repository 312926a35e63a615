/// Workbooks, the sites' table, the user's words, and files of options.
#include "support/program.hpp"

namespace circa::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

class Handover : public ProgramTest {
protected:
    Handover() {
        write("c.csv",
              "id,town,x,y,demand,depot\n007,Aach,0,0,4000,P\n=1+1,Bonn,3,0,3000,P\n"
              "_x0041_,Celle,100,0,2000,P\nd,Daun,130,0,1000,R\n");
        write("s.csv",
              "id,town,x,y,capacity,opening_cost,closing_cost,capex\nP,Port,0,0,9000,1000,0,0\n"
              "Q,Quay,100,0,9000,2000,0,5\nR,Rock,300,0,9000,3000,500,0\n");
    }

    std::string printed(const std::string& words) const { return shell("circa " + words).out; }

    std::string tables_ = " c.csv --facilities s.csv --use closing_cost ";
};

TEST_F(Handover, AWorkbookReadsBackAsTheInputAndAsThePlan) {
    write("p.csv", "id,x,y,capacity\nW,0,0,6000\nV,100,0,6000\n");
    for (const auto& [problem, options] :
         {std::pair{"ucflp", ""}, std::pair{"cflp", "--capacity 5000"},
          std::pair{"uflp", "--min-open 3"}, std::pair{"cover", "-k 1 --max-distance 5"},
          std::pair{"ucflp", "--plants FILE"}}) {
        const auto objective = [&, option = std::string(options)](const std::string& words,
                                                                  const char* plants) {
            const std::string rest =
                option == "--plants FILE" ? std::string("--plants ") + plants : option;
            const Outcome outcome =
                shell("circa " + words + " " + rest + " --json | jq '.objective * 1000 | round'");
            EXPECT_THAT(outcome.out, ContainsRegex("^[0-9]+\n$")) << words << outcome.err;
            return outcome.out;
        };
        const std::string name = problem;
        const std::string solved =
            objective("solve " + name + " c.csv --facilities s.csv -o w.xlsx", "p.csv");
        EXPECT_EQ(objective("solve " + name + " w.xlsx --facilities w.xlsx", "w.xlsx"), solved);
        EXPECT_EQ(objective("evaluate w.xlsx " + name + " c.csv --facilities s.csv", "p.csv"),
                  solved)
            << name;
    }
    EXPECT_EQ(printed("solve uflp w.xlsx --facilities w.xlsx --json | jq -c .client_ids"),
              "[\"007\",\"=1+1\",\"_x0041_\",\"d\"]\n");
}

TEST_F(Handover, ACsvWithSplitDemandsIsNoTableOfClients) {
    printed("solve cflp c.csv --facilities s.csv --capacity 5000 -o o.csv");
    expect_refusal("circa solve cflp o.csv --facilities s.csv --use id=",
                   "a further share of the client above");
}

TEST_F(Handover, AClusteringHasAWorkbookToo) {
    printed("solve msr c.csv --columns x,y -k 2 -o w.xlsx");
    EXPECT_THAT(printed("evaluate w.xlsx msr w.xlsx --columns x,y -k 2"),
                ContainsRegex("Objective +33\n"));
    expect_refusal("circa solve msr c.csv --columns x,y -k 2 --sites-output o.csv",
                   "problems that choose sites");
}

TEST_F(Handover, TheSitesHaveTheirStatesAndCostsAndReadBackAsAPlan) {
    EXPECT_THAT(
        printed("solve ucflp" + tables_ + "--start c.csv --sites-output o.csv -o o.geojson"),
        ContainsRegex("Objective +42500 "));
    const std::string sites = read("o.csv");
    EXPECT_THAT(sites, HasSubstr(",site,open,state,clients,load,used,cost_opening,cost_closing,"
                                 "cost_service,cost,load_today,cost_today\n"));
    EXPECT_THAT(sites, ContainsRegex(",P,1,kept,2,7000,[0-9.]+,1000,0,9000,10000,9000,210000\n"));
    EXPECT_THAT(sites, HasSubstr(",R,0,closed,0,0,,0,500,0,500,1000,173000\n"));
    EXPECT_THAT(printed("evaluate o.csv ucflp c.csv --facilities o.csv --use closing_cost"),
                ContainsRegex("Objective +42500 "));
    EXPECT_EQ(
        shell("jq -c '.features[1].properties | [.town, .capex, .state, .cost]' o.geojson").out,
        "[\"Quay\",5,\"opened\",32000]\n");
}

TEST_F(Handover, TheUsersWordsAppear) {
    const std::string text =
        printed("solve ucflp" + tables_ +
                "--start c.csv --title Study --currency EUR --unit km --use label=town -o p.html");
    for (const char* part : {"Study\n", "42,500 EUR", "opens Quay; closes Rock", "at most 30 km"}) {
        EXPECT_THAT(text, HasSubstr(part));
    }
    EXPECT_THAT(read("p.html"), HasSubstr("<h1>Study</h1>"));
    write("l.csv", "lat,lon\n1,1\n2,2\n");
    EXPECT_THAT(shell("circa solve kmedian l.csv -k 1 --unit miles").err,
                HasSubstr("these distances are in km"));
    expect_refusal("circa solve kmedian l.csv -k 1 --use label=town", "town");
    expect_refusal("circa solve kmedian l.csv -k 1 --tiles 'https://a;b/{z}/{x}/{y}'",
                   "--tiles takes an address");
}

TEST_F(Handover, CoverSpeaksOfDemandAndNamesTheNearestSites) {
    write("today.txt", "Q\n");
    const std::string text = printed(
        "solve cover c.csv --facilities s.csv -k 1 --max-distance 5 --start today.txt -o o.csv -o "
        "p.html");
    EXPECT_THAT(text, ContainsRegex("It covers 20% of the demand\nGain +5000 more demand"));
    EXPECT_THAT(read("o.csv"), HasSubstr("d,Daun,130,0,1000,R,,,,P,130\n"));
    EXPECT_THAT(read("p.html"), HasSubstr("<b>130</b>worst distance"));
    EXPECT_THAT(read("p.html"), Not(HasSubstr("saved")));
    printed("solve cover c.csv --facilities s.csv -k 2 --max-distance 100 --times 2 -o o.csv");
    EXPECT_THAT(read("o.csv"), HasSubstr("d,Daun,130,0,1000,R,,,,Q,30,P,130\n"));
}

TEST_F(Handover, ASweepVariesRolesAndRulesAndShowsTheSaving) {
    EXPECT_THAT(printed("sweep ucflp" + tables_ + "--start c.csv --vary budget:capex=0,5"),
                ContainsRegex(
                    "0 +optimal +383,000 .* 0 .* P, R\n.*5 +optimal +42,500 .* 340,500 .* P, Q\n"));
    EXPECT_EQ(printed("sweep uflp" + tables_ +
                      "--vary use:demand=demand,y --vary service-level:10=0.5,0.9 --json | jq -c "
                      "'.[1] | [.scenario, .options.service_level]'"),
              "[{\"use:demand\":\"demand\",\"service-level:10\":0.9},[\"0.9@10\"]]\n");
    EXPECT_EQ(printed("sweep uflp" + tables_ +
                      "--vary open-per:town=0..1,1..1 --json | jq -c 'map(.facilities | length)'"),
              "[2,3]\n");
    EXPECT_EQ(printed("sweep uflp" + tables_ +
                      "--vary open=1..3 --json | jq -c 'map(.facilities | length)'"),
              "[1,2,3]\n");
    expect_refusal("circa sweep uflp" + tables_ + "--vary budget=1,2", "budget:NAME=VALUES");
    expect_refusal("circa sweep uflp" + tables_ + "--budget capex=1 --vary budget:capex=1,2",
                   "also given");
}

TEST_F(Handover, EachSiteIsLostInTurnAndNoneOpens) {
    const std::string sweep = "sweep ucflp" + tables_ + "--start c.csv --vary closed=each ";
    const std::string facts =
        "--json | jq -c 'map([.scenario.closed, .status, .service.unserved_demand, -.start.saving, "
        "[.facilities[].id]])'";
    EXPECT_EQ(printed(sweep + "--capacity 10000 " + facts),
              "[[\"P\",\"optimal\",0,2281000,[\"R\"]],[\"R\",\"optimal\",0,-42500,[\"P\"]]]\n");
    EXPECT_THAT(printed(sweep + facts), HasSubstr("[\"R\",\"invalid\",1000,-172500,[\"P\"]]"));
    expect_refusal("circa sweep ucflp" + tables_ + "--vary closed=each", "--start");
}

TEST_F(Handover, AFileKeepsAStudyAndTheCommandLineOverridesIt) {
    shell("mkdir study && mv c.csv s.csv study");
    write("study/o.ini",
          "\ufeff# A study\r\nproblem = uflp\r\nfile = c.csv\nfacilities = s.csv\nk = 1  # for "
          "now\nuse = closing_cost\n"
          "title = Plan #2\nunweighted = no\nvary = k=1..2\n");
    EXPECT_THAT(printed("solve --options study/o.ini"),
                ContainsRegex("^Plan #2\n.*Objective +340,500"));
    EXPECT_THAT(printed("solve --options study/o.ini -k 2 --use label=town"),
                ContainsRegex("Objective +42,500.*Quay"));
    EXPECT_EQ(printed("sweep --options study/o.ini --json | jq -c 'map(.objective)'"),
              "[340500,42500]\n");
    write("o.ini", "\nmax-distanse = 3\n");
    expect_refusal("circa solve uflp study/c.csv --options o.ini", "o.ini, line 2: unknown option");
    write("o.ini", "k 3\n");
    expect_refusal("circa solve uflp study/c.csv --options o.ini", "expected NAME = VALUE");
}

}  // namespace
}  // namespace circa::test
