add_library(circa_sdk INTERFACE)
add_library(circa::sdk ALIAS circa_sdk)
target_include_directories(circa_sdk INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}/include")
target_compile_features(circa_sdk INTERFACE cxx_std_20)
target_link_libraries(circa_sdk INTERFACE TBB::tbb)

include(cmake/CircaAddPlugin.cmake)
install(DIRECTORY include/circa TYPE INCLUDE)
