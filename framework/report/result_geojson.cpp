/// GeoJSON (RFC 7946): points; or sites, clients and the lines between them.
#include "report/formats.hpp"
#include "shapes/shape.hpp"
#include "text/json.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

class FeatureWriter {
public:
    explicit FeatureWriter(const SourceData& source) : source_(source) {
        // Without a system, a map would take plane coordinates for degrees.
        const std::string name =
            source.crs.empty() ? R"(LOCAL_CS["plane",UNIT["unit",1]])" : source.crs;
        const std::string crs = fmt::format(
            R"("crs": {{"type": "name", "properties": {{"name": {}}}}}, )", compact_json(name));
        text_ = fmt::format(R"({{"type": "FeatureCollection", {}"features": [)",
                            source.in_degrees && source.crs.empty() ? "" : crs);
    }

    void add_point(Index place, const Json& properties) {
        add_point(source_.places.view()[place], properties);
    }

    void add_point(std::span<const double> place, const Json& properties) {
        const auto [x, y] = position(place);
        add("Point", fmt::format("[{},{}]", x, y), properties);
    }

    void add_line(Index from, Index to, const Json& properties) {
        const auto [x, y] = position(source_.places.view()[from]);
        const auto [end_x, end_y] = position(source_.places.view()[to]);
        if (!source_.in_degrees || std::abs(end_x - x) <= 180 || std::abs(end_x - x) == 360) {
            add("LineString", fmt::format("[[{},{}],[{},{}]]", x, y, end_x, end_y), properties);
            return;
        }
        // The short way crosses the antimeridian, where section 3.1.9 cuts a line.
        const double edge = std::copysign(180.0, x);
        const double crossing = y + (end_y - y) * (edge - x) / (end_x + 2 * edge - x);
        add("MultiLineString",
            fmt::format("[[[{},{}],[{},{}]],[[{},{}],[{},{}]]]", x, y, edge, crossing, -edge,
                        crossing, end_x, end_y),
            properties);
    }

    std::string finish() && { return std::move(text_) + "\n]}\n"; }

private:
    std::pair<double, double> position(std::span<const double> given) const {
        return source_.in_degrees ? std::pair(std::remainder(given[1], 360.0), given[0])
                                  : std::pair(given[0], given[1]);
    }

    void add(const char* type, const std::string& coordinates, const Json& properties) {
        text_ += text_.back() == '[' ? "\n" : ",\n";
        text_ += fmt::format(
            R"({{"type":"Feature","geometry":{{"type":"{}","coordinates":{}}},"properties":{}}})",
            type, coordinates, compact_json(properties));
    }

    const SourceData& source_;
    std::string text_;
};

void add_points(const ClusteringInstance& instance, const Result& result,
                const Placement& placement, FeatureWriter& features) {
    for (Index point = 0; point < instance.size(); ++point) {
        const Index label = placement.group[point];
        features.add_point(
            point, {{"kind", "point"},
                    {"id", instance.id(point)},
                    {"cluster", result.solution ? Json(label) : Json()},
                    {"is_center", label != outlier && placement.centers[label].point == point &&
                                      placement.centers[label].place.empty()},
                    {"distance", finite_or_null(placement.distance[point])}});
    }
    for (Index label = 0; label < size_of(placement.centers); ++label) {
        if (const Center& center = placement.centers[label]; center.place.size() == 2) {
            features.add_point(center.place,
                               {{"kind", "center"}, {"id", center.id}, {"cluster", label}});
        }
    }
}

void add_plan(const Input& input, const Result& result, const Placement& placement,
              FeatureWriter& features) {
    const FacilityInstance& instance = input.instance;
    std::vector<const OpenFacility*> open(instance.facility_count());
    for (const OpenFacility& site : open_facilities(result)) {
        open[site.index] = &site;
    }
    for (Index site = 0; site < instance.facility_count(); ++site) {
        features.add_point(site, {{"kind", "site"},
                                  {"id", instance.facility_id(site)},
                                  {"open", open[site] != nullptr},
                                  {"load", open[site] != nullptr ? open[site]->load : 0},
                                  {"capacity", finite_or_null(input.capacity(site))},
                                  {"clients", open[site] != nullptr ? open[site]->clients : 0}});
    }
    auto delivery = placement.deliveries.begin();
    for (Index client = 0; client < instance.client_count(); ++client) {
        const Index site = placement.group[client];
        Json properties{{"kind", "client"},
                        {"id", instance.client_id(client)},
                        {"demand", instance.demand[client]},
                        {"facility", site >= 0 ? Json(instance.facility_id(site)) : Json()},
                        {"distance", finite_or_null(placement.distance[client])}};
        features.add_point(instance.facility_count() + client, properties);
        properties["kind"] = "assignment";
        for (; delivery != placement.deliveries.end() && delivery->client == client; ++delivery) {
            if (delivery->site == outlier) {
                continue;
            }
            properties["facility"] = instance.facility_id(delivery->site);
            properties["distance"] = finite_or_null(delivery->distance);
            if (input.problem.has(CIRCA_PROBLEM_SPLITS_DEMAND)) {
                properties["share"] = delivery->share;
            }
            features.add_line(delivery->site, instance.facility_count() + client, properties);
        }
    }
}

}  // namespace

std::string result_geojson(const Input& input, const Result& result) {
    if (const std::string obstacle = format_obstacle(".geojson", input); !obstacle.empty()) {
        throw Refusal(obstacle);
    }
    const Placement placement = placement_of(input, result);
    FeatureWriter features(*input.source);
    if (input.instance.is_clustering()) {
        add_points(input.instance, result, placement, features);
    } else {
        add_plan(input, result, placement, features);
    }
    return std::move(features).finish();
}

}  // namespace circa::host
