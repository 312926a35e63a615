#pragma once

#include "core/loader/registry.hpp"

#include <circa/instance.hpp>

#include <deque>

namespace circa::host {

/// A solver's arguments for one solve, parsed from "NAME=VALUE" settings and its defaults.
class ArgumentList {
public:
    /// Throws a Refusal for an unknown name, a missing value, or one of the wrong type or range.
    ArgumentList(const SolverEntry& solver, const std::vector<std::string>& settings,
                 const Instance& instance, Registry& registry);
    ArgumentList(const ArgumentList&) = delete;
    ArgumentList& operator=(const ArgumentList&) = delete;

    const circa_arguments* abi() const { return &raw_; }

private:
    struct Value {
        std::string text;
        std::vector<Index> points{};
        circa_argument raw{};
    };

    std::deque<Value> values_;
    std::vector<const circa_argument*> pointers_;
    circa_arguments raw_{};
};

/// What a parameter takes: "a number from 0 to 1".
std::string describe_values(const circa_parameter& parameter);

/// The text as a number, where a switch is 0 or 1 and text is 0; nothing if it is out of range.
std::optional<double> parameter_number(const circa_parameter& parameter, const std::string& text);

/// For one of a problem's own options.
bool differs_from_default(const circa_parameter& option, const InstanceExtras& extras);

/// False if the parameter has a default that it would refuse from a user.
bool has_valid_default(const circa_parameter& parameter);

/// Those of the settings, each "NAME=VALUE", that name a parameter of the solver.
std::vector<std::string> settings_for(const SolverEntry& solver, std::vector<std::string> settings);

}  // namespace circa::host
