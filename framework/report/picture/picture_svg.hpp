#pragma once

#include "core/run/result.hpp"
#include "io/input/input.hpp"

namespace circa::host {

/// The picture of a result. Its size is bounded: of many marks in one place, one is drawn.
std::string picture_svg(const Input& input, const Result& result);

}  // namespace circa::host
