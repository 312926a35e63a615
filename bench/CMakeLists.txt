find_package(benchmark REQUIRED)
add_executable(kernel_bench kernel_bench.cpp)
target_link_libraries(kernel_bench PRIVATE circa_host benchmark::benchmark_main)
# The peer of the kernels is a scalar loop, so the compiler must not vectorise it.
target_compile_options(kernel_bench PRIVATE -fno-tree-vectorize)

add_executable(loop_bench loop_bench.cpp)
target_link_libraries(loop_bench PRIVATE circa_uncapacitated circa_capacitated benchmark::benchmark_main)

add_executable(road_bench road_bench.cpp)
target_link_libraries(road_bench PRIVATE circa_io)
target_compile_definitions(road_bench PRIVATE CIRCA_BUILT_PLUGINS="${CIRCA_BUILT_PLUGINS}")
