#pragma once

/// Marks a plain loop that the compiler should also build for AVX2, chosen at run time.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__)
#define CIRCA_VECTORIZED __attribute__((target_clones("avx2", "default")))
#else
#define CIRCA_VECTORIZED
#endif
