#include "report/page/figures.hpp"

#include "core/text/strings.hpp"
#include "io/text/escape.hpp"
#include "report/picture/chart.hpp"
#include "report/text/change.hpp"
#include "report/text/summary.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

/// Never 100% or 0% unless it is all or nothing.
std::string percent_of(double part, double whole) {
    const double share = whole > 0 ? part / whole : 1;
    const double tenths = std::clamp(std::round(1000 * share), share > 0 ? 1.0 : 0.0,
                                     share < 1 - 1e-12 ? 999.0 : 1000.0);
    return fmt::format("{:g}%", tenths / 10);
}

std::string card(std::string_view value, std::string_view label) {
    return fmt::format("<div><b>{}</b>{}</div>\n", value, label);
}

/// The sums over all trips.
class Trips {
public:
    explicit Trips(std::vector<Trip> trips) : trips_(std::move(trips)) {
        for (const auto& [demand, is_served, distance] : trips_) {
            total += demand;
            if (is_served) {
                travelled += demand > 0 ? demand * distance : 0;
                worst = std::fmax(worst, distance);
            } else {
                unserved += demand;
            }
        }
    }

    double total = 0;
    double unserved = 0;
    double travelled = 0;
    double worst = NAN;  ///< NaN if the input has no distances.

    double within(double reach) const {
        double amount = 0;
        for (const auto& [demand, is_served, distance] : trips_) {
            amount += is_served && distance <= reach ? demand : 0;
        }
        return amount;
    }

private:
    std::vector<Trip> trips_;
};

/// The reader picks the distance. It starts at the reach, or else where most demand is within.
std::string share_within(const Input& input, const Trips& trips) {
    constexpr int choices = 25;
    constexpr double most_demand = 0.8;
    const double reach = view_of(input.instance).reach;
    const ChartAxis axis(0, trips.worst, choices);
    std::set<double> distances;
    for (int i = 1; i <= axis.steps(); ++i) {
        distances.insert(axis.tick(i));
    }
    double first = *distances.rbegin();
    for (const double distance : distances) {
        first =
            trips.within(distance) >= most_demand * trips.total ? std::min(first, distance) : first;
    }
    if (reach < infinity && trips.unserved > 0) {
        first = *distances.insert(reach).first;
    }
    std::string options;
    for (const double distance : distances) {
        options += fmt::format(R"(<option value="{}"{}>{}{}</option>)",
                               percent_of(trips.within(distance), trips.total),
                               distance == first ? " selected" : "", readable(distance, 6),
                               distance_unit(input));
    }
    return card(
        percent_of(trips.within(first), trips.total),
        fmt::format(R"(of {} within <select aria-label="distance" autocomplete="off" )"
                    R"(onchange="this.parentNode.firstChild.textContent = this.value">{}</select>)",
                    reporting_for(input.instance).words.demand, options));
}

/// "least sum of radii, at most 4 clusters" gives "sum of radii".
std::string objective_name(const Input& input) {
    constexpr std::string_view least = "least ";
    const std::string task = task_text(input);
    return task.starts_with(least) ? task.substr(least.size(), task.find(',') - least.size())
                                   : "cost";
}

std::string saving_card(const Result& result, const Change& change) {
    const double before = result.objective + change.saving;
    return card(
        readable(std::abs(change.saving)),
        fmt::format(
            "{}{}", change.saving >= 0 ? "saved" : "more than the start",
            before > 0 ? fmt::format(" ({:.3g}%)", 100 * std::abs(change.saving) / before) : ""));
}

}  // namespace

std::string distance_unit(const Input& input) {
    if (!input.source->unit.empty()) {
        return " " + input.source->unit;
    }
    return geometry_of(input.instance) == Geometry::sphere ? " km" : "";
}

std::string headline(const Input& input, const Result& result) {
    if (!result.solution) {
        return result.status == Status::infeasible ? "No plan can keep these rules"
                                                   : "No plan was found";
    }
    const Verified& plan = *result.solution;
    if (!plan.headline.empty()) {
        return plan.headline;
    }
    const Index all = input.instance.size();
    const auto placed = all - std::ranges::count(plan.assignment, outlier);
    const std::string some = placed < all ? readable(static_cast<double>(placed)) + " of " : "";
    const ShapeReporting& shape = reporting_for(input.instance);
    return shape.headline(plan, some + many(all, shape.words.item));
}

std::string verdict(const Result& result) {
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
    return overload +
           (gap ? "The best possible plan would save at most " + gap_text(*gap) + " more."
                : "A better plan may exist.");
}

std::string plain_figures(const Input& input, const Result& result, const Placement& placement) {
    const Verified& plan = *result.solution;
    const ShapeReporting& shape = reporting_for(input.instance);
    std::string cards = card(readable(result.objective), markup_text(objective_name(input)));
    if (const std::optional<Change> change = change_of(result);
        change && std::isfinite(change->saving)) {
        cards += saving_card(result, *change);
    }
    cards += card(readable(size_of(plan.facilities) + size_of(plan.clusters)),
                  lower_case(shape.words.heading));
    const Trips trips(shape.trips(input.instance, placement));
    if (std::isfinite(trips.worst) && trips.total > trips.unserved) {
        const std::string unit = distance_unit(input);
        cards += card(readable(trips.travelled / (trips.total - trips.unserved), 3) + unit,
                      "mean distance");
        cards += card(readable(trips.worst, 3) + unit, "worst distance");
        cards += trips.worst > 0 ? share_within(input, trips) : "";
    }
    if (trips.unserved > 0) {
        cards += card(percent_of(trips.unserved, trips.total), shape.words.unserved);
    }
    return "<div class=\"figures\">\n" + cards + "</div>\n";
}

}  // namespace circa::host
