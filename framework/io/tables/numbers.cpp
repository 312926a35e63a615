#include "io/tables/numbers.hpp"

#include "core/text/strings.hpp"
#include "io/tables/limits.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::host {

bool is_usable(std::optional<double> value, Sign sign) {
    return value && std::abs(*value) <= limits::magnitude && (sign == Sign::any || *value >= 0);
}

std::string why_unusable(std::optional<double> value, std::string_view text,
                         std::string_view what) {
    if (text.empty()) {
        return fmt::format("expected {}, but the cell is empty", what);
    }
    if (!value) {
        return fmt::format("expected {}, but {} is not a number", what, in_quotes(text));
    }
    if (!std::isfinite(*value)) {
        return fmt::format("expected {}, but {} is not a finite number", what, in_quotes(text));
    }
    if (std::abs(*value) > limits::magnitude) {
        return fmt::format("{} is beyond the limit of {:g} for {}", in_quotes(text),
                           limits::magnitude, what);
    }
    return fmt::format("{} cannot be negative, but this one is {}", what, text);
}

}  // namespace circa::host
