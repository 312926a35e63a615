/// The scenarios of a sweep: every combination of some options' values.
#pragma once

#include <circa/basics.hpp>

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace circa::host {

struct Variation {
    std::string option;
    std::vector<std::string> values;
    std::string key{};  ///< Of a repeatable option: the role of --use, or the column of a budget.

    bool loses_sites = false;  ///< Its values are sites of the start, and no option's.

    /// As the user typed it: "k", "budget:capex".
    std::string name() const { return key.empty() ? option : option + ":" + key; }
};

/// What one value of a repeatable option is about: "capex" of "capex=5e6", and "100" of "0.9@100".
/// Empty for a value of any other form.
std::string key_of_setting(const std::string& value);

/// The option's value in one scenario. `form` is what the help calls that value.
std::string setting_for(const Variation& variation, const std::string& value,
                        std::string_view form);

/// "k=2..12", "max-distance=100..500..50" with a step, or "rate=0.5,1,2"; a list may hold ranges.
/// `takes_ranges` says of an option that a range is one value of it. Throws a Refusal.
Variation parse_variation(const std::string& setting,
                          const std::function<bool(const std::string& option)>& takes_ranges = {});

struct Scenario {
    std::vector<std::string> values;  ///< By variation.
    /// An earlier one that differs by one step on one variation.
    std::optional<Index> neighbour;
};

/// The last variation changes fastest. Throws a Refusal if there are too many.
std::vector<Scenario> scenarios_of(const std::vector<Variation>& variations);

}  // namespace circa::host
