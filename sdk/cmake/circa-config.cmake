# find_package(circa) provides the SDK as circa::sdk, the program as circa::circa, and
# circa_add_plugin().
include(CMakeFindDependencyMacro)
find_dependency(TBB 2021 CONFIG)

include("${CMAKE_CURRENT_LIST_DIR}/circa-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/CircaAddPlugin.cmake")
