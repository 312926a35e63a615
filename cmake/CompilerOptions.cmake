option(CIRCA_WARNINGS_AS_ERRORS "Treat compiler warnings as errors" OFF)
option(CIRCA_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_COMPILE_WARNING_AS_ERROR ${CIRCA_WARNINGS_AS_ERRORS})

# With paths relative to the checkout, the wheel's build finds the objects of the release build.
find_program(CIRCA_CCACHE ccache)
if(CIRCA_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER
      env "CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}" CCACHE_DEPEND=1 "${CIRCA_CCACHE}")
endif()

# No fused multiply-add: a pair must have the same distance on every CPU.
add_compile_options(-ffp-contract=off -fno-math-errno -Wall -Wextra -Wpedantic -Wshadow)

# GCC 12 warns falsely about its own std::string and std::optional at -O3 (GCC bugs 105329, 80635).
add_compile_options("$<$<CXX_COMPILER_ID:GNU>:-Wno-restrict;-Wno-maybe-uninitialized>")

# Every test that loads a plugin needs this. GCC 12's LeakSanitizer guesses the extent of a plugin's
# thread-local data, at times wrongly, and then crashes. It finds leaks without that guess too.
set(CIRCA_TEST_ENVIRONMENT ASAN_OPTIONS=intercept_tls_get_addr=0)

if(CIRCA_SANITIZE)
  add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()
