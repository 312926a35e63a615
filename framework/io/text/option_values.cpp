#include "io/text/option_values.hpp"

#include "core/text/strings.hpp"

#include <fmt/format.h>
#include <circa/basics.hpp>

#include <cmath>

namespace circa::host {

std::string OptionValues::text(const std::string& name) const {
    return has(name) ? values_.at(name).back() : "";
}

std::vector<std::string> OptionValues::texts(const std::string& name) const {
    return has(name) ? values_.at(name) : std::vector<std::string>{};
}

std::optional<double> OptionValues::real(const std::string& name) const {
    const std::optional<double> value = parse_real(text(name));
    if (has(name) && (!value || std::isnan(*value))) {
        throw Refusal(
            fmt::format("{} takes a number, but got {}", spelled(name), in_quotes(text(name))));
    }
    return value;
}

std::optional<std::int64_t> OptionValues::integer(const std::string& name) const {
    const std::optional<std::int64_t> value = parse_integer(text(name));
    if (has(name) && !value) {
        throw Refusal(fmt::format("{} takes a whole number, but got {}", spelled(name),
                                  in_quotes(text(name))));
    }
    return value;
}

std::optional<std::int64_t> OptionValues::count(const std::string& name, std::int64_t least) const {
    const std::optional<std::int64_t> value = integer(name);
    if (value && *value < least) {
        throw Refusal(
            fmt::format("{} must be at least {}, but is {}", spelled(name), least, *value));
    }
    return value;
}

std::optional<double> OptionValues::amount(const std::string& name, double most) const {
    const std::optional<double> value = real(name);
    if (value && (*value < 0 || *value > most)) {
        const std::string range =
            most < infinity ? fmt::format("from 0 to {:g}", most) : "at least 0";
        throw Refusal(fmt::format("{} must be {}, but is {}", spelled(name), range, *value));
    }
    return value;
}

}  // namespace circa::host
