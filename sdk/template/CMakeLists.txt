cmake_minimum_required(VERSION 3.25)
project(mine LANGUAGES C CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

find_package(circa REQUIRED)
circa_add_plugin(mine plugin.cpp farthest_first.cpp nearest_fit.cpp canberra.cpp hubs.cpp
                 licence.cpp at_least.cpp xyz_reader.cpp)
circa_add_plugin(in_c plain.c)

enable_testing()
add_test(NAME passes-the-checks COMMAND circa::circa check-plugin $<TARGET_FILE:mine>)
add_test(NAME passes-the-checks-in-c COMMAND circa::circa check-plugin $<TARGET_FILE:in_c>)
add_test(NAME finds-the-three-groups
         COMMAND circa::circa solve msr "${CMAKE_CURRENT_SOURCE_DIR}/points.csv" -k 3
                 --plugin-path $<TARGET_FILE:mine> --solver farthest-first)
set_tests_properties(finds-the-three-groups PROPERTIES PASS_REGULAR_EXPRESSION "Objective +6\n")
