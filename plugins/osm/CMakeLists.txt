# osm.reads tells the host which files need this plugin.
add_library(circa_osm STATIC profile.cpp speed_limits.cpp street_map.cpp)
target_include_directories(circa_osm PUBLIC ..)
target_link_libraries(circa_osm PUBLIC circa::sdk PRIVATE circa_osmium EXPAT::EXPAT ZLIB::ZLIB Threads::Threads)
# Unpacking takes the time, and libosmium's headers compile far faster this way.
target_compile_options(circa_osm PRIVATE $<$<CONFIG:Release>:-O1>)
circa_add_plugin(osm plugin.cpp)
target_link_libraries(osm PRIVATE circa_osm)
circa_install_reader(osm)
