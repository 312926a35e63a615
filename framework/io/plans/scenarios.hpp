/// The scenarios of a sweep: every combination of some options' values.
#pragma once

#include <circa/basics.hpp>

#include <optional>
#include <string>
#include <vector>

namespace circa::host {

struct Variation {
    std::string option;
    std::vector<std::string> values;
};

/// "k=2..12", "max-distance=100..500..50" with a step, or "rate=0.5,1,2"; a list may hold ranges.
/// Throws a Refusal.
Variation parse_variation(const std::string& setting);

struct Scenario {
    std::vector<std::string> values;  ///< By variation.
    /// An earlier one that differs by one step on one variation.
    std::optional<Index> neighbour;
};

/// The last variation changes fastest. Throws a Refusal if there are too many.
std::vector<Scenario> scenarios_of(const std::vector<Variation>& variations);

}  // namespace circa::host
