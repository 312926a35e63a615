#include "osm/street_map.hpp"

#include "osm/profile.hpp"

#include <osmium/geom/haversine.hpp>
#include <osmium/io/gzip_compression.hpp>
#include <osmium/io/pbf_input.hpp>
#include <osmium/io/xml_input.hpp>
#include <osmium/osm/node.hpp>
#include <osmium/osm/way.hpp>

namespace circa::osm {
namespace {

using NodeId = osmium::object_id_type;

struct Way {
    WayUse use;
    std::vector<NodeId> nodes;
};

struct Node {
    osmium::Location place{};
    bool is_blocked = false;
    Index vertex = -1;
};

/// On the host's sphere, which is smaller than libosmium's.
double kilometres_between(osmium::Location from, osmium::Location to) {
    namespace haversine = osmium::geom::haversine;
    constexpr double earth_radius_km = 6371.0088;
    return haversine::distance(from, to) / haversine::EARTH_RADIUS_IN_METERS * earth_radius_km;
}

Tags tags_of(const osmium::OSMObject& object) {
    return [&object](const std::string& key) {
        return std::string_view(object.tags().get_value_by_key(key.c_str(), ""));
    };
}

template <class Object>
void for_each_in(const std::string& path, osmium::osm_entity_bits::type kind,
                 const std::function<void()>& poll,
                 const std::function<void(const Object&)>& visit) {
    // A pool of its own ends with the reading. The default one would not survive a fork.
    osmium::thread::Pool pool;
    osmium::io::Reader reader(osmium::io::File(path), kind, pool);
    if (reader.header().has_multiple_object_versions()) {
        throw Refusal("it holds the history of the map, and not one state of it");
    }
    while (const osmium::memory::Buffer buffer = reader.read()) {
        poll();
        for (const Object& object : buffer.select<Object>()) {
            if (object.visible()) {
                visit(object);
            }
        }
    }
    reader.close();
}

class MapBuilder {
public:
    explicit MapBuilder(const std::vector<Way>& ways) {
        for (const Way& way : ways) {
            ids_.insert(ids_.end(), way.nodes.begin(), way.nodes.end());
        }
        std::ranges::sort(ids_);
        ids_.erase(std::ranges::unique(ids_).begin(), ids_.end());
        nodes_.resize(ids_.size());
    }

    Roads roads;

    /// Null if no way uses it.
    Node* find(NodeId id) {
        const auto found = std::ranges::lower_bound(ids_, id);
        return found != ids_.end() && *found == id ? &nodes_[found - ids_.begin()] : nullptr;
    }

    /// An extract may lack the nodes beyond its edge, and the way then has a gap.
    void add(const Way& way) {
        std::vector<std::pair<Node*, Node*>> pieces;
        double kilometres = 0;
        for (std::size_t i = 1; i < way.nodes.size(); ++i) {
            if (Node* from = find(way.nodes[i - 1]), *to = find(way.nodes[i]);
                from->place.valid() && to->place.valid()) {
                pieces.emplace_back(from, to);
                kilometres += way.use.hours ? kilometres_between(from->place, to->place) : 0;
            }
        }
        const bool is_timed = kilometres > 0 && pieces.size() + 1 == way.nodes.size();
        const auto speed = [&](double usual) {
            return static_cast<float>(usual > 0 && is_timed ? kilometres / way.use.hours.value_or(1)
                                                            : usual);
        };
        for (const auto& [from, to] : pieces) {
            roads.segments.push_back({vertex_of(*from), vertex_of(*to),
                                      speed(way.use.forward_speed), speed(way.use.backward_speed),
                                      way.use.traits});
        }
    }

private:
    /// At a barrier, each segment ends in a vertex of its own.
    Index vertex_of(Node& node) {
        if (node.vertex < 0 || node.is_blocked) {
            node.vertex = size_of(roads.places) / 2;
            roads.places.insert(roads.places.end(), {node.place.lat(), node.place.lon()});
        }
        return node.vertex;
    }

    std::vector<NodeId> ids_;
    std::vector<Node> nodes_;
};

Roads read_roads(const std::string& path, const Profile& profile,
                 const std::function<void()>& poll) {
    std::vector<Way> ways;
    for_each_in<osmium::Way>(path, osmium::osm_entity_bits::way, poll, [&](const osmium::Way& way) {
        if (const std::optional<WayUse> use = profile.use_of(tags_of(way))) {
            ways.push_back({*use, {}});
            std::ranges::transform(way.nodes(), std::back_inserter(ways.back().nodes),
                                   &osmium::NodeRef::ref);
        }
    });
    MapBuilder builder(ways);
    for_each_in<osmium::Node>(
        path, osmium::osm_entity_bits::node, poll, [&](const osmium::Node& node) {
            if (Node* used = builder.find(node.id())) {
                *used = {node.location(), profile.is_blocked_by(tags_of(node))};
            }
        });
    std::ranges::for_each(ways, [&](const Way& way) { builder.add(way); });
    builder.roads.profile = profile.description();
    builder.roads.credit =
        "© OpenStreetMap contributors, under the Open Database Licence "
        "(openstreetmap.org/copyright)";
    return std::move(builder.roads);
}

}  // namespace

Roads read_street_map(const ReadRequest& request, const std::function<void()>& poll) {
    const Profile profile(request.travel, request.speeds);
    try {
        return read_roads(request.path, profile, poll);
    } catch (const Refusal&) {
        throw;
    } catch (const std::bad_alloc&) {
        throw;
    } catch (const std::exception& error) {
        throw Refusal(std::string("it is not a whole file of OpenStreetMap: ") + error.what());
    }
}

}  // namespace circa::osm
