find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  message(FATAL_ERROR "Python's headers are missing. On Debian:\n  sudo apt-get install python3-dev")
endif()
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB binding_sources CONFIGURE_DEPENDS binding/*.cpp)
nanobind_add_module(circa_python NB_SUPPRESS_WARNINGS ${binding_sources})
target_compile_options(nanobind-static PRIVATE -w)
target_link_libraries(circa_python PRIVATE circa_cli)
target_compile_definitions(circa_python PRIVATE CIRCA_VERSION="${PROJECT_VERSION}")
set_target_properties(circa_python PROPERTIES OUTPUT_NAME _core)
add_dependencies(circa_python circa_plugins)
install(TARGETS circa_python DESTINATION circa)

# The command, which _circa_command.py starts.
install(TARGETS circa DESTINATION circa/bin)
install(FILES _circa_command.py DESTINATION .)

# The code of these is compiled in, so a wheel holds their notices. add_notices.py adds those of the
# shared libraries that scripts/wheel bundles.
foreach(package libexpat1-dev libfmt-dev libhwy-dev liblemon-dev libtbb-dev nlohmann-json3-dev
                libboost1.74-dev libosmium2-dev libprotozero-dev libjs-leaflet)
  install(FILES /usr/share/doc/${package}/copyright DESTINATION circa/licenses RENAME ${package} OPTIONAL)
endforeach()
set(metadata "${nanobind_ROOT}/../../nanobind-*.dist-info")
file(GLOB nanobind_notices "${metadata}/LICENSE" "${metadata}/licenses/LICENSE")
foreach(notice IN LISTS nanobind_notices)
  install(FILES "${notice}" DESTINATION circa/licenses RENAME nanobind)
endforeach()
# nanobind brings robin_map, whose notice is only at the top of its headers.
set(robin_map "${nanobind_ROOT}/../ext/robin_map/include/tsl/robin_map.h")
if(EXISTS "${robin_map}")
  file(READ "${robin_map}" header)
  string(FIND "${header}" "#ifndef" code_start)
  string(SUBSTRING "${header}" 0 ${code_start} notice)
  file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/robin_map" "${notice}")
  install(FILES "${CMAKE_CURRENT_BINARY_DIR}/robin_map" DESTINATION circa/licenses)
endif()
