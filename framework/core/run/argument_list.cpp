#include "core/run/argument_list.hpp"

#include "core/text/strings.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <unordered_map>

namespace circa::host {
namespace {

std::map<std::string, std::string> given_values(const SolverEntry& solver,
                                                const std::vector<std::string>& settings) {
    std::vector<std::string> names;
    for (const auto* parameter : std::span(solver.raw->parameters, solver.raw->parameter_count)) {
        names.emplace_back(parameter->name);
    }
    std::map<std::string, std::string> values;
    for (const std::string_view setting : settings) {
        const std::size_t equals = setting.find('=');
        if (equals == std::string_view::npos) {
            throw Refusal(fmt::format("--set takes NAME=VALUE, but got {}", in_quotes(setting)));
        }
        const std::string name(trim(setting.substr(0, equals)));
        if (names.empty()) {
            throw Refusal(
                fmt::format("unknown parameter {}: {} has none", in_quotes(name), solver.name));
        }
        if (std::ranges::count(names, name) == 0) {
            throw Refusal(solver.name + ": " + unknown_name("parameter", name, names));
        }
        values[name] = trim(setting.substr(equals + 1));
    }
    return values;
}

std::vector<Index> find_points(const std::string& text, const Instance& instance,
                               const char* parameter) {
    const std::vector<std::string> ids = split(text, ',');
    constexpr Index missing = -1;
    constexpr Index repeated = -2;
    std::unordered_map<std::string, Index> rows;
    for (const std::string& id : ids) {
        rows.emplace(id, missing);
    }
    if (!ids.empty()) {
        for (Index row = 0; row < instance.size(); ++row) {
            const std::string id = instance.id(row);
            if (const auto found = rows.find(id); found != rows.end()) {
                found->second = found->second == missing ? row : repeated;
            }
        }
    }
    std::vector<Index> points;
    for (const std::string& id : ids) {
        if (rows[id] < 0) {
            throw Refusal(fmt::format(
                "the parameter {} names {}, but the input has {} point with that id", parameter,
                in_quotes(id), rows[id] == missing ? "no" : "more than one"));
        }
        points.push_back(rows[id]);
    }
    return points;
}

/// Fills the numeric fields, and says whether the text is a value of the parameter.
bool parse_number(const circa_parameter& parameter, const std::string& text,
                  circa_argument& argument) {
    if (parameter.type == CIRCA_PARAMETER_BOOLEAN) {
        const std::string word = lower_case(text);
        argument.integer = word == "true" || word == "yes" || word == "on" || word == "1" ? 1 : 0;
        return argument.integer == 1 || word == "false" || word == "no" || word == "off" ||
               word == "0";
    }
    if (parameter.type == CIRCA_PARAMETER_INTEGER) {
        const std::optional<std::int64_t> value = parse_integer(text);
        argument.integer = value.value_or(0);
        argument.real = value ? static_cast<double>(*value) : infinity;
    } else if (parameter.type == CIRCA_PARAMETER_REAL) {
        argument.real = parse_real(text).value_or(infinity);
    } else {
        return true;
    }
    return std::isfinite(argument.real) && argument.real >= parameter.minimum &&
           argument.real <= parameter.maximum;
}

}  // namespace

std::string describe_values(const circa_parameter& parameter) {
    constexpr std::array kinds{"a whole number", "a number",        "true or false",
                               "text",           "a solver's name", "ids with commas between"};
    std::string text = kinds.at(parameter.type);
    if (parameter.type > CIRCA_PARAMETER_REAL) {
        return text;
    }
    if (parameter.minimum > -infinity && parameter.maximum < infinity) {
        text += fmt::format(" from {} to {}", parameter.minimum, parameter.maximum);
    } else if (parameter.minimum > -infinity) {
        text += fmt::format(" of at least {}", parameter.minimum);
    } else if (parameter.maximum < infinity) {
        text += fmt::format(" of at most {}", parameter.maximum);
    }
    return text;
}

std::optional<double> parameter_number(const circa_parameter& parameter, const std::string& text) {
    circa_argument parsed{};
    if (!parse_number(parameter, text, parsed)) {
        return std::nullopt;
    }
    return parameter.type == CIRCA_PARAMETER_BOOLEAN ? static_cast<double>(parsed.integer)
                                                     : parsed.real;
}

bool differs_from_default(const circa_parameter& option, const InstanceExtras& extras) {
    const std::optional<double> value = extras.number(option.name);
    if (!value || option.default_value == nullptr) {
        return value && (option.type != CIRCA_PARAMETER_BOOLEAN || *value != 0);
    }
    return option.type == CIRCA_PARAMETER_TEXT
               ? extras.text(option.name) != option.default_value
               : value != parameter_number(option, option.default_value);
}

bool has_valid_default(const circa_parameter& parameter) {
    return parameter.default_value == nullptr ||
           parameter_number(parameter, parameter.default_value);
}

std::vector<std::string> settings_for(const SolverEntry& solver,
                                      std::vector<std::string> settings) {
    const std::span parameters(solver.raw->parameters, solver.raw->parameter_count);
    std::erase_if(settings, [&](std::string_view setting) {
        const std::string_view name = trim(setting.substr(0, setting.find('=')));
        return std::ranges::none_of(parameters, [&](const auto* own) { return own->name == name; });
    });
    return settings;
}

ArgumentList::ArgumentList(const SolverEntry& solver, const std::vector<std::string>& settings,
                           const Instance& instance, Registry& registry) {
    const auto given = given_values(solver, settings);
    for (const auto* parameter : std::span(solver.raw->parameters, solver.raw->parameter_count)) {
        const auto found = given.find(parameter->name);
        if (found == given.end() && parameter->default_value == nullptr) {
            throw Refusal(fmt::format("{} needs --set {}=VALUE: {}", solver.name, parameter->name,
                                      parameter->help));
        }
        Value& value = values_.emplace_back(
            Value{found != given.end() ? found->second : parameter->default_value});
        if (!parse_number(*parameter, value.text, value.raw)) {
            throw Refusal(fmt::format("the parameter {} of {} takes {}, but got {}",
                                      parameter->name, solver.name, describe_values(*parameter),
                                      in_quotes(value.text)));
        }
        if (parameter->type == CIRCA_PARAMETER_POINTS) {
            value.points = find_points(value.text, instance, parameter->name);
        } else if (parameter->type == CIRCA_PARAMETER_SOLVER) {
            registry.require_solver(value.text);
        }
        value.raw.struct_size = sizeof(circa_argument);
        value.raw.name = parameter->name;
        value.raw.text = value.text.c_str();
        value.raw.points = value.points.data();
        value.raw.point_count = size_of(value.points);
        pointers_.push_back(&value.raw);
    }
    raw_ = {sizeof(circa_arguments), pointers_.data(), pointers_.size()};
}

}  // namespace circa::host
