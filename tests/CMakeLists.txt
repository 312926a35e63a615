include(GoogleTest)

# The tests spend their time in the product, and compile far faster this way.
add_compile_options($<$<CONFIG:Release>:-O1>)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(circa_test_support STATIC ${support_sources})
target_include_directories(circa_test_support PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(circa_test_support PUBLIC circa_host circa_workbook circa_osm PkgConfig::Zip
                      GTest::gmock GTest::gtest_main)
target_compile_definitions(circa_test_support PUBLIC
  CIRCA_PROGRAM="$<TARGET_FILE:circa>"
  CIRCA_BUILT_PLUGINS="${CIRCA_BUILT_PLUGINS}"
  CIRCA_FIXTURES="${CMAKE_CURRENT_BINARY_DIR}/fixtures"
  CIRCA_FUZZ_INPUTS="${CMAKE_CURRENT_SOURCE_DIR}/fuzz/inputs"
  CIRCA_EXAMPLES="${PROJECT_SOURCE_DIR}/examples")

add_subdirectory(fixtures)

# Only for the linters; scripts/fuzz builds it with clang.
add_library(fuzzer_source OBJECT EXCLUDE_FROM_ALL fuzz/fuzzer.cpp)
target_link_libraries(fuzzer_source PRIVATE circa_test_support)

# One program for each folder.
function(circa_add_tests folder)
  string(REPLACE "/" "_" name "test_${folder}")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE circa_test_support ${ARGN})
  add_dependencies(${name} circa circa_fixtures)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       PROPERTIES TIMEOUT 600 ENVIRONMENT ${CIRCA_TEST_ENVIRONMENT})
endfunction()

circa_add_tests(framework)
circa_add_tests(engines circa_clustering circa_set_cover circa_capacitated)
circa_add_tests(plugins/msr circa_msr)
circa_add_tests(plugins/msd circa_msd)
circa_add_tests(plugins/ucflp circa_ucflp)
circa_add_tests(plugins/cflp circa_capacitated)
circa_add_tests(plugins/kcenter circa_kcenter)
circa_add_tests(plugins/uflp circa_uflp)
circa_add_tests(plugins/cover)
circa_add_tests(plugins/workbook)
circa_add_tests(plugins/osm)
circa_add_tests(plugins/all circa_linear)
if(TARGET gis)
  circa_add_tests(plugins/gis)
endif()

# A sanitized build is never installed, and cannot have a second sanitizer.
if(NOT CIRCA_SANITIZE)
  add_executable(test_races engines/search/portfolio_test.cpp engines/search/tree_test.cpp
                 ../engines/search/parallel.cpp ../engines/search/portfolio.cpp
                 ../engines/search/threshold.cpp)
  target_include_directories(test_races PRIVATE . ../engines)
  target_compile_options(test_races PRIVATE -fsanitize=thread -g1)
  target_link_options(test_races PRIVATE -fsanitize=thread)
  target_link_libraries(test_races PRIVATE circa::sdk GTest::gtest_main)
  # ThreadSanitizer fails to start on kernels that randomise more bits of an address than it expects.
  # Nor can it follow the inside of TBB's parallel loop, so that one test runs only without it.
  add_test(NAME ThreadSanitizer COMMAND setarch --addr-no-randomize $<TARGET_FILE:test_races>
           --gtest_filter=-*ParallelLoop*)
  set_tests_properties(ThreadSanitizer PROPERTIES TIMEOUT 600 ENVIRONMENT
    "TSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/engines/search/tbb.supp")

  foreach(case MovedPrefix Template FetchContent DebianPackage)
    add_test(NAME Install.${case}
             COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/install_test.sh" ${case} "${PROJECT_BINARY_DIR}")
    set_tests_properties(Install.${case} PROPERTIES RESOURCE_LOCK install_manifest TIMEOUT 900)
  endforeach()
endif()
