/// Files that the build embeds; cmake/PageAssets.cmake says from where. The last three are empty if
/// their package was missing.
#pragma once

#include <string_view>

namespace circa::host::assets {

extern const std::string_view page_css;
extern const std::string_view backdrop_js;
extern const std::string_view map_js;
extern const std::string_view views_js;
extern const std::string_view leaflet_js;
extern const std::string_view leaflet_css;
extern const std::string_view countries_shp;

}  // namespace circa::host::assets
