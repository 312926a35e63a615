#pragma once

#include <string>
#include <vector>

namespace circa::host {

/// A solver with settings of its own, as in "NAME:KEY=VALUE:KEY=VALUE".
struct Entrant {
    std::string solver{};
    std::vector<std::string> settings{};

    /// Throws a Refusal.
    static Entrant parse(const std::string& text);

    std::string label() const;
};

}  // namespace circa::host
