# Plugins see the SDK and the engines, and never the host.
add_custom_target(circa_plugins)
add_dependencies(circa circa_plugins)

function(circa_install_plugin name)
  target_compile_definitions(${name} PRIVATE CIRCA_VERSION="${PROJECT_VERSION}")
  set_target_properties(${name} PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${CIRCA_BUILT_PLUGINS}")
  if(NOT CIRCA_SANITIZE)
    # Otherwise a missing function shows only when the plugin is loaded.
    target_link_options(${name} PRIVATE LINKER:--no-undefined)
  endif()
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
# another, which sees only the SDK and verifiers/: a verifier shares no code with a solver.
function(circa_bundle_plugin name)
  file(GLOB problem_sources CONFIGURE_DEPENDS ${name}/problem/*.cpp)
  add_library(circa_${name}_problem STATIC ${problem_sources})
  target_link_libraries(circa_${name}_problem PRIVATE circa::sdk fmt::fmt)
  target_include_directories(circa_${name}_problem PRIVATE verifiers)

  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/${name}/(plugin.cpp|problem/.*)$")
  add_library(circa_${name} STATIC ${sources})
  target_link_libraries(circa_${name} PUBLIC ${ARGN})
  circa_show_headers(circa_${name} PUBLIC ${name})

  circa_add_plugin(${name} ${name}/plugin.cpp)
  target_link_libraries(${name} PRIVATE circa_${name} circa_${name}_problem)
  target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  circa_install_plugin(${name})
endfunction()

circa_bundle_plugin(msr circa_clustering circa_linear Boost::headers)
circa_bundle_plugin(msd circa_clustering circa_linear Boost::headers)
circa_bundle_plugin(ucflp circa_capacitated)
circa_bundle_plugin(cflp circa_capacitated)
circa_bundle_plugin(kcenter circa_set_cover)
circa_bundle_plugin(kcluster circa_clustering Boost::headers)
circa_bundle_plugin(uflp circa_uncapacitated)
circa_bundle_plugin(cover circa_uncapacitated circa_set_cover fmt::fmt)
circa_bundle_plugin(capture circa_linear)
target_compile_options(circa_capture PRIVATE -fno-trapping-math -fno-math-errno -fopenmp-simd)
add_subdirectory(rules)
add_subdirectory(workbook)
add_subdirectory(osm)
add_subdirectory(gis)
