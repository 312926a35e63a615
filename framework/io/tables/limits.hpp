/// Limits on input, far above real use. Readers check them before they take memory.
#pragma once

#include <cstdint>

namespace circa::host::limits {

inline constexpr std::int64_t file_bytes = std::int64_t{2} << 30U;
inline constexpr std::int64_t points = 20'000'000;
inline constexpr std::int64_t matrix_side = 30'000;
inline constexpr std::size_t network_pairs =
    250'000'000;                                         ///< Of a site and a client: 2 GB or more.
inline constexpr std::int64_t plant_pairs = 20'000'000;  ///< Of a plant and a site.
inline constexpr std::int64_t columns = 100'000;
inline constexpr std::int64_t line_bytes = std::int64_t{16} << 20U;  ///< Of a table.
inline constexpr int nesting = 64;                                   ///< Of JSON.
inline constexpr std::int64_t properties = 2'000;  ///< Of a JSON object, and of all features.
inline constexpr std::size_t attributes = 100;     ///< Of the edges in a NetworkX file.

/// Of any number: squares and sums of such numbers cannot overflow.
inline constexpr double magnitude = 1e100;

}  // namespace circa::host::limits
