/// Places as people write them in a cell.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace circa::host {

enum class Axis : std::uint8_t { unknown, latitude, longitude };

struct Angle {
    double degrees = 0;
    Axis axis = Axis::unknown;  ///< Known if the text names a hemisphere.
};

/// An angle with units or a hemisphere, like 52°31'12"N, N 52 31.2 or 13.4°; not a bare number.
std::optional<Angle> parse_angle(std::string_view cell);

/// Both coordinates of a place.
struct PlaceText {
    enum class Order : std::uint8_t {
        unknown,         ///< Two bare numbers.
        x_first,         ///< WKT.
        latitude_first,  ///< Hemispheres, or the SRID of WKT, say that they are degrees.
    };
    std::array<double, 2> values{};
    Order order = Order::unknown;
    std::int64_t srid = 0;    ///< The EPSG code in front of WKT, if it has one.
    bool is_polygon = false;  ///< The values are those of a point inside it.
};

/// POINT (13.4 52.52), a POLYGON, or two numbers or angles, like (52.52, 13.4).
std::optional<PlaceText> parse_place(std::string_view cell);

/// Whether the cell starts like the WKT of any geometry.
bool looks_like_wkt(std::string_view cell);

}  // namespace circa::host
