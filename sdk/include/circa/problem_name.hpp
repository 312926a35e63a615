#pragma once

#include <circa/basics.hpp>

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace circa {

/// The problems of ABI version 1. Any problem, these too, can be given by its name.
enum class Problem : std::uint8_t { msr, msd, ucflp };

inline constexpr std::array problem_names{CIRCA_PROBLEM_MSR, CIRCA_PROBLEM_MSD,
                                          CIRCA_PROBLEM_UCFLP};

inline const char* name_of(Problem problem) {
    return problem_names.at(static_cast<std::size_t>(problem));
}

inline std::optional<Problem> problem_named(std::string_view name) {
    const auto found = std::ranges::find(problem_names, name);  // NOLINT(*-qualified-auto)
    if (found == problem_names.end()) {
        return std::nullopt;
    }
    return static_cast<Problem>(found - problem_names.begin());
}

/// Any problem: "kcenter", or Problem::msr.
class ProblemName {
public:
    ProblemName(Problem problem) : text_(name_of(problem)) {}
    ProblemName(const char* name) : text_(name) {}
    ProblemName(std::string name) : text_(std::move(name)) {}

    const std::string& text() const { return text_; }
    bool operator==(const ProblemName&) const = default;
    bool operator==(Problem problem) const { return text_ == name_of(problem); }

    /// Throws a Fault for a problem that the enum lacks.
    operator Problem() const {
        if (const std::optional<Problem> problem = problem_named(text_)) {
            return *problem;
        }
        throw Fault("circa::Problem has no value for " + text_ + "; use its name");
    }

private:
    std::string text_;
};

}  // namespace circa
