/// Boost 1.74 gives each constant of an enum a predecessor, which Clang rejects for the first. This
/// defines them without one. Include it before Boost.Geometry.
#pragma once

#include <boost/mpl/integral_c.hpp>

#include <type_traits>

namespace mpl_ {

template <class Enum, Enum Value>
    requires std::is_enum_v<Enum>
struct integral_c<Enum, Value> : std::integral_constant<Enum, Value> {
    using tag = integral_c_tag;  // NOLINT(readability-identifier-naming): Boost's name.
    using type = integral_c;     // NOLINT(readability-identifier-naming)
};

}  // namespace mpl_
