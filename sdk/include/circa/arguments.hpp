/// A solver's parameters, and their values in one solve.
#pragma once

#include <circa/basics.hpp>

#include <cstdint>
#include <optional>
#include <span>
#include <string>

namespace circa {

enum class ParameterType : std::uint8_t {
    integer = CIRCA_PARAMETER_INTEGER,
    real = CIRCA_PARAMETER_REAL,
    boolean = CIRCA_PARAMETER_BOOLEAN,
    text = CIRCA_PARAMETER_TEXT,
    solver = CIRCA_PARAMETER_SOLVER,
    points = CIRCA_PARAMETER_POINTS,
};

struct Parameter {
    std::string name{};
    ParameterType type = ParameterType::real;
    std::optional<std::string> default_value{};  ///< As typed; without one the user must set it.
    double minimum = -infinity;
    double maximum = infinity;
    std::string help{};
};

/// The host has already parsed each value and checked its range.
class Arguments {
public:
    explicit Arguments(const circa_arguments& raw) : items_(raw.items, raw.count) {}

    std::int64_t integer(std::string_view name) const { return find(name).integer; }
    double real(std::string_view name) const { return find(name).real; }
    bool boolean(std::string_view name) const { return find(name).integer != 0; }
    std::string text(std::string_view name) const { return find(name).text; }

    std::span<const Index> points(std::string_view name) const {
        const circa_argument& argument = find(name);
        return {argument.points, argument.points + argument.point_count};
    }

private:
    const circa_argument& find(std::string_view name) const {
        for (const circa_argument* item : items_) {
            if (item->name == name) {
                return *item;
            }
        }
        throw Fault("it reads the parameter \"" + std::string(name) + "\" without declaring it");
    }

    std::span<const circa_argument* const> items_;
};

}  // namespace circa
