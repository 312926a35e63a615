#include "io/plans/scenarios.hpp"

#include "core/text/strings.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::host {
namespace {

constexpr Index most_scenarios = 10'000;

[[noreturn]] void refuse_as_too_many() {
    throw Refusal(fmt::format("--vary asks for more than {} scenarios", most_scenarios));
}

/// The numbers between the pairs of dots; none if it is anything else, such as a path.
std::vector<double> range_parts(std::string_view text) {
    std::vector<double> parts;
    for (std::size_t begin = 0; begin <= text.size();) {
        const std::size_t end = std::min(text.find("..", begin), text.size());
        const std::optional<double> number = parse_real(text.substr(begin, end - begin));
        if (!number) {
            return {};
        }
        parts.push_back(*number);
        begin = end + 2;
    }
    return parts;
}

void add_range(const std::string& text, const std::vector<double>& parts, Variation& variation) {
    const double step = parts.size() > 2 ? parts[2] : 1;
    const double steps = std::abs(parts[1] - parts[0]) / step;
    if (parts.size() > 3 || !(step > 0) || !std::isfinite(steps + step)) {
        throw Refusal(
            fmt::format("--vary takes a range as FIRST..LAST or FIRST..LAST..STEP, with a "
                        "step above 0, but got {}",
                        in_quotes(text)));
    }
    if (steps + size_of(variation.values) > most_scenarios) {
        refuse_as_too_many();
    }
    constexpr double rounding = 1e-9;  // So that 0.1..0.3..0.1 reaches its end.
    for (int i = 0; i <= steps + rounding; ++i) {
        variation.values.push_back(
            fmt::format("{:.13g}", parts[0] + std::copysign(i * step, parts[1] - parts[0])));
    }
}

}  // namespace

std::string key_of_setting(const std::string& value) {
    if (const std::size_t equals = value.find('='); equals != std::string::npos) {
        return value.substr(0, equals);
    }
    const std::size_t at = value.find('@');
    return at != std::string::npos ? value.substr(at + 1) : "";
}

std::string setting_for(const Variation& variation, const std::string& value,
                        std::string_view form) {
    if (variation.key.empty()) {
        return value;
    }
    return form.find('@') != std::string_view::npos ? value + "@" + variation.key
                                                    : variation.key + "=" + value;
}

Variation parse_variation(const std::string& setting,
                          const std::function<bool(const std::string& option)>& takes_ranges) {
    const std::size_t equals = std::min(setting.find('='), setting.size());
    const std::size_t colon = std::min(setting.find(':'), equals);
    Variation variation{setting.substr(0, colon),
                        {},
                        colon < equals ? setting.substr(colon + 1, equals - colon - 1) : ""};
    variation.option.erase(0, variation.option.find_first_not_of('-'));
    std::ranges::replace(variation.option, '_', '-');
    const bool keeps_ranges = takes_ranges && takes_ranges(variation.option);
    for (const std::string& part :
         split(setting.substr(std::min(equals + 1, setting.size())), ',')) {
        if (const std::vector<double> parts = range_parts(part);
            parts.size() > 1 && !keeps_ranges) {
            add_range(part, parts, variation);
        } else {
            variation.values.push_back(part);
        }
    }
    if (variation.values.empty() || std::ranges::count(variation.values, "") > 0) {
        throw Refusal(
            "--vary takes OPTION=VALUES, such as k=2..12 or max-distance=300,500, but got " +
            in_quotes(setting));
    }
    return variation;
}

std::vector<Scenario> scenarios_of(const std::vector<Variation>& variations) {
    std::int64_t count = 1;
    for (const Variation& variation : variations) {
        if ((count *= size_of(variation.values)) > most_scenarios) {
            refuse_as_too_many();
        }
    }
    std::vector<Scenario> scenarios(count);
    for (Index number = 0; number < count; ++number) {
        auto stride = static_cast<Index>(count);
        for (const Variation& variation : variations) {
            stride /= size_of(variation.values);
            const Index position = number / stride % size_of(variation.values);
            scenarios[number].values.push_back(variation.values[position]);
            if (position > 0) {
                scenarios[number].neighbour = number - stride;
            }
        }
    }
    return scenarios;
}

}  // namespace circa::host
