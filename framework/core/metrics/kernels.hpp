/// Distances from one point to many, with the widest vector instructions that the CPU has.
///
/// Every instruction set does the same IEEE operations in the same order, without fused
/// multiply-add and without the maths library, so a pair has one distance on every CPU.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

namespace circa::host {

enum class Formula : std::uint8_t {
    euclidean,
    manhattan,
    chebyshev,
    haversine,  ///< Kilometres, between unit vectors.
    // TSPLIB's types (Reinelt 1995).
    rounded_euclidean,
    ceiled_euclidean,
    pseudo_euclidean,
    rounded_manhattan,
    rounded_chebyshev,
    geographical,  ///< Between unit vectors. The caller makes a point's own distance 0.
};

/// Points are packed in blocks of this many: a block's first coordinates, then its second ones,
/// and so on. The last block is padded with finite values.
inline constexpr std::size_t block_size = 8;

inline constexpr double earth_radius_km = 6371.0088;

/// out[i] = the distance from `from` to the i-th point of `blocks`, for i < count.
void block_distances(Formula formula, const double* from, const double* blocks,
                     std::size_t dimension, std::size_t count, double* out);

/// For tests: calls `check` with each instruction set that this CPU has, the scalar one included.
/// No other thread may use a distance meanwhile.
void on_every_instruction_set(const std::function<void()>& check);

}  // namespace circa::host
