#include "capacitated/without_capacities.hpp"

#include "geometry/site_costs.hpp"

#include <circa/metric_source.hpp>

#include <numeric>

namespace circa::engines::capacitated {
namespace {

struct UncapacitatedTuning {
    /// With a limit on the sites this bound may stay the best, so it should be close.
    static constexpr double gap_with_limit = 0.001;
    static constexpr double gap = 0.01;
    static constexpr double share_of_time = 0.15;
    static constexpr double most_seconds = 60;
    /// A run too short for its first bound is wasted, so a short limit gives up to half its time.
    static constexpr double least_seconds = 9;

    static double seconds_of(double left) {
        return std::min(left / 2, std::clamp(share_of_time * left, least_seconds, most_seconds));
    }
};

/// What uflp knows of them. To drop the others, such as rules and plants, lowers the optimum.
InstanceExtras uncapacitated_extras(const InstanceExtras& given) {
    InstanceExtras extras{given.options, given.columns};
    std::erase_if(extras.options, [](const auto& option) {
        return option.first != "min-open" && option.first != "unserved-cost";
    });
    std::erase_if(extras.columns, [](const auto& column) {
        return column.first != CIRCA_COLUMN_WEIGHT && column.first != CIRCA_COLUMN_FIXED &&
               column.first != "unserved_cost";
    });
    return extras;
}

/// The open sites must hold all demand. So a price for each unit of capacity can be taken off every
/// opening cost, and charged to the demand. In the plane, uflp opens as many sites as the plan if
/// what is left of their opening costs is half of their service cost.
double price_of_capacity(const Instance& instance, std::span<const Index> sites,
                         const Context& context) {
    const FacilityInstance& given = instance;
    double opening = 0;
    double room = 0;
    for (const Index site : sites) {
        opening += given.opening_cost[site];
        room += given.overload * given.capacity[site];
    }
    if (opening == 0 || room == 0 || instance.extras().number("unserved-cost") ||
        !instance.extras().column("unserved_cost").empty()) {
        return 0;
    }
    const std::vector<double> costs =
        nearest_sites(SiteCosts(instance, context),
                      MetricSource::first_points(given.client_count()), sites)
            .cost;
    double price =
        std::max(0.0, opening - std::accumulate(costs.begin(), costs.end(), 0.0) / 2) / room;
    for (Index site = 0; site < given.facility_count(); ++site) {
        price = given.capacity[site] > 0
                    ? std::min(price,
                               given.opening_cost[site] / (given.overload * given.capacity[site]))
                    : price;
    }
    return price;
}

}  // namespace

std::vector<Index> bound_without_capacities(const Instance& instance, std::span<const Index> sites,
                                            const Context& context) {
    using Tuning = UncapacitatedTuning;
    const FacilityInstance& given = instance;
    const double price = price_of_capacity(instance, sites, context);
    const double demand = std::accumulate(given.demand.begin(), given.demand.end(), 0.0);
    std::vector<double> opening(given.facility_count());
    for (Index site = 0; site < given.facility_count(); ++site) {
        opening[site] =
            std::max(0.0, given.opening_cost[site] - price * given.overload * given.capacity[site]);
    }
    const std::vector<double> ample(given.facility_count(), 1 + 2 * demand);
    FacilityInstance relaxed = given;
    relaxed.opening_cost = opening;
    relaxed.capacity = ample;
    relaxed.overload = 1;
    Reply reply;
    try {
        reply =
            context.solve("uflp/exact", {"uflp", relaxed, uncapacitated_extras(instance.extras())},
                          {.time_limit = Tuning::seconds_of(context.seconds_left()),
                           .gap = given.max_open < given.facility_count() ? Tuning::gap_with_limit
                                                                          : Tuning::gap});
    } catch (const Refusal&) {
        return {};  // That plugin is not installed.
    }
    // A load may pass its capacity by the host's tolerance, and long sums are rounded.
    constexpr double margin = 1e-9;
    context.state_bound((std::max(0.0, reply.lower_bound) + price * demand) * (1 - margin));
    std::vector<Index> open = reply.solution.assignment;
    open.insert(open.end(), reply.solution.open.begin(), reply.solution.open.end());
    for (Index site = 0; site < given.facility_count() && reply.solved(); ++site) {
        if (given.is_required(site)) {
            open.push_back(site);
        }
    }
    std::erase(open, outlier);
    std::ranges::sort(open);
    open.erase(std::ranges::unique(open).begin(), open.end());
    return open;
}

}  // namespace circa::engines::capacitated
