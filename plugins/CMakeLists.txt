# Plugins see the SDK and this folder, and never the framework.
file(GLOB common_sources CONFIGURE_DEPENDS common/*.cpp)
list(FILTER common_sources EXCLUDE REGEX "linear_program")
add_library(circa_common STATIC ${common_sources})
target_include_directories(circa_common PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(circa_common PUBLIC circa::sdk)
# These let loops with a condition or a marked sum become vector code.
target_compile_options(circa_common PRIVATE -fno-trapping-math -fopenmp-simd)

# Apart, so that a plugin which needs no linear program does not load Clp.
file(GLOB program_sources CONFIGURE_DEPENDS common/covering/*.cpp common/cutting/*.cpp)
add_library(circa_linear_program STATIC common/linear_program.cpp ${program_sources})
target_link_libraries(circa_linear_program PUBLIC circa_common PRIVATE PkgConfig::Clp)

file(GLOB siting_sources CONFIGURE_DEPENDS common/siting/*.cpp)
add_library(circa_siting STATIC ${siting_sources})
target_link_libraries(circa_siting PUBLIC circa_linear_program)
target_compile_options(circa_siting PRIVATE -fno-trapping-math)

file(GLOB capacity_sources CONFIGURE_DEPENDS common/capacity/*.cpp)
add_library(circa_capacity STATIC ${capacity_sources})
target_link_libraries(circa_capacity PUBLIC circa_common fmt::fmt PRIVATE circa_lemon)

add_custom_target(circa_plugins)
add_dependencies(circa circa_plugins)

function(circa_install_plugin name)
  target_compile_definitions(${name} PRIVATE CIRCA_VERSION="${PROJECT_VERSION}")
  set_target_properties(${name} PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${CIRCA_BUILT_PLUGINS}")
  add_dependencies(circa_plugins ${name})
  install(TARGETS ${name} DESTINATION "${CIRCA_PLUGIN_DIR}")
endfunction()

# A plugin that is loaded only for the files which NAME.reads lists.
function(circa_install_reader name)
  circa_install_plugin(${name})
  configure_file(${name}.reads "${CIRCA_BUILT_PLUGINS}/${name}.reads" COPYONLY)
  install(FILES ${name}.reads DESTINATION "${CIRCA_PLUGIN_DIR}")
endfunction()

# The solvers are a library of their own, so that tests can reach their parts. The problem is
# another, which sees only the SDK and rules/: a verifier shares no code with a solver.
function(circa_bundle_plugin name)
  file(GLOB problem_sources CONFIGURE_DEPENDS ${name}/problem/*.cpp)
  add_library(circa_${name}_problem STATIC ${problem_sources})
  target_link_libraries(circa_${name}_problem PRIVATE circa::sdk fmt::fmt)
  target_include_directories(circa_${name}_problem PRIVATE rules)

  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/${name}/(plugin.cpp|problem/.*)$")
  add_library(circa_${name} STATIC ${sources})
  target_link_libraries(circa_${name} PUBLIC circa_common ${ARGN})

  circa_add_plugin(${name} ${name}/plugin.cpp)
  target_link_libraries(${name} PRIVATE circa_${name} circa_${name}_problem)
  circa_install_plugin(${name})
endfunction()

circa_bundle_plugin(msr circa_linear_program Boost::headers)
circa_bundle_plugin(msd circa_linear_program Boost::headers)
circa_bundle_plugin(ucflp circa_capacity)
circa_bundle_plugin(cflp circa_capacity)
circa_bundle_plugin(kcenter circa_linear_program)
circa_bundle_plugin(uflp circa_siting)
circa_bundle_plugin(cover circa_siting fmt::fmt)
add_subdirectory(workbook)
add_subdirectory(gis)
