# The algorithms that several plugins share, from the bottom up. They see the SDK, and never the host.
function(circa_add_engine name)
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_library(circa_${name} STATIC ${sources})
  circa_show_headers(circa_${name} PUBLIC ${name})
  target_link_libraries(circa_${name} PUBLIC ${ARGN})
endfunction()

circa_add_engine(search circa::sdk)
circa_add_engine(geometry circa_search)
circa_add_engine(clustering circa_geometry)
circa_add_engine(linear circa_geometry)
circa_add_engine(set_cover circa_linear)
circa_add_engine(uncapacitated circa_linear)
circa_add_engine(capacitated circa_linear fmt::fmt)
target_link_libraries(circa_capacitated PRIVATE circa_lemon)

# A plugin that needs only the Lagrangian parts, such as ucflp, does not load Clp.
target_link_libraries(circa_linear PRIVATE PkgConfig::Clp)
target_link_options(circa_linear INTERFACE LINKER:--as-needed)
set_source_files_properties(linear/cheapest_choice.cpp linear/side_rows.cpp linear/site_ascent.cpp
                            linear/site_groups.cpp linear/volume.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# These let loops with a condition or a marked sum become vector code.
foreach(name geometry linear uncapacitated)
  target_compile_options(circa_${name} PRIVATE -fno-trapping-math -fopenmp-simd)
endforeach()
