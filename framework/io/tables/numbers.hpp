/// The checks and messages that every reader applies to a number.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace circa::host {

enum class Sign : std::uint8_t { any, not_negative };

bool is_usable(std::optional<double> value, Sign sign);

/// Why `value`, parsed from `text`, is not usable. `what` is like "a distance".
std::string why_unusable(std::optional<double> value, std::string_view text, std::string_view what);

}  // namespace circa::host
