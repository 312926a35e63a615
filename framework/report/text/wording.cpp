#include "report/text/wording.hpp"

#include "core/text/strings.hpp"
#include "io/tables/table.hpp"
#include "report/text/summary.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::host {

std::string shown(const Presentation& words, double value, Measure measure) {
    if (std::isnan(value)) {
        return "";
    }
    switch (measure) {
        case Measure::given: return brief(value);
        case Measure::distance: return readable(value, 3) + unit_suffix(words);
        case Measure::share: return percent_of(value, 1);
        default: break;
    }
    if (measure != Measure::money || words.currency.empty()) {
        return readable(value);
    }
    const std::string size = readable(std::abs(value));
    return (value < 0 ? "-" : "") +
           (currency_leads(words.currency) ? words.currency + size : size + " " + words.currency);
}

std::string shown_change(const Presentation& words, double value, Measure measure) {
    const char* sign = value < 0 ? "-" : "";
    return (value > 0 ? "+" : sign) + shown(words, std::abs(value), measure);
}

std::string grouped(double value) {
    constexpr double least_grouped = 10'000;
    return std::abs(value) < least_grouped ? brief(value) : readable(value, 9);
}

std::string percent_of(double part, double whole) {
    const double share = whole > 0 ? part / whole : 1;
    const double tenths = std::round(1000 * share);
    return fmt::format(
        "{:g}%", (share > 0 && share < 1 - 1e-12 ? std::clamp(tenths, 1.0, 999.0) : tenths) / 10);
}

std::string unit_suffix(const Presentation& words) {
    return words.unit.empty() ? "" : " " + words.unit;
}

bool currency_leads(const std::string& currency) {
    return currency.ends_with('$') || std::ranges::none_of(currency, [](unsigned char letter) {
               return std::isalpha(letter) != 0;
           });
}

bool counts_coverage(const Input& input) {
    return input.problem.has(CIRCA_PROBLEM_COVERS) &&
           input.instance.extras().is_set(CIRCA_OPTION_K_GIVEN);
}

std::optional<double> covered_share(const Verified& plan) {
    const auto found = plan.figures.find("covered_share");
    return found != plan.figures.end() ? std::optional(found->second) : std::nullopt;
}

std::string objective_name(const Input& input) {
    constexpr std::string_view least = "least ";
    const std::string task = task_text(input);
    return task.starts_with(least) ? task.substr(least.size(), task.find(',') - least.size())
                                   : "cost";
}

std::string item_name(const Input& input, Index item) {
    const std::optional<Index> column = input.presentation.label;
    const std::string_view label = column ? input.source->rows->cell(item, *column) : "";
    return label.empty() ? input.instance.id(item) : std::string(label);
}

std::string site_name(const Input& input, Index site) {
    const std::optional<Index> column = input.presentation.site_label;
    const std::string_view label = column ? input.source->site_rows->cell(site, *column) : "";
    return label.empty() ? input.instance.facility().facility_id(site) : std::string(label);
}

}  // namespace circa::host
