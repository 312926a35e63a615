#include "report/page/figures.hpp"

#include "core/text/strings.hpp"
#include "io/text/escape.hpp"
#include "report/shapes/trips.hpp"
#include "report/text/change.hpp"
#include "report/text/side_by_side.hpp"
#include "report/text/summary.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

/// `label` is markup.
std::string card(std::string_view value, std::string_view label) {
    return fmt::format("<div><b>{}</b>{}</div>\n", markup_text(value), label);
}

std::string paired_card(const Presentation& words, const PairedFigure& figure) {
    constexpr std::string_view share = "share ";
    const std::string today = shown(words, figure.today, figure.measure);
    return card(shown(words, figure.plan, figure.measure),
                markup_text(figure.name.substr(figure.name.starts_with(share) ? share.size() : 0)) +
                    (today.empty() ? "" : "<small>today " + markup_text(today) + "</small>"));
}

/// The reader picks the distance.
std::string share_within(const Input& input, const Trips& trips) {
    const double first = telling_distance(input, trips);
    std::string options;
    for (const double distance : round_distances(input, trips)) {
        options += fmt::format(R"(<option value="{}"{}>{}{}</option>)",
                               percent_of(trips.within(distance), trips.total()),
                               distance == first ? " selected" : "", readable(distance, 6),
                               markup_text(unit_suffix(input.presentation)));
    }
    return card(
        percent_of(trips.within(first), trips.total()),
        fmt::format(R"(of {} within <select aria-label="distance" autocomplete="off" )"
                    R"(onchange="this.parentNode.firstChild.textContent = this.value">{}</select>)",
                    reporting_for(input.instance).words.demand, options));
}

std::string saving_card(const Input& input, const Result& result, double saving) {
    const std::string size =
        shown(input.presentation, std::abs(saving), objective_measure(input, result));
    if (counts_coverage(input)) {
        return card(size, saving >= 0 ? "more demand covered" : "less demand covered");
    }
    const double before = result.objective + saving;
    return card(
        size,
        fmt::format("{}{}", saving >= 0 ? "saved" : "more than today",
                    before > 0 ? fmt::format(" ({:.3g}%)", 100 * std::abs(saving) / before) : ""));
}

}  // namespace

std::string headline(const Input& input, const Result& result) {
    if (!result.solution) {
        return result.status == Status::infeasible ? "No plan can keep these rules"
                                                   : "No plan was found";
    }
    const Verified& plan = *result.solution;
    if (!plan.headline.empty()) {
        return plan.headline;
    }
    if (const std::optional<double> covered = covered_share(plan);
        covered && input.max_distance() < infinity) {
        const Index count = size_of(plan.facilities);
        return fmt::format("{} {} {} of the demand within {}{}", many(count, "site"),
                           count == 1 ? "covers" : "cover", percent_of(*covered, 1),
                           readable(input.max_distance(), 6), unit_suffix(input.presentation));
    }
    const Index all = input.instance.size();
    const auto placed = all - std::ranges::count(plan.assignment, outlier);
    const std::string some = placed < all ? readable(static_cast<double>(placed)) + " of " : "";
    const ShapeReporting& shape = reporting_for(input.instance);
    return shape.headline(plan, some + many(all, shape.words.item));
}

std::string verdict(const Input& input, const Result& result) {
    if (result.status == Status::infeasible) {
        return "The reason: " + result.reason + ".";
    }
    if (!result.solution || result.plan) {
        return result.plan ? "This plan was priced as it was given." : "";
    }
    if (result.status == Status::optimal) {
        return "No plan is better: that is proved.";
    }
    const std::string overload =
        result.status == Status::overloaded ? "Some sites are above their capacity. " : "";
    const std::optional<double> gap = result.gap();
    if (gap && counts_coverage(input)) {
        return "The best possible plan would cover a demand of at most " +
               readable(result.objective - result.lower_bound) + " more.";
    }
    return overload +
           (gap ? "The best possible plan would save at most " + gap_text(*gap) + " more."
                : "A better plan may exist.");
}

std::string plain_figures(const Input& input, const Result& result) {
    std::string cards = counts_coverage(input)
                            ? ""
                            : paired_card(input.presentation, cost_figures(input, result).back());
    if (const std::optional<Change> change = change_of(result);
        change && std::isfinite(change->saving)) {
        cards += saving_card(input, result, change->saving);
    }
    for (const PairedFigure& figure : service_figures(input, result)) {
        cards += paired_card(input.presentation, figure);
    }
    const Trips trips(reporting_for(input.instance).trips(input, *result.solution));
    return "<div class=\"figures\">\n" + cards +
           (trips.worst() > 0 ? share_within(input, trips) : "") + "</div>\n";
}

}  // namespace circa::host
