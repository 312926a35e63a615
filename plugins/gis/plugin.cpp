#include "gis/reader.hpp"

#include <circa/plugin.hpp>

CIRCA_PLUGIN(.name = "gis", .version = CIRCA_VERSION, .readers = {circa::gis::reader()})
