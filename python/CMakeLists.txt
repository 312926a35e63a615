find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  message(FATAL_ERROR "Python's headers are missing. On Debian:\n  sudo apt-get install python3-dev")
endif()
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(circa_python NB_SUPPRESS_WARNINGS binding/arrays.cpp binding/module.cpp)
target_compile_options(nanobind-static PRIVATE -w)
target_link_libraries(circa_python PRIVATE circa_host)
target_compile_definitions(circa_python PRIVATE CIRCA_VERSION="${PROJECT_VERSION}")
set_target_properties(circa_python PROPERTIES OUTPUT_NAME _core)
add_dependencies(circa_python circa_plugins)
install(TARGETS circa_python DESTINATION circa)

# The command, which _circa_command.py starts.
install(TARGETS circa DESTINATION circa/bin)
install(FILES _circa_command.py DESTINATION .)

# A wheel holds these packages' code, so it holds their licences too.
foreach(package libtbb12 libfmt9 libhwy-dev coinor-libclp1 coinor-libcoinutils3v5 liblemon-dev
                libutf8proc2 liblapack3 libgfortran5 libbz2-1.0 nlohmann-json3-dev libjs-leaflet)
  install(FILES /usr/share/doc/${package}/copyright DESTINATION circa/licenses RENAME ${package} OPTIONAL)
endforeach()
