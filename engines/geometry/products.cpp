#include "geometry/products.hpp"

#include "search/parallel.hpp"
#include "search/threshold.hpp"
#include "search/work_clock.hpp"

#include <cmath>
#include <cstring>
#include <numeric>

// The rest of circa avoids fused multiply-add, but here no last bit matters, and it doubles the
// speed.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__)
#define CIRCA_FUSED \
    __attribute__((target_clones("arch=x86-64-v3", "default"), optimize("fp-contract=fast")))
#else
#define CIRCA_FUSED
#endif

namespace circa::engines {
namespace {

/// A tile of products fills 12 of the 16 registers of AVX2.
constexpr std::size_t tile_points = 6;
constexpr std::size_t tile_places = 16;

/// These stay in the second-level cache while all the places pass by.
constexpr Index points_per_task = 16 * tile_points;

using EightFloats = float __attribute__((vector_size(32)));

/// `points` has a row for each point, and `places` one for each axis.
CIRCA_FUSED void multiply_tile(const float* points, const float* places, std::size_t dimension,
                               float* out, std::size_t stride) {
    std::array<EightFloats, tile_points> left{};
    std::array<EightFloats, tile_points> right{};
    for (std::size_t axis = 0; axis < dimension; ++axis) {
        EightFloats low;
        EightFloats high;
        std::memcpy(&low, places + axis * tile_places, sizeof low);
        std::memcpy(&high, places + axis * tile_places + tile_places / 2, sizeof high);
#pragma GCC unroll 6
        for (std::size_t point = 0; point < tile_points; ++point) {
            left[point] += low * points[point * dimension + axis];
            right[point] += high * points[point * dimension + axis];
        }
    }
#pragma GCC unroll 6
    for (std::size_t point = 0; point < tile_points; ++point) {
        const EightFloats low = left[point];
        const EightFloats high = right[point];
        std::memcpy(out + point * stride, &low, sizeof low);
        std::memcpy(out + point * stride + tile_places / 2, &high, sizeof high);
    }
}

CIRCA_FUSED void products_to_distances(std::span<float> row, float own_square, const float* squares,
                                       bool is_cosine, float scale) {
    for (std::size_t i = 0; i < row.size(); ++i) {
        const float square = own_square + squares[i] - 2 * row[i];
        row[i] = square > 0 ? square : 0;
    }
    for (float& value : row) {
        value = is_cosine ? value * (scale * scale / 2) : std::sqrt(value) * scale;
    }
}

}  // namespace

bool Products::suits(const Metric& metric) {
    constexpr Threshold few_dimensions{"product_dimensions", 7};
    const std::optional<Coordinates> points = metric ? metric.coordinates() : std::nullopt;
    return points && (metric.is_cosine() || (points->geometry == Geometry::euclidean &&
                                             few_dimensions.is_passed_by(points->dimension)));
}

Products::Products(const Metric& metric)
    : points_(metric.coordinates().value_or(Coordinates{})),
      is_cosine_(metric.is_cosine()),
      middle_(points_.dimension) {
    constexpr Index samples = 200;
    const Index stride = 1 + points_.size / samples;
    const Index count = (points_.size + stride - 1) / stride;
    for (Index sample = 0; sample < points_.size; sample += stride) {
        std::ranges::transform(points_[sample], middle_, middle_.begin(),
                               [&](double value, double sum) { return sum + value / count; });
    }
    for (Index sample = 0; sample < points_.size; sample += stride) {
        for (Index axis = 0; axis < dimension(); ++axis) {
            spread_ = std::max(spread_, std::abs(points_[sample][axis] - middle_[axis]));
        }
    }
    spread_ = spread_ > 0 ? spread_ : 1;
}

float Products::convert(const double* place, float* out, std::size_t stride) const {
    constexpr double farthest = 1e15;  // Its square fits in single precision.
    const double scale = 1 / spread_;
    std::array<float, 8> squares{};  // Several sums, which do not wait for each other.
    for (Index axis = 0; axis < dimension(); ++axis) {
        const auto value = static_cast<float>(
            std::min(farthest, std::max(-farthest, (place[axis] - middle_[axis]) * scale)));
        out[axis * stride] = value;
        squares[axis % squares.size()] += value * value;
    }
    return std::accumulate(squares.begin(), squares.end(), 0.0F);
}

Products::Places Products::places_of(std::span<const Index> points) const {
    Places places;
    for (const Index index : points) {
        places.insert(places.end(), point(index).begin(), point(index).end());
    }
    return places;
}

void Products::measure(std::span<const Index> points, const Places& places,
                       const Visit& visit) const {
    const Index count = size_of(points);
    constexpr double work_per_product = 0.03;
    const std::size_t axes = dimension();
    const std::size_t place_count = places.size() / axes;
    const std::size_t width = (place_count + tile_places - 1) / tile_places * tile_places;
    std::vector<float> tiles(width * axes);
    std::vector<float> squares(width);
    for (std::size_t place = 0; place < place_count; ++place) {
        const std::size_t lane = place % tile_places;
        squares[place] =
            convert(&places[place * axes], &tiles[(place - lane) * axes + lane], tile_places);
    }
    const auto scale = static_cast<float>(std::min(spread_, 1e30));
    for_each_index((count + points_per_task - 1) / points_per_task, [&](Index task) {
        const Index begin = task * points_per_task;
        const std::size_t size = std::min(points_per_task, count - begin);
        std::vector<float> rows(points_per_task * axes);
        std::vector<float> out(points_per_task * width);
        std::array<float, points_per_task> own_squares{};
        for (std::size_t i = 0; i < size; ++i) {
            own_squares[i] = convert(points_[points[begin + i]].data(), &rows[i * axes], 1);
        }
        for (std::size_t place = 0; place < width; place += tile_places) {
            for (std::size_t i = 0; i < size; i += tile_points) {
                multiply_tile(&rows[i * axes], &tiles[place * axes], axes, &out[i * width + place],
                              width);
            }
        }
        for (std::size_t i = 0; i < size; ++i) {
            const std::span row(out.data() + i * width, place_count);
            products_to_distances(row, own_squares[i], squares.data(), is_cosine_, scale);
            visit(begin + static_cast<Index>(i), row);
        }
        count_work(work_per_product * static_cast<double>(size * width * axes));
    });
}

}  // namespace circa::engines
