/// The parts of plugins, as the registry lists them.
#pragma once

#include <circa/ext/problems.h>
#include <circa/ext/readers.h>

#include <circa/ext/rules.h>
#include <algorithm>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace circa::host {

/// One of the ABI's lists of names, which ends in NULL or is NULL.
inline std::vector<std::string> names_in(const char* const* list) {
    std::vector<std::string> names;
    for (; list != nullptr && *list != nullptr; ++list) {
        names.emplace_back(*list);
    }
    return names;
}

struct RuleEntry {
    std::string name{};
    const circa_rule* raw = nullptr;
    std::filesystem::path library{};

    bool has(std::uint64_t trait) const { return (raw->traits & trait) != 0; }
};

class AppliedRule;
using AppliedRules = std::vector<std::shared_ptr<const AppliedRule>>;

struct ProblemEntry {
    std::string name{};
    const circa_problem* raw = nullptr;
    std::filesystem::path library{};
    std::vector<RuleEntry> rules{};  ///< Those that it offers.
    AppliedRules applied_rules{};    ///< In an input's copy: those that the user gave.

    bool has(std::uint32_t trait) const { return (raw->traits & trait) != 0; }
    bool is_on_sites() const { return raw->shape == CIRCA_SHAPE_SITES; }
    bool goes_by(const std::string& word) const {
        return word == name || std::ranges::count(names_in(raw->aliases), word) > 0;
    }
    bool takes(const std::string& shape_option) const {
        return std::ranges::count(names_in(raw->shape_options), shape_option) > 0;
    }
    std::span<const circa_parameter* const> options() const {
        return {raw->options, raw->option_count};
    }
    bool has_option(std::string_view option) const {
        return std::ranges::any_of(options(),
                                   [&](const circa_parameter* own) { return own->name == option; });
    }
    std::span<const circa_role* const> roles() const { return {raw->roles, raw->role_count}; }
};

struct SolverEntry {
    std::string name;  ///< "plugin/solver".
    std::string problem;
    const circa_solver* raw;
    std::filesystem::path library;
};

struct MetricEntry {
    std::string name;  ///< "plugin/metric".
    const circa_metric_type* raw;
    std::filesystem::path library;
};

struct ReaderEntry {
    std::string name;
    const circa_reader* raw;
    std::filesystem::path library;
};

struct SkippedLibrary {
    std::filesystem::path library;
    std::string reason;
};

}  // namespace circa::host
