#include "check/shapes/sample.hpp"

#include "core/run/admission.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::host {
namespace {

/// The samples' distances, demands and counts are up to about this.
constexpr double usual_size = 10;

std::string sample_value(const circa_parameter& option, Random& random) {
    const double low =
        option.minimum > -infinity ? option.minimum : std::min(0.0, option.maximum - usual_size);
    const double high = std::min(option.maximum, low + usual_size);
    if (option.type == CIRCA_PARAMETER_INTEGER) {
        return fmt::format("{:.0f}",
                           std::min(std::floor(high), std::ceil(low) + 1 + random.below(3)));
    }
    if (option.type == CIRCA_PARAMETER_REAL) {
        return fmt::format("{}", low + (high - low) * (1 + random.below(8)) / 8);
    }
    return option.type == CIRCA_PARAMETER_TEXT && option.default_value != nullptr
               ? option.default_value
               : "";
}

}  // namespace

void add_own_options(const ProblemEntry& problem, const OptionNames& options, Random& random,
                     Sample& sample) {
    for (const circa_parameter* option : problem.options()) {
        if (options.contains(option_key(option->name)) &&
            !sample.columns.contains(option_key(option->name))) {
            sample.options.add(option->name, sample_value(*option, random));
        }
    }
}

SampleTable::SampleTable(Index rows, const std::string& id_prefix) : lines_{"id"} {
    for (Index row = 0; row < rows; ++row) {
        lines_.push_back(id_prefix + std::to_string(row + 1));
    }
}

void SampleTable::add(const std::string& name, const std::function<std::string(Index)>& cell) {
    lines_[0] += "," + name;
    for (Index row = 0; row + 1 < size_of(lines_); ++row) {
        lines_[row + 1] += "," + cell(row);
    }
}

void SampleTable::add(const std::string& name, std::span<const double> values, Index first,
                      Index step) {
    add(name, [&](Index row) { return fmt::format("{}", values[first + row * step]); });
}

void SampleTable::add_own_roles(const ProblemEntry& problem, bool of_sites,
                                const OptionNames& options, Random& random, Sample& sample) {
    for (const circa_role* role : problem.roles()) {
        const auto is_twin = [&](const circa_parameter* option) {
            return option_key(option->name) == option_key(role->name);
        };
        // An option of the same name would replace the column, so the two take turns.
        const bool its_turn =
            std::ranges::none_of(problem.options(), is_twin) || random.chance(0.5);
        if ((role->of_sites != 0) == of_sites && options.contains(option_key(role->name)) &&
            its_turn) {
            add(role->name, [&](Index) {
                return std::to_string(random.below(static_cast<Index>(usual_size)));
            });
            sample.options.add("use", fmt::format("{0}={0}", role->name));
            sample.columns.insert(option_key(role->name));
        }
    }
}

std::string SampleTable::text() const {
    std::string text;
    for (const std::string& line : lines_) {
        text += line + "\n";
    }
    return text;
}

}  // namespace circa::host
