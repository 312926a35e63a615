#pragma once

#include <array>

namespace circa::host {

/// The point of the unit sphere at that latitude and longitude, in degrees. It is the same on
/// every CPU, which the maths library's sine and cosine are not.
std::array<double, 3> unit_vector(double latitude, double longitude);

/// The angle that TSPLIB means by DDD.MM, in true degrees: it takes pi as 3.141592.
double tsplib_degrees(double degrees_and_minutes);

}  // namespace circa::host
