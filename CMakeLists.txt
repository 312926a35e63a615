cmake_minimum_required(VERSION 3.25)
project(circa VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Clustering and facility location, with verified answers and proved bounds")

# A project that fetches circa wants its SDK, and none of the host's dependencies.
include(CMakeDependentOption)
cmake_dependent_option(CIRCA_SDK_ONLY "Provide only circa::sdk and circa_add_plugin()" ON
                       "NOT PROJECT_IS_TOP_LEVEL" OFF)
if(CIRCA_SDK_ONLY)
  add_subdirectory(sdk)
  return()
endif()

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(BUILD_TESTING "Build the tests" ON)
option(CIRCA_BENCH "Build the benchmarks of the hot loops and of shortest paths" OFF)
option(CIRCA_PYTHON "Build the Python module; pip turns this on" OFF)
include(GNUInstallDirs)
include(cmake/CompilerOptions.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Layers.cmake)

# The build tree has the layout of an installation, so the program finds its plugins in both.
set(CIRCA_PLUGIN_DIR "${CMAKE_INSTALL_LIBDIR}/circa/plugins")
file(RELATIVE_PATH CIRCA_PLUGINS_FROM_PROGRAM
     "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}/circa/plugins")
if(SKBUILD)
  set(CIRCA_PLUGIN_DIR circa/plugins)
  set(CIRCA_PLUGINS_FROM_PROGRAM ../plugins)
endif()
cmake_path(SET CIRCA_BUILT_PLUGINS NORMALIZE "${PROJECT_BINARY_DIR}/bin/${CIRCA_PLUGINS_FROM_PROGRAM}")

add_subdirectory(sdk)
add_subdirectory(framework)
add_subdirectory(engines)
add_subdirectory(plugins)
if(CIRCA_PYTHON)
  add_subdirectory(python)
endif()
if(CIRCA_BENCH)
  add_subdirectory(bench)
endif()
if(NOT SKBUILD)
  add_subdirectory(packaging)
endif()

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(examples/embed)
endif()
