#include "osm/street_map.hpp"

#include <circa/plugin.hpp>

namespace {

void read_file(const circa::ReadRequest& request, const circa::ReadSink& sink) {
    sink.roads(circa::osm::read_street_map(request, [&] { sink.stop_if_asked(); }));
}

}  // namespace

CIRCA_PLUGIN(.name = "osm", .version = CIRCA_VERSION,
             .readers = {{.name = "osm",
                          .summary = "The roads of OpenStreetMap, for --network",
                          .extensions = {".osm", ".pbf", ".osm.gz"},
                          .read = read_file}})
