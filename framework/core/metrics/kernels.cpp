#include "core/metrics/kernels.hpp"

#include <algorithm>
#include <array>
#include <numbers>
#include <vector>

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/metrics/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace circa::host::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, block_size>;
using Vector = hn::Vec<Tag>;

/// One point against one vector of packed points.
struct Pairs {
    const double* from;
    const double* packed;
    std::size_t dimension;
};

HWY_INLINE Vector all(double value) {
    return hn::Set(Tag(), value);
}

HWY_INLINE Vector difference(const Pairs& pairs, std::size_t axis, double sign = 1) {
    return hn::Sub(hn::LoadU(Tag(), pairs.packed + axis * block_size),
                   all(sign * pairs.from[axis]));
}

HWY_INLINE Vector sum_of_squares(const Pairs& pairs, double sign = 1) {
    Vector sum = all(0);
    for (std::size_t axis = 0; axis < pairs.dimension; ++axis) {
        const Vector step = difference(pairs, axis, sign);
        sum = hn::Add(sum, hn::Mul(step, step));
    }
    return sum;
}

HWY_INLINE Vector sum_of_steps(const Pairs& pairs) {
    Vector sum = all(0);
    for (std::size_t axis = 0; axis < pairs.dimension; ++axis) {
        sum = hn::Add(sum, hn::Abs(difference(pairs, axis)));
    }
    return sum;
}

HWY_INLINE Vector longest_step(const Pairs& pairs) {
    Vector longest = all(0);
    for (std::size_t axis = 0; axis < pairs.dimension; ++axis) {
        longest = hn::Max(longest, hn::Abs(difference(pairs, axis)));
    }
    return longest;
}

HWY_INLINE Vector nearest_integer(Vector value) {
    return hn::Floor(hn::Add(value, all(0.5)));
}

/// asin(sqrt(z)) for z in [0, 1/2]. The coefficients are a Chebyshev fit of
/// (asin(sqrt(z)) / sqrt(z) - 1) / z, highest power first, with an error below 2e-16.
HWY_INLINE Vector arcsine_of_root(Vector z) {
    static constexpr std::array fit{
        0.6638457554315355,   -2.281678089758424,   3.738541117958722,    -3.749367186721465,
        2.579394702947496,    -1.2618508569211755,  0.4670595090986631,   -0.11784389466837264,
        0.033903765800568045, 0.005879021572263626, 0.011987098944218101, 0.013929692795945648,
        0.017354738454250354, 0.022372086000675934, 0.030381946085155785, 0.044642857123497116,
        0.07500000000009026,  0.1666666666666666};
    // Two chains, for the odd and the even powers, halve the latency of Horner's rule.
    const Vector square = hn::Mul(z, z);
    Vector odd = all(fit[0]);
    Vector even = all(fit[1]);
    for (std::size_t i = 2; i < fit.size(); i += 2) {
        odd = hn::Add(hn::Mul(odd, square), all(fit[i]));
        even = hn::Add(hn::Mul(even, square), all(fit[i + 1]));
    }
    const Vector series = hn::Mul(hn::Add(hn::Mul(odd, z), even), z);
    const Vector root = hn::Sqrt(z);
    return hn::Add(root, hn::Mul(root, series));
}

/// The angle between unit vectors. Beyond a right angle it is measured from the antipode, since
/// the usual formula loses half of its digits there and would break the triangle inequality.
HWY_INLINE Vector angle(const Pairs& pairs) {
    const Vector near = sum_of_squares(pairs);
    const Vector far = sum_of_squares(pairs, -1);
    const Vector lesser = hn::Mul(all(2), arcsine_of_root(hn::Mul(hn::Min(near, far), all(0.25))));
    return hn::IfThenElse(hn::Lt(far, near), hn::Sub(all(std::numbers::pi), lesser), lesser);
}

template <Formula Kind>
HWY_INLINE Vector distance(const Pairs& pairs) {
    constexpr double tsplib_earth_radius = 6378.388;
    switch (Kind) {
        case Formula::euclidean: return hn::Sqrt(sum_of_squares(pairs));
        case Formula::manhattan: return sum_of_steps(pairs);
        case Formula::chebyshev: return longest_step(pairs);
        case Formula::haversine: return hn::Mul(angle(pairs), all(earth_radius_km));
        case Formula::rounded_euclidean: return nearest_integer(hn::Sqrt(sum_of_squares(pairs)));
        case Formula::ceiled_euclidean: return hn::Ceil(hn::Sqrt(sum_of_squares(pairs)));
        case Formula::pseudo_euclidean:
            return hn::Ceil(hn::Sqrt(hn::Div(sum_of_squares(pairs), all(10))));
        case Formula::rounded_manhattan: return nearest_integer(sum_of_steps(pairs));
        case Formula::rounded_chebyshev: return nearest_integer(longest_step(pairs));
        case Formula::geographical:
            return hn::Floor(hn::Add(hn::Mul(angle(pairs), all(tsplib_earth_radius)), all(1)));
    }
    return all(0);
}

template <Formula Kind>
HWY_INLINE void one_block(const Pairs& block, double* HWY_RESTRICT out) {
    for (std::size_t lane = 0; lane < block_size; lane += hn::Lanes(Tag())) {
        const Pairs pairs{block.from, block.packed + lane, block.dimension};
        hn::StoreU(distance<Kind>(pairs), Tag(), out + lane);
    }
}

/// Euclidean distances to whole blocks. In many dimensions one sum is a long chain of
/// additions, so four run side by side. Returns how many points it has done.
std::size_t in_four_chains(const Pairs& first, std::size_t count, double* HWY_RESTRICT out) {
    constexpr std::size_t chains = 4;
    const std::size_t lanes = hn::Lanes(Tag());
    const std::size_t step = std::max(chains * lanes, block_size);
    const auto from_point = [&](std::size_t point) {
        const std::size_t lane = point % block_size;
        return Pairs{first.from, first.packed + (point - lane) * first.dimension + lane,
                     first.dimension};
    };
    const auto plus_square = [](Vector sum, Vector term)
                                 HWY_ATTR { return hn::Add(sum, hn::Mul(term, term)); };
    const std::size_t whole = count / step * step;
    for (std::size_t point = 0; point < whole; point += chains * lanes) {
        const std::array pairs{from_point(point), from_point(point + lanes),
                               from_point(point + 2 * lanes), from_point(point + 3 * lanes)};
        Vector a = all(0);
        Vector b = a;
        Vector c = a;
        Vector d = a;
        for (std::size_t axis = 0; axis < first.dimension; ++axis) {
            a = plus_square(a, difference(pairs[0], axis));
            b = plus_square(b, difference(pairs[1], axis));
            c = plus_square(c, difference(pairs[2], axis));
            d = plus_square(d, difference(pairs[3], axis));
        }
        hn::StoreU(hn::Sqrt(a), Tag(), out + point);
        hn::StoreU(hn::Sqrt(b), Tag(), out + point + lanes);
        hn::StoreU(hn::Sqrt(c), Tag(), out + point + 2 * lanes);
        hn::StoreU(hn::Sqrt(d), Tag(), out + point + 3 * lanes);
    }
    return whole;
}

template <Formula Kind>
HWY_INLINE void all_blocks(Pairs block, std::size_t count, double* HWY_RESTRICT out) {
    for (; count >= block_size; count -= block_size) {
        one_block<Kind>(block, out);
        block.packed += block.dimension * block_size;
        out += block_size;
    }
    if (count > 0) {
        std::array<double, block_size> tail{};
        one_block<Kind>(block, tail.data());
        std::copy_n(tail.begin(), count, out);
    }
}

/// The common dimensions are constants, so that their loops unroll.
template <Formula Kind>
void by_dimension(const Pairs& first, std::size_t count, double* out) {
    if (first.dimension == 2) {
        all_blocks<Kind>({first.from, first.packed, 2}, count, out);
    } else if (first.dimension == 3) {
        all_blocks<Kind>({first.from, first.packed, 3}, count, out);
    } else {
        const std::size_t done = Kind == Formula::euclidean ? in_four_chains(first, count, out) : 0;
        all_blocks<Kind>({first.from, first.packed + done * first.dimension, first.dimension},
                         count - done, out + done);
    }
}

void by_formula(Formula formula, const double* from, const double* blocks, std::size_t dimension,
                std::size_t count, double* out) {
    using enum Formula;
    static constexpr std::array in_enum_order{
        by_dimension<euclidean>,         by_dimension<manhattan>,
        by_dimension<chebyshev>,         by_dimension<haversine>,
        by_dimension<rounded_euclidean>, by_dimension<ceiled_euclidean>,
        by_dimension<pseudo_euclidean>,  by_dimension<rounded_manhattan>,
        by_dimension<rounded_chebyshev>, by_dimension<geographical>};
    in_enum_order[static_cast<std::size_t>(formula)]({from, blocks, dimension}, count, out);
}

}  // namespace
}  // namespace circa::host::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace circa::host {
namespace {

using Kernel = decltype(&block_distances);

/// The widest first. Highway's own dispatch needs its shared library, which calibrates a timer as
/// it loads. That takes longer than a small instance takes to solve.
std::vector<Kernel> usable_kernels() {
    std::vector<Kernel> kernels;
#if HWY_ARCH_X86
    const bool has_sse4 = __builtin_cpu_supports("sse4.2");
    const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
                          __builtin_cpu_supports("fma");
    const bool has_avx3 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                          __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
    kernels = {has_avx2 && has_avx3 ? Kernel(HWY_CHOOSE_AVX3(by_formula)) : nullptr,
               has_avx2 ? Kernel(HWY_CHOOSE_AVX2(by_formula)) : nullptr,
               has_sse4 ? Kernel(HWY_CHOOSE_SSE4(by_formula)) : nullptr};
    std::erase(kernels, nullptr);
#endif
    kernels.push_back(&HWY_STATIC_DISPATCH(by_formula));
    return kernels;
}

Kernel& chosen_kernel() {
    static Kernel kernel = usable_kernels().front();
    return kernel;
}

}  // namespace

void block_distances(Formula formula, const double* from, const double* blocks,
                     std::size_t dimension, std::size_t count, double* out) {
    chosen_kernel()(formula, from, blocks, dimension, count, out);
}

void on_every_instruction_set(const std::function<void()>& check) {
    const std::vector<Kernel> kernels = usable_kernels();
    std::for_each(kernels.rbegin(), kernels.rend(), [&](Kernel kernel) {
        chosen_kernel() = kernel;
        check();
    });
}

}  // namespace circa::host
#endif
