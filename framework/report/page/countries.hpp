#pragma once

#include "io/text/json.hpp"

namespace circa::host {

/// The rings of Natural Earth's countries, each a list of [longitude, latitude].
Json country_rings();

}  // namespace circa::host
