#include "core/shapes/verified.hpp"

#include "core/loader/abi_checks.hpp"

#include <cmath>

namespace circa::host {

bool RuleReading::binds() const {
    constexpr double nearly = 0.01;
    const auto is_near = [&](double limit) {
        return std::isfinite(limit) && std::abs(value - limit) <= nearly * std::abs(limit);
    };
    return holds && (is_near(least) || is_near(most));
}

void Verified::break_rule(std::string rule) {
    constexpr std::size_t most_kept = 100'000;
    ++broken_rule_count;
    if (broken_rules.size() < most_kept) {
        broken_rules.push_back(std::move(rule));
    }
}

std::span<const double> Verified::group_figure(std::string_view name) const {
    const auto found = std::ranges::find(group_figures, name, &GroupFigure::name);
    return found != group_figures.end() ? std::span(found->values) : std::span<const double>();
}

Solution Verified::solution() const {
    Solution plain{.assignment = assignment, .shares = shares, .supplies = supplies};
    if (!clusters.empty() && clusters[0].center >= 0) {
        std::ranges::transform(clusters, std::back_inserter(plain.centers), &Cluster::center);
    }
    std::ranges::transform(facilities, std::back_inserter(plain.open), &OpenFacility::index);
    return plain;
}

std::uint32_t traits_of(const ProblemEntry& problem, const Instance& instance) {
    const circa_problem& raw = *problem.raw;
    const std::uint32_t by_rows = instance.extras().rows.empty() ? 0 : CIRCA_PROBLEM_IDLE_SITES;
    if (!CIRCA_HAS_FIELD(&raw, circa_problem, traits_of) || raw.traits_of == nullptr) {
        return raw.traits | by_rows;
    }
    std::uint32_t own = 0;
    instance.with_abi([&](const circa_instance& given) {
        call_plugin("the problem " + problem.name,
                    [&](circa_message* why) { return raw.traits_of(raw.self, &given, &own, why); });
    });
    constexpr std::uint32_t by_instance =
        CIRCA_PROBLEM_LEAVES_OUT | CIRCA_PROBLEM_IDLE_SITES | CIRCA_PROBLEM_FREE_CENTERS;
    return (raw.traits & ~by_instance) | (own & by_instance) | by_rows;
}

}  // namespace circa::host
