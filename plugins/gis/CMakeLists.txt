# Optional. gis.reads tells the host which files need this plugin, so that no other run loads GDAL.
find_package(GDAL 3.5 QUIET)
if(NOT GDAL_FOUND)
  message(STATUS "GDAL was not found, so the plugin gis is left out; on Debian it is libgdal-dev")
  return()
endif()
circa_add_plugin(gis dataset.cpp feature_text.cpp places.cpp plugin.cpp reader.cpp)
target_link_libraries(gis PRIVATE circa_workbook GDAL::GDAL fmt::fmt)
circa_install_reader(gis)
