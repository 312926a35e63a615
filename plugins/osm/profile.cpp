#include "osm/profile.hpp"

#include "osm/speed_limits.hpp"

#include <array>
#include <set>

namespace circa::osm {
namespace {

struct RoadClass {
    const char* name;  ///< The value of the tag highway, or "ferry".
    /// The usual speeds in km/h for driving, walking and cycling. 0 closes the class, unless a
    /// way's own tags open it.
    std::array<double, 3> speeds;
    bool is_main = false;
};

// clang-format off
constexpr std::array road_classes{
    //        class              drive walk bike  main
    RoadClass{"motorway",       {110,  0,   0},   true},
    RoadClass{"motorway_link",  { 60,  0,   0},   true},
    RoadClass{"trunk",          { 80,  5,   16},  true},
    RoadClass{"trunk_link",     { 50,  5,   16},  true},
    RoadClass{"primary",        { 60,  5,   16},  true},
    RoadClass{"primary_link",   { 40,  5,   16},  true},
    RoadClass{"secondary",      { 50,  5,   16},  true},
    RoadClass{"secondary_link", { 35,  5,   16},  true},
    RoadClass{"tertiary",       { 40,  5,   16},  true},
    RoadClass{"tertiary_link",  { 30,  5,   16},  true},
    RoadClass{"unclassified",   { 30,  5,   16}},
    RoadClass{"residential",    { 30,  5,   16}},
    RoadClass{"road",           { 25,  5,   16}},
    RoadClass{"service",        { 15,  5,   14}},
    RoadClass{"living_street",  { 10,  5,   10}},
    RoadClass{"track",          {  0,  5,   10}},
    RoadClass{"cycleway",       {  0,  5,   16}},
    RoadClass{"path",           {  0,  5,   10}},
    RoadClass{"pedestrian",     {  0,  5,   0}},
    RoadClass{"footway",        {  0,  5,   0}},
    RoadClass{"corridor",       {  0,  5,   0}},
    RoadClass{"platform",       {  0,  5,   0}},
    RoadClass{"steps",          {  0,  2.5, 0}},
    RoadClass{"bridleway",      {  0,  0,   0}},
    RoadClass{"busway",         {  0,  0,   0}},
    RoadClass{"ferry",          { 20,  20,  20}}};
// clang-format on

/// On a way that only its own tags open.
constexpr std::array guest_speeds{10.0, 5.0, 10.0};
constexpr double pushing_speed = 4;

bool is_among(std::string_view value, std::initializer_list<std::string_view> values) {
    return std::ranges::count(values, value) > 0;
}

}  // namespace

Profile::Profile(const std::string& travel, const std::map<std::string, double>& speeds)
    : access_keys_{"motorcar", "motor_vehicle", "vehicle", "access"} {
    if (travel == "walk") {
        travel_ = Travel::walk;
        access_keys_ = {"foot", "access"};
    } else if (travel == "bike") {
        travel_ = Travel::bike;
        access_keys_ = {"bicycle", "vehicle", "access"};
    }
    std::string names;
    for (const RoadClass& road_class : road_classes) {
        speeds_[road_class.name] = road_class.speeds.at(static_cast<std::size_t>(travel_));
        names += (names.empty() ? "" : ", ") + std::string(road_class.name);
    }
    for (const auto& [name, speed] : speeds) {
        constexpr double fastest = 1000;
        if (!speeds_.contains(name) || speed > fastest) {
            throw Refusal(std::string("--speeds has \"")
                              .append(name)
                              .append(speeds_.contains(name)
                                          ? "\" with over 1000 km/h"
                                          : "\", but the classes of road are " + names));
        }
        speeds_[name] = speed > 0 ? speed : -1;
    }
}

/// The most specific key that has a known value decides. Only a key for this way of travel invites
/// it onto a class that is closed to it.
Profile::Access Profile::access_of(const Tags& tags, const std::string& suffix) const {
    for (const std::string& key : access_keys_) {
        const std::string_view directed = tags(key + suffix);
        const std::string_view value = directed.empty() ? tags(key) : directed;
        if (is_among(value, {"yes", "designated", "permissive", "official", "destination",
                             "customers", "delivery", "discouraged"})) {
            return key == "access" || key == "vehicle" ? Access::allowed : Access::invited;
        }
        if (is_among(value, {"no", "private", "permit", "agricultural", "forestry",
                             "agricultural;forestry", "military", "emergency", "psv", "bus",
                             "use_sidepath"})) {
            return Access::barred;
        }
        if (value == "dismount") {
            return Access::dismount;
        }
    }
    return Access::unstated;
}

double Profile::speed_on(const Tags& way, double usual, const std::string& suffix) const {
    const Access access = access_of(way, suffix);
    const bool is_ferry = way("highway").empty();
    const bool needs_invitation =
        usual == 0 || (travel_ == Travel::drive ? is_ferry && access != Access::allowed
                                                : way("motorroad") == "yes");
    if (access == Access::barred ||
        (needs_invitation && access != Access::invited && access != Access::dismount)) {
        return 0;
    }
    if (is_ferry) {
        return usual;
    }
    usual = usual > 0 ? usual : guest_speeds.at(static_cast<std::size_t>(travel_));
    std::optional<double> limit;
    for (const std::string& key :
         {"maxspeed" + suffix, std::string("maxspeed"), std::string("maxspeed:type"),
          std::string("zone:maxspeed"), std::string("source:maxspeed")}) {
        limit = limit ? limit : parse_speed_limit(way(key));
    }
    if (travel_ == Travel::drive) {
        return limit.value_or(usual);
    }
    return access == Access::dismount ? pushing_speed : std::min(usual, limit.value_or(usual));
}

/// As a value of the tag oneway.
std::string_view Profile::one_way_of(const Tags& way) const {
    for (const std::string& key : access_keys_) {
        if (const std::string_view own = way("oneway:" + key); !own.empty()) {
            return own;
        }
    }
    if (travel_ == Travel::walk) {
        return "no";
    }
    for (const std::string key : {"cycleway", "cycleway:left", "cycleway:right", "cycleway:both"}) {
        if (travel_ == Travel::bike &&
            (way(key).starts_with("opposite") || is_among(way(key + ":oneway"), {"-1", "no"}))) {
            return "no";
        }
    }
    const bool is_implied =
        way("highway") == "motorway" || is_among(way("junction"), {"roundabout", "circular"});
    return way("oneway").empty() && is_implied ? "yes" : way("oneway");
}

std::optional<WayUse> Profile::use_of(const Tags& way) const {
    const bool is_ferry = way("highway").empty() && way("route") == "ferry";
    const auto usual = speeds_.find(is_ferry ? "ferry" : way("highway"));
    if (usual == speeds_.end() || usual->second < 0 ||
        (way("area") == "yes" && travel_ == Travel::drive)) {
        return std::nullopt;
    }
    // A reversible road changes its direction by the hour, so no plan can count on it.
    const std::string_view one_way = one_way_of(way);
    WayUse use{is_among(one_way, {"-1", "reverse", "reversible"})
                   ? 0
                   : speed_on(way, usual->second, ":forward"),
               is_among(one_way, {"yes", "true", "1", "reversible"})
                   ? 0
                   : speed_on(way, usual->second, ":backward")};
    if (is_ferry) {
        use.traits = CIRCA_ROAD_FERRY;
        use.hours = parse_duration(way("duration"));
    } else if (std::ranges::find(road_classes, usual->first, &RoadClass::name)->is_main) {
        use.traits = CIRCA_ROAD_MAIN;
    }
    return use.forward_speed + use.backward_speed > 0 ? std::optional(use) : std::nullopt;
}

bool Profile::is_blocked_by(const Tags& node) const {
    const std::string_view barrier = node("barrier");
    const Access access = barrier.empty() ? Access::invited : access_of(node, "");
    if (access != Access::unstated && access != Access::allowed) {
        return access == Access::barred;
    }
    const bool stops_all =
        is_among(barrier, {"wall", "fence", "hedge", "debris"}) || node("locked") == "yes";
    const bool stops_bikes =
        is_among(barrier, {"stile", "turnstile", "full-height_turnstile", "kissing_gate"});
    const bool stops_cars = is_among(
        barrier, {"bollard", "block", "cycle_barrier", "motorcycle_barrier", "jersey_barrier",
                  "bus_trap", "sump_buster", "chain", "planter", "log", "horse_stile"});
    return access == Access::unstated && (stops_all || (stops_bikes && travel_ != Travel::walk) ||
                                          (stops_cars && travel_ == Travel::drive));
}

std::string Profile::description() const {
    constexpr std::array words{"driving", "walking", "cycling"};
    constexpr std::array lacking{"turn restrictions, traffic, waits at junctions",
                                 "slopes, waits at crossings",
                                 "turn restrictions, slopes, waits at junctions"};
    const auto which = static_cast<std::size_t>(travel_);
    return std::string("of OpenStreetMap, for ") + words.at(which) + "; " + lacking.at(which) +
           " and limits by the hour are not modelled";
}

}  // namespace circa::osm
