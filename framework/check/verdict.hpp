#pragma once

#include <cstdint>
#include <string>

namespace circa::host {

/// How one check of a plugin ended.
struct Verdict {
    enum Kind : std::uint8_t { passed, failed, skipped };

    Kind kind = passed;
    std::string detail{};
};

}  // namespace circa::host
