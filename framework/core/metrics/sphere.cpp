#include "core/metrics/sphere.hpp"

#include <cmath>
#include <numbers>

namespace circa::host {
namespace {

struct Direction {
    double cosine;
    double sine;
};

/// Reduces the angle exactly to within 45 degrees, where ten Taylor terms are enough.
Direction direction(double degrees) {
    int quadrant = 0;
    const double x = std::remquo(degrees, 90.0, &quadrant) * (std::numbers::pi / 180);
    double cosine = 1;
    double sine = 1;
    for (int power = 20; power > 0; power -= 2) {
        cosine = 1 - cosine * x * x / (power * (power - 1));
        sine = 1 - sine * x * x / (power * (power + 1));
    }
    sine *= x;
    switch ((quadrant % 4 + 4) % 4) {
        case 0: return {cosine, sine};
        case 1: return {-sine, cosine};
        case 2: return {-cosine, -sine};
        default: return {sine, -cosine};
    }
}

}  // namespace

std::array<double, 3> unit_vector(double latitude, double longitude) {
    const Direction up = direction(latitude);
    const Direction around = direction(longitude);
    return {up.cosine * around.cosine, up.cosine * around.sine, up.sine};
}

double tsplib_degrees(double degrees_and_minutes) {
    constexpr double tsplib_pi = 3.141592;  // NOLINT(modernize-use-std-numbers)
    const double whole = std::trunc(degrees_and_minutes);
    return (whole + 5 * (degrees_and_minutes - whole) / 3) * (tsplib_pi / std::numbers::pi);
}

}  // namespace circa::host
