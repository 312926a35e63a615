add_executable(circa_embed embed.cpp)
target_link_libraries(circa_embed PRIVATE circa_core)
add_dependencies(circa_embed msr)

add_test(NAME Embed.SolvesWithOnlyTheCore COMMAND circa_embed $<TARGET_FILE:msr>)
set_tests_properties(Embed.SolvesWithOnlyTheCore PROPERTIES TIMEOUT 60
  ENVIRONMENT ${CIRCA_TEST_ENVIRONMENT} PASS_REGULAR_EXPRESSION
  "^msr/exact: optimal, cost 7\ncentre 1, radius 5, 4 points\ncentre 5, radius 2, 3 points\n$")
