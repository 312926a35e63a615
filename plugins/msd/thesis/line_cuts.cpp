#include "msd/thesis/line_cuts.hpp"

#include "geometry/domain.hpp"

#include <boost/multiprecision/cpp_int.hpp>

#include <set>

namespace circa::msd {
namespace {

using Spot = std::span<const double>;

/// Any finite number as a whole multiple of the least one.
boost::multiprecision::cpp_int exactly(double value) {
    constexpr int digits = std::numeric_limits<double>::digits;
    int exponent = 0;
    const boost::multiprecision::cpp_int whole =
        static_cast<std::int64_t>(std::ldexp(std::frexp(value, &exponent), digits));
    boost::multiprecision::cpp_int power = 0;
    bit_set(power, exponent + digits - std::numeric_limits<double>::min_exponent);
    return whole * power;
}

/// Above 0 if `c` is left of the line from `a` to `b`, and 0 only if it is exactly on it.
int side_of(Spot a, Spot b, Spot c) {
    const double left = (b[0] - a[0]) * (c[1] - a[1]);
    const double right = (b[1] - a[1]) * (c[0] - a[0]);
    constexpr double rounding = 1e-14;
    if (std::abs(left - right) >
        rounding * (std::abs(left) + std::abs(right)) + std::numeric_limits<double>::min()) {
        return left > right ? 1 : -1;
    }
    const boost::multiprecision::cpp_int area =
        (exactly(b[0]) - exactly(a[0])) * (exactly(c[1]) - exactly(a[1])) -
        (exactly(b[1]) - exactly(a[1])) * (exactly(c[0]) - exactly(a[0]));
    return area.sign();
}

}  // namespace

/// Any line can be turned until it meets two points. Turned back a little about one of its points,
/// it keeps those before that one, or those after.
std::vector<engines::PointMask> line_cuts(const Coordinates& points, const Context& context) {
    const engines::PointMask all = engines::PointMask::first(points.size);
    std::set<engines::PointMask> cuts{all};
    for (Index a = 0; a < points.size; ++a) {
        for (Index b = 0; b < points.size; ++b) {
            engines::stop_if_asked(context);
            if (std::ranges::equal(points[a], points[b])) {
                continue;
            }
            std::array<engines::PointMask, 2> sets;
            for (Index c = 0; c < points.size; ++c) {
                const int side = c == a || c == b ? 0 : side_of(points[a], points[b], points[c]);
                if (side > 0 ||
                    (side == 0 && !std::ranges::lexicographical_compare(points[c], points[a]))) {
                    sets[0].add(c);
                }
                if (side > 0 ||
                    (side == 0 && !std::ranges::lexicographical_compare(points[a], points[c]))) {
                    sets[1].add(c);
                }
            }
            cuts.insert({sets[0], sets[1], all - sets[0], all - sets[1]});
        }
    }
    return {cuts.begin(), cuts.end()};
}

}  // namespace circa::msd
