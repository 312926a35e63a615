# Needs only TBB, so that an outside project can add this folder, or fetch the whole repository.
find_package(TBB 2021 CONFIG REQUIRED GLOBAL)

add_library(circa_sdk INTERFACE)
add_library(circa::sdk ALIAS circa_sdk)
set_target_properties(circa_sdk PROPERTIES EXPORT_NAME sdk)
target_include_directories(circa_sdk INTERFACE
  "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
target_compile_features(circa_sdk INTERFACE cxx_std_20)
target_link_libraries(circa_sdk INTERFACE TBB::tbb)

include(cmake/CircaAddPlugin.cmake)
