# circa_add_plugin(NAME SOURCE...)
#
# Adds the target NAME, which builds NAME.so against the SDK and exports only the entry point.
function(circa_add_plugin name)
  add_library(${name} MODULE ${ARGN})
  if(CMAKE_CXX_COMPILER_LOADED)
    target_link_libraries(${name} PRIVATE circa::sdk)
  else()  # A project in plain C needs only abi.h.
    target_include_directories(${name} PRIVATE
      "$<TARGET_PROPERTY:circa::sdk,INTERFACE_INCLUDE_DIRECTORIES>")
  endif()
  set_target_properties(${name} PROPERTIES
    PREFIX ""
    C_VISIBILITY_PRESET hidden
    CXX_VISIBILITY_PRESET hidden
    VISIBILITY_INLINES_HIDDEN ON)
  # No fused multiply-add: a pair must have the same distance on every code path.
  target_compile_options(${name} PRIVATE -ffp-contract=off)
  # Hidden visibility alone still exports the standard library's templates.
  target_link_options(${name} PRIVATE
    "LINKER:--version-script=${CMAKE_CURRENT_FUNCTION_LIST_DIR}/exports.map")
endfunction()
