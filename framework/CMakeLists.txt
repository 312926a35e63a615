# The host's layers, from the bottom up: core, io, report, check and cli. Each sees only those below.

# Every file here parses the same large headers, so joined files come in larger batches.
if(NOT CMAKE_UNITY_BUILD_BATCH_SIZE EQUAL 0)
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 32)
endif()

# Most of the host runs once for each solve, and compiles far faster at -O1.
function(circa_add_layer layer)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  add_library(circa_${layer} STATIC ${sources})
  circa_show_headers(circa_${layer} PUBLIC ${layer})
  target_compile_options(circa_${layer} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

# Compiles the layer's files that match the patterns at another level. They get a target, since
# CMake joins no file that has options of its own. Call it once the layer has its libraries.
function(circa_optimise layer part level)
  file(GLOB fast_sources CONFIGURE_DEPENDS ${ARGN})
  get_target_property(sources circa_${layer} SOURCES)
  get_target_property(libraries circa_${layer} LINK_LIBRARIES)
  list(REMOVE_ITEM sources ${fast_sources})
  set(target circa_${layer}_${part})
  add_library(${target} OBJECT ${fast_sources})
  circa_show_headers(${target} PRIVATE ${layer})
  target_link_libraries(${target} PRIVATE ${libraries})
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:${level}>)
  set_property(TARGET circa_${layer} PROPERTY SOURCES $<TARGET_OBJECTS:${target}> ${sources})
endfunction()

circa_add_layer(core)
target_compile_definitions(circa_core PRIVATE
  BOOST_DLL_USE_STD_FS CIRCA_PLUGINS_FROM_PROGRAM="${CIRCA_PLUGINS_FROM_PROGRAM}")
target_link_libraries(circa_core
  PUBLIC circa::sdk fmt::fmt PRIVATE Boost::headers hwy::hwy Threads::Threads ${CMAKE_DL_LIBS})
# Highway's library is then left out, unless an assertion needs it; kernels.cpp says why.
target_link_options(circa_core INTERFACE LINKER:--as-needed)
# It includes itself once for each instruction set.
set_source_files_properties(core/metrics/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
circa_optimise(core metrics -O3 core/metrics/*.cpp)
# These run for every solution, or for every cell of a table.
circa_optimise(core loops -O2 core/shapes/*.cpp core/run/verify.cpp core/text/*.cpp)

circa_add_layer(io)
target_link_libraries(circa_io
  PUBLIC circa_core nlohmann_json::nlohmann_json
  PRIVATE Boost::headers Boost::program_options PkgConfig::Utf8proc ZLIB::ZLIB Iconv::Iconv)
# These run for every byte or cell of a table.
circa_optimise(io loops -O2 io/tables/scanner.cpp io/tables/grid.cpp io/tables/text_file.cpp
               io/tables/*number*.cpp io/sites/pricing.cpp io/roads/network_distances.cpp
               io/roads/routes.cpp io/roads/contraction.cpp io/roads/many_paths.cpp
               io/roads/segment_index.cpp)

include(../cmake/PageAssets.cmake)
circa_add_layer(report)
target_sources(circa_report PRIVATE "${CIRCA_PAGE_ASSETS}")
target_link_libraries(circa_report PUBLIC circa_io PRIVATE PkgConfig::XlsxWriter)

circa_add_layer(check)
target_link_libraries(circa_check PUBLIC circa_report)

add_library(circa_host INTERFACE)
target_link_libraries(circa_host INTERFACE circa_check circa_report circa_io circa_core)

# The commands are a library, since the Python package runs them too.
circa_add_layer(cli)
get_target_property(cli_sources circa_cli SOURCES)
list(FILTER cli_sources EXCLUDE REGEX "/main.cpp$")
set_property(TARGET circa_cli PROPERTY SOURCES ${cli_sources})
target_compile_definitions(circa_cli PRIVATE CIRCA_VERSION="${PROJECT_VERSION}")
target_link_libraries(circa_cli PUBLIC circa_host PRIVATE Boost::program_options)

add_executable(circa cli/main.cpp)
target_link_libraries(circa PRIVATE circa_cli)
set_target_properties(circa PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
