file(GLOB_RECURSE host_sources CONFIGURE_DEPENDS
     check/*.cpp formats/*.cpp loader/*.cpp metrics/*.cpp plans/*.cpp report/*.cpp run/*.cpp shapes/*.cpp
     tables/*.cpp text/*.cpp)
include(../cmake/PageAssets.cmake)
add_library(circa_host STATIC ${host_sources} "${CIRCA_PAGE_ASSETS}")
target_include_directories(circa_host PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_definitions(circa_host PRIVATE
  BOOST_DLL_USE_STD_FS CIRCA_PLUGINS_FROM_PROGRAM="${CIRCA_PLUGINS_FROM_PROGRAM}")
target_link_libraries(circa_host
  PUBLIC circa::sdk fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE Boost::headers hwy::hwy PkgConfig::Utf8proc ZLIB::ZLIB Iconv::Iconv
          Threads::Threads ${CMAKE_DL_LIBS})
# Highway's library is then left out, unless an assertion needs it; kernels.cpp says why.
target_link_options(circa_host INTERFACE LINKER:--as-needed)
# It includes itself once for each instruction set.
set_source_files_properties(metrics/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(circa ${cli_sources})
target_compile_definitions(circa PRIVATE CIRCA_VERSION="${PROJECT_VERSION}")
target_link_libraries(circa PRIVATE circa_host Boost::program_options)
set_target_properties(circa PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
