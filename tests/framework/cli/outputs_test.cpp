#include "io/input/read_input.hpp"
#include "io/text/json.hpp"
#include "report/formats.hpp"
#include "report/page/page_html.hpp"
#include "report/picture/site_names.hpp"
#include "support/instances.hpp"
#include "support/program.hpp"
#include "support/solving.hpp"

#include <gmock/gmock.h>

#include <regex>

namespace circa::test {
namespace {

using host::Json;
using testing::HasSubstr;
using testing::Not;

class Outputs : public ProgramTest {
protected:
    /// Solves, and returns the one file that was asked for.
    std::string written(const std::string& words, const std::string& file, int status = 0) const {
        const Outcome outcome = shell("circa solve " + words + " -o " + file);
        EXPECT_EQ(outcome.status, status) << outcome.err;
        return read(file);
    }
};

TEST_F(Outputs, CsvHasTheUsersRowsWithTheirClusterAndDistance) {
    write("p.csv", "Title\nname,x,y,cluster\n\"a, b\",0,0,old\nc,-1.5,0,\nd,1.5,0,\nfar,90,90,\n");
    EXPECT_EQ(written("msr p.csv -k 1 --outliers 1", "o.csv"),
              "name,x,y,cluster,cluster_2,center,distance\n"
              "\"a, b\",0,0,old,0,\"a, b\",0\nc,-1.5,0,,0,\"a, b\",1.5\nd,1.5,0,,0,\"a, "
              "b\",1.5\nfar,90,90,,-1,,\n");
    write("p.csv", "x;y\n-1,5;0\n0;0\n1,5;0\n");
    EXPECT_EQ(written("msd p.csv -k 1", "o.csv"),
              "x;y;cluster;center;distance\n-1,5;0;0;2;1,5\n0;0;0;2;0\n1,5;0;0;2;1,5\n");
    write("g.edges", "a b\nb c\n");
    EXPECT_EQ(written("msr g.edges -k 1", "o.csv"),
              "id,cluster,center,distance\na,0,b,1\nb,0,b,0\nc,0,b,1\n");
}

TEST_F(Outputs, CsvReadsBackWholeAndIsTextUnderEitherSeparator) {
    write("p.csv", "name,a,b\n\"# 1\",0,0\n\"K\u00f6ln;=1+1\",3,0\n=2,-4,0\n");
    const std::string first = written("msd p.csv -k 3", "o.csv");
    EXPECT_THAT(first, testing::StartsWith("\ufeffname,a,b,cluster"));
    EXPECT_THAT(first, HasSubstr("\n\"K\u00f6ln;'=1+1\",3,0,"));
    const Json again = Json::parse(written("msr o.csv -k 1", "o.json"));
    EXPECT_EQ(again["objective"], 4);
    EXPECT_EQ(again["clusters"][0]["center_id"], "# 1");
    EXPECT_THAT(written("msr o.csv -k 3", "o2.csv"), HasSubstr("\n'=2,-4,0,"));
}

TEST_F(Outputs, ShowTheDistancesOfACostTableAndAnUnlimitedCapacity) {
    write("c.csv", ",demand\na,2\n");
    write("s.csv", "id\nP\nQ\n");
    write("k.csv", "client,site,cost,km\na,P,1,70\na,Q,3,20\n");
    const std::string plan =
        "ucflp c.csv --facilities s.csv --costs k.csv --capacity inf --use distance=km";
    EXPECT_THAT(written(plan, "o.csv"), HasSubstr("a,2,P,70,2\n"));
    EXPECT_THAT(written(plan + " --max-distance 50", "o.csv"), HasSubstr("a,2,Q,20,6\n"));
    EXPECT_EQ(Json::parse(written(plan, "o.json"))["facilities"][0]["capacity"], nullptr);
    EXPECT_THAT(shell("circa solve " + plan).out, HasSubstr("k.csv: distance = km; cost = cost;"));
}

TEST_F(Outputs, GeoJsonKeepsAProjectedSystem) {
    write("p.csv", "place\nSRID=25833;POINT(390000 5800000)\n");
    EXPECT_EQ(Json::parse(written("msr p.csv -k 1", "o.geojson"))["crs"]["properties"]["name"],
              "urn:ogc:def:crs:EPSG::25833");
}

TEST_F(Outputs, APlanHasItsSitesClientsAndAssignments) {
    write("c.csv", "id,lat,lon,demand\nSuva,-18,178,2\nApia,-14,-172,3\n");
    write("s.csv", "id,lat,lon,capacity\nFiji,-18,178,9\nOslo,60,11,9\n");
    const std::string plan = "ucflp c.csv --facilities s.csv";
    EXPECT_THAT(
        written(plan, "o.csv"),
        testing::StartsWith("id,lat,lon,demand,facility,distance,cost\nSuva,-18,178,2,Fiji,0,0\n"));
    const Json features = Json::parse(written(plan, "o.geojson"))["features"];
    ASSERT_EQ(features.size(), 6);
    EXPECT_EQ(features[0]["geometry"]["coordinates"], (Json{178, -18}));
    EXPECT_EQ(features[0]["properties"]["load"], 5);
    EXPECT_EQ(features[1]["properties"]["open"], false);
    EXPECT_EQ(features[4]["properties"]["facility"], "Fiji");
    EXPECT_EQ(features[5]["geometry"]["coordinates"][1],
              Json::parse("[[-180, -17.2], [-172, -14]]"));

    EXPECT_THAT(written(plan + " --capacity 1", "o.csv", 3), HasSubstr("Suva,-18,178,2,,,\n"));
    EXPECT_THAT(written(plan + " --capacity 1", "o.html", 3),
                HasSubstr("infeasible: client &quot;Apia&quot;"));
}

TEST_F(Outputs, GeoJsonOfPointsReadsBackAsTheSameInstance) {
    const std::string first =
        shell("circa solve msr $EXAMPLES/villages.csv -k 3 -o o.geojson | grep Objective").out;
    EXPECT_THAT(first, HasSubstr("Objective"));
    EXPECT_EQ(shell("circa solve msr o.geojson -k 3 | grep Objective").out, first);
}

TEST_F(Outputs, TheUsersTextStaysText) {
    write("p.csv",
          "id,x,y,=note\n</title><script>alert('&')</"
          "script>,0,0,@SUM(A1)\n=1+1,5,0,-2+3\n\"a\"\"\x01\",9,0,+4\n");
    const std::string csv = written("msr p.csv -k 3", "o.csv");
    EXPECT_THAT(csv, testing::AllOf(HasSubstr(",'=note,"), HasSubstr(",'@SUM(A1),"),
                                    HasSubstr("\n'=1+1,5,0,'-2+3,1,'=1+1,"), HasSubstr(",+4,")));
    EXPECT_THAT(written("msr p.csv -k 3", "o.svg"),
                testing::AllOf(Not(HasSubstr("<script")), Not(HasSubstr("\x01")),
                               HasSubstr("&lt;script&gt;")));
    EXPECT_EQ(
        Json::parse(written("msr p.csv -k 3", "o.geojson"))["features"][2]["properties"]["id"],
        "a\"\x01");
    EXPECT_THAT(written("msr p.csv -k 3", "o.html"), Not(HasSubstr("<script>alert")));
}

TEST_F(Outputs, ThePictureHidesNoClientAndTakesTheShortWayRoundTheGlobe) {
    write("c.csv", "id,lat,lon\nApia,-14,-172\nLima,-12,-77\nAccra,6,0\nDelhi,29,77\n");
    write("s.csv", "id,lat,lon,opening_cost\nFiji,-18,178,0\nShut,-12,-77,1e9\nOslo,60,11,0\n");
    const std::string picture = written("uflp c.csv --facilities s.csv", "o.svg");
    EXPECT_THAT(picture, testing::ContainsRegex("fill=\"none\"[^>]*><title>Shut<.*<title>Lima<"));
    const std::regex line("M(-?[0-9.]+) [-0-9.]+L(-?[0-9.]+) ");
    int lines = 0;
    for (std::sregex_iterator each(picture.begin(), picture.end(), line), end; each != end;
         ++each, ++lines) {
        EXPECT_LT(std::abs(std::stod((*each)[1]) - std::stod((*each)[2])), 500);
    }
    EXPECT_EQ(lines, 5);  // One leaves an edge, and comes in at the other.
}

TEST(SiteNames, StandBesideTheirSquaresAndCoverNothing) {
    const std::vector<host::NamedSpot> sites{
        {{100, 50}, "West"}, {{130, 50}, "East"}, {{990, 50}, "Edge"}};
    EXPECT_THAT(host::site_names(sites, 1000),
                testing::ContainsRegex(
                    "x=\"88.0\"[^>]*\"end\"[^>]*>West<.*x=\"142.0\"[^>]*\"start\"[^>]*>East<"
                    ".*x=\"978.0\"[^>]*\"end\"[^>]*>Edge<"));
}

TEST_F(Outputs, InputThatIsNotInThePlaneIsProjectedAndSaysSo) {
    write("p.csv", "a,b,c\n0,0,0\n1,0,4\n5,5,5\n");
    write("g.edges", "a b\nc d\n");
    write("one.csv", "a\n7\n");
    write("h.txt", "2 2\n9 1\n9 1\n1 1\n1 5\n5 1\n");
    for (const auto& [words, remark] : std::vector<std::pair<std::string, std::string>>{
             {"msr p.csv -k 2", "Projected from 3 dimensions"},
             {"msd g.edges -k 2", "Projected from the distances"},
             {"msr one.csv -k 1", "Projected from one dimension"},
             {"ucflp h.txt --format holmberg", "Projected from the costs"}}) {
        EXPECT_THAT(written(words, "o.html"), HasSubstr(remark));
        EXPECT_THAT(
            written(words, "o.svg"),
            testing::AllOf(HasSubstr(remark), Not(testing::ContainsRegex("[\" ML]-?(nan|inf)"))));
        expect_refusal("circa solve " + words + " -o o.geojson", "GeoJSON needs two coordinates");
    }
}

TEST_F(Outputs, AFileThatDoesNotFitIsAnErrorAndLeavesTheOldOne) {
    write("o.svg", "old");
    const Outcome outcome =
        shell("ulimit -f 8; circa solve msr $EXAMPLES/villages.csv -k 3 -o o.svg -o o.json");
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr("cannot write o.svg"));
    EXPECT_EQ(read("o.svg"), "old");
    EXPECT_THAT(read("o.json"), HasSubstr("optimal"));
}

TEST(Page, StaysUnderFiveMegabytesAtAMillionPoints) {
    Random random(1);
    const auto registry = registry_with();
    host::InputRequest request{registry->problem("msr")};
    request.options.add("k", "5000");
    request.in_memory.emplace(host::main_file,
                              host::Space{random_points(1'000'000, 2, 100, false, random)});
    const host::Input input = host::read_input(std::move(request), *registry);
    Solution stripes{std::vector<Index>(1'000'000), MetricSource::first_points(5000)};
    for (Index point = 0; point < 1'000'000; ++point) {
        stripes.assignment[point] = point % 5000;
    }
    host::Result result;
    result.solution =
        std::make_shared<host::Verified>(verified_by_problem(input.instance, stripes));
    const std::string page = host::page_html(input, result);
    EXPECT_LT(page.size(), 5'000'000);
    EXPECT_THAT(page.substr(page.find("Of points")), HasSubstr("And 4000 more"));
}

}  // namespace
}  // namespace circa::test
