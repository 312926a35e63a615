/// A part of diameter.hpp: finds the pairs of euclidean points that may lie far apart. In many
/// dimensions the triangle inequality rules out few, so most pairs must be looked at. Rounding the
/// coordinates to 16 bits makes that several times faster, with an error that is known.
#pragma once

#include <circa/metric.hpp>

#include <array>
#include <cmath>
#include <functional>

namespace circa::detail {

inline constexpr std::size_t coarse_batch = 4;

/// The squared distances from one row to several. Taking them together keeps the row in registers.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
__attribute__((target_clones("avx2", "default")))
#endif
inline std::array<std::int32_t, coarse_batch>
coarse_squares(const std::int16_t* from, std::array<const std::int16_t*, coarse_batch> to,
               std::size_t width) {
    std::array<std::int32_t, coarse_batch> sums{};
    for (std::size_t axis = 0; axis < width; ++axis) {
        for (std::size_t i = 0; i < coarse_batch; ++i) {
            const auto difference = static_cast<std::int16_t>(from[axis] - to[i][axis]);
            sums[i] += difference * difference;
        }
    }
    return sums;
}

class CoarsePoints {
public:
    /// The rounded coordinates of some points, one row each, and their mean.
    struct Block {
        std::vector<std::int16_t> rows{};
        std::vector<double> mean{};
    };

    /// Lays a grid over the `chosen` points.
    CoarsePoints(const Coordinates& points, std::span<const Index> chosen)
        : points_(points),
          width_((points.dimension + lanes - 1) / lanes * lanes),
          low_(points.dimension, infinity) {
        std::vector<double> high(low_.size(), -infinity);
        for (const Index point : chosen) {
            for (std::size_t axis = 0; axis < low_.size(); ++axis) {
                low_[axis] = std::min(low_[axis], points[point][axis]);
                high[axis] = std::max(high[axis], points[point][axis]);
            }
        }
        // So many steps that a difference fits 16 bits, and a sum of squares 32.
        const double steps = std::floor(std::min(0x1p14, std::sqrt(0x1p30 / points.dimension)));
        for (std::size_t axis = 0; axis < low_.size(); ++axis) {
            step_ = std::max(step_, (high[axis] - low_[axis]) / steps);
        }
    }

    Block block(std::span<const Index> chosen) const {
        Block block{std::vector<std::int16_t>(chosen.size() * width_), std::vector<double>(width_)};
        const double share = 1.0 / static_cast<double>(chosen.size());
        for (std::size_t i = 0; i < chosen.size(); ++i) {
            for (std::size_t axis = 0; axis < low_.size(); ++axis) {
                const double steps = (points_[chosen[i]][axis] - low_[axis]) / step_;
                block.rows[i * width_ + axis] = static_cast<std::int16_t>(steps);
                block.mean[axis] += share * steps;
            }
        }
        return block;
    }

    /// Calls visit(i, partners) with rows i of `a` and rows of `b`, so that every pair which is
    /// more than `distance` apart is among them. `visit` may raise `distance`.
    template <class Visit>
    void far_pairs(const Block& a, const Block& b, const double& distance,
                   const Visit& visit) const {
        // No pair is farther apart than its path through the middle of the two blocks.
        std::vector<std::int16_t> middle(width_);
        for (std::size_t axis = 0; axis < width_; ++axis) {
            middle[axis] = static_cast<std::int16_t>((a.mean[axis] + b.mean[axis]) / 2);
        }
        const std::vector<Spoke> from = spokes(a, middle);
        const std::vector<Spoke> to = &a == &b ? from : spokes(b, middle);
        std::vector<std::size_t> partners;
        for (std::size_t i = 0; i < from.size(); ++i) {
            // Rounding moves each difference by less than a step. One more covers floating point.
            const double least = std::max(0.0, distance / step_ - std::sqrt(points_.dimension) - 1);
            const std::span<const Spoke> others = std::span(to).first(&a == &b ? i : to.size());
            const auto end = std::ranges::partition_point(
                others, [&](const Spoke& other) { return from[i].length + other.length >= least; });
            partners.clear();
            for_each_square(&a.rows[from[i].row * width_], b, {others.begin(), end},
                            [&](std::size_t row, double square) {
                                if (square >= least * least) {
                                    partners.push_back(row);
                                }
                            });
            if (!partners.empty()) {
                visit(from[i].row, partners);
            }
        }
    }

private:
    static constexpr std::size_t lanes = 16;  ///< Rows are padded with zeros to whole vectors.

    struct Spoke {
        double length = 0;
        std::size_t row = 0;
    };

    /// Calls take(row, squared distance from `from`) for the `chosen` rows of the block.
    template <class Take>
    void for_each_square(const std::int16_t* from, const Block& block,
                         std::span<const Spoke> chosen, const Take& take) const {
        for (std::size_t first = 0; first < chosen.size(); first += coarse_batch) {
            const std::size_t count = std::min(coarse_batch, chosen.size() - first);
            std::array<const std::int16_t*, coarse_batch> rows{};
            for (std::size_t i = 0; i < coarse_batch; ++i) {
                rows[i] = &block.rows[chosen[first + std::min(i, count - 1)].row * width_];
            }
            const auto squares = coarse_squares(from, rows, width_);
            for (std::size_t i = 0; i < count; ++i) {
                take(chosen[first + i].row, squares[i]);
            }
        }
    }

    /// The rows by their distance from `middle`, the farthest first.
    std::vector<Spoke> spokes(const Block& block, const std::vector<std::int16_t>& middle) const {
        std::vector<Spoke> found(block.rows.size() / width_);
        for (std::size_t row = 0; row < found.size(); ++row) {
            found[row].row = row;
        }
        for_each_square(middle.data(), block, found, [&](std::size_t row, double square) {
            found[row].length = std::sqrt(square);
        });
        std::ranges::sort(found, std::greater(), &Spoke::length);
        return found;
    }

    Coordinates points_;
    std::size_t width_;
    std::vector<double> low_;
    double step_ = 1e-150;  ///< No finer, since the squares of smaller lengths lose their digits.
};

}  // namespace circa::detail
