#include "support/program.hpp"

#include <fmt/format.h>

namespace circa::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

/// The site is at node 1 and the client at node 3, 2.2239 km along the equator. A detour by node 4
/// takes 3.145 km.
class StreetFile : public ProgramTest {
protected:
    StreetFile() {
        write("c.csv", "id,lat,lon\na,0,0.02\n");
        write("s.csv", "id,lat,lon\nP,0,0\n");
    }

    void draw(const std::string& way_tags, const std::string& node_tags = "") const {
        write("m.osm", fmt::format(R"(<osm version="0.6">
            <node id="1" lat="0" lon="0"/><node id="2" lat="0" lon="0.01">{}</node>
            <node id="3" lat="0" lon="0.02"/><node id="4" lat="0.01" lon="0.01"/>
            <way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/>{}</way>
            <way id="2"><nd ref="1"/><nd ref="4"/><nd ref="3"/><nd ref="99"/>
            <tag k="highway" v="residential"/></way></osm>)",
                                   node_tags, way_tags));
    }

    std::string solve(const std::string& words = "") const { return shell(line_ + words).out; }

    std::string line_ = "circa solve uflp c.csv --facilities s.csv --network m.osm ";
    std::string primary_ = R"(<tag k="highway" v="primary"/>)";
};

TEST_F(StreetFile, GivesKilometresOrMinutesInTheDirectionAsked) {
    draw(primary_ + R"(<tag k="oneway" v="yes"/><tag k="maxspeed" v="120"/>)");
    EXPECT_THAT(solve(), ContainsRegex("in kilometres.*Objective +2.2239"));
    EXPECT_THAT(solve("--use length=minutes"), ContainsRegex("in minutes.*Objective +1.1119"));
    EXPECT_THAT(solve("--toward-site"), ContainsRegex("Objective +3.145"));
    EXPECT_THAT(solve("--toward-site --travel walk"), ContainsRegex("Objective +2.2239"));
}

TEST_F(StreetFile, ABarrierCutsItsWayAndAFerryTakesItsDuration) {
    draw(primary_, R"(<tag k="barrier" v="bollard"/>)");
    EXPECT_THAT(solve(), ContainsRegex("Objective +3.145"));
    EXPECT_THAT(solve("--travel bike"), ContainsRegex("Objective +2.2239"));
    draw(R"(<tag k="route" v="ferry"/><tag k="duration" v="0:12"/>)");
    EXPECT_THAT(solve("--travel walk --use length=minutes"),
                ContainsRegex("Objective +(12|11.9999)"));
}

TEST_F(StreetFile, SpeedsAreOverriddenAndPagesGiveCredit) {
    draw(primary_);
    write("v.csv", "class,drive\nprimary,0\nresidential,60\n");
    EXPECT_THAT(solve("--speeds v.csv --use length=minutes -o p.html"),
                ContainsRegex("Objective +3.145"));
    EXPECT_THAT(read("p.html"), HasSubstr("OpenStreetMap contributors, under"));
    write("v.csv", "class,drive\nautobahn,130\n");
    expect_refusal(line_ + "--speeds v.csv", "the classes of road are motorway");
    expect_refusal(line_ + "--travel fly", "--travel takes drive, walk or bike");
    write("m.osm", R"(<osm version="0.6"><node id=")");
    expect_refusal(line_, "m.osm: it is not a whole file of OpenStreetMap");
}

}  // namespace
}  // namespace circa::test
