#include "osm/profile.hpp"

#include "osm/speed_limits.hpp"

#include <gmock/gmock.h>

namespace circa::osm {
namespace {

using TagList = std::map<std::string, std::string>;
using Speeds = std::pair<double, double>;

Tags tags_in(const TagList& list) {
    return [&list](const std::string& key) {
        return list.contains(key) ? std::string_view(list.at(key)) : std::string_view();
    };
}

/// Forward and backward, on a residential street unless the tags say otherwise.
Speeds speeds(const std::string& travel, TagList list) {
    list.emplace("highway", "residential");
    const WayUse use = Profile(travel, {}).use_of(tags_in(list)).value_or(WayUse{});
    return {use.forward_speed, use.backward_speed};
}

TEST(OsmTags, OneWayHasItsImpliedFormsAndExceptions) {
    EXPECT_EQ(speeds("drive", {{"oneway", "yes"}}), Speeds(30, 0));
    EXPECT_EQ(speeds("drive", {{"oneway", "-1"}}), Speeds(0, 30));
    EXPECT_EQ(speeds("drive", {{"oneway", "reversible"}}), Speeds(0, 0));
    EXPECT_EQ(speeds("drive", {{"junction", "roundabout"}}), Speeds(30, 0));
    EXPECT_EQ(speeds("drive", {{"highway", "motorway"}}), Speeds(110, 0));
    EXPECT_EQ(speeds("drive", {{"highway", "motorway"}, {"oneway", "no"}}), Speeds(110, 110));
    EXPECT_EQ(speeds("walk", {{"oneway", "yes"}}), Speeds(5, 5));
    EXPECT_EQ(speeds("bike", {{"oneway", "yes"}}), Speeds(16, 0));
    EXPECT_EQ(speeds("bike", {{"oneway", "yes"}, {"oneway:bicycle", "no"}}), Speeds(16, 16));
}

TEST(OsmTags, TheMostSpecificAccessDecides) {
    EXPECT_EQ(speeds("drive", {{"access", "private"}}).first, 0);
    EXPECT_EQ(speeds("drive", {{"access", "no"}, {"motorcar", "yes"}}).first, 30);
    EXPECT_EQ(speeds("bike", {{"vehicle", "no"}}).first, 0);
    EXPECT_EQ(speeds("walk", {{"vehicle", "no"}}).first, 5);
    EXPECT_EQ(speeds("drive", {{"highway", "footway"}, {"access", "yes"}}).first, 0);
    EXPECT_EQ(speeds("bike", {{"highway", "footway"}, {"bicycle", "yes"}}).first, 10);
    EXPECT_EQ(speeds("walk", {{"highway", "trunk"}, {"motorroad", "yes"}}).first, 0);
}

TEST(OsmTags, SpeedLimitsHaveUnitsZonesAndDirections) {
    EXPECT_DOUBLE_EQ(parse_speed_limit("30 mph").value_or(0), 48.28032);
    EXPECT_EQ(parse_speed_limit("DE:urban"), 50);
    EXPECT_EQ(parse_speed_limit("60;40"), 40);
    for (const char* text : {"", "none", "signals", "0", "-5", "nan", "1e999"}) {
        EXPECT_FALSE(parse_speed_limit(text)) << text;
    }
    EXPECT_EQ(speeds("drive", {{"maxspeed", "50"}, {"maxspeed:backward", "20"}}), Speeds(50, 20));
    EXPECT_EQ(speeds("walk", {{"maxspeed", "50"}}).first, 5);
    EXPECT_EQ(parse_duration("1:30"), 1.5);
    EXPECT_EQ(parse_duration("45"), 0.75);
}

TEST(OsmTags, ABarrierStopsWhomItIsBuiltFor) {
    const auto blocks = [](const char* travel, const TagList& list) {
        return Profile(travel, {}).is_blocked_by(tags_in(list));
    };
    EXPECT_TRUE(blocks("drive", {{"barrier", "bollard"}}));
    EXPECT_FALSE(blocks("bike", {{"barrier", "bollard"}}));
    EXPECT_FALSE(blocks("drive", {{"barrier", "gate"}}));
    EXPECT_TRUE(blocks("walk", {{"barrier", "gate"}, {"access", "private"}}));
    EXPECT_FALSE(blocks("drive", {{"access", "private"}}));
}

}  // namespace
}  // namespace circa::osm
