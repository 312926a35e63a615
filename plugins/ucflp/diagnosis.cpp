#include "ucflp/diagnosis.hpp"

#include "ucflp/pairs.hpp"

#include <fmt/core.h>
#include <circa/metric_source.hpp>

#include <numeric>

namespace circa::ucflp {
namespace {

double allowed_load(const FacilityInstance& instance, Index facility) {
    return instance.overload * instance.capacity[facility];
}

std::string out_of_reach(const FacilityInstance& instance, Index client) {
    const std::string name = instance.client_id(client);
    if (!instance.metric || instance.max_distance == infinity) {
        return fmt::format("no site that is large enough may serve client \"{}\"{}", name,
                           instance.max_distance < infinity
                               ? fmt::format(" within {:.9g}", instance.max_distance)
                               : "");
    }
    std::vector<Index> large_enough = MetricSource::first_points(instance.facility_count());
    const auto too_small = std::erase_if(large_enough, [&](Index facility) {
        return instance.demand[client] > largest_load(allowed_load(instance, facility));
    });
    std::vector<double> distances(large_enough.size());
    instance.metric.distances_to(large_enough, instance.facility_count() + client,
                                 distances.data());
    const auto nearest = std::ranges::min_element(distances);
    return fmt::format(
        "client \"{}\" has no site{} within {:.9g}; the nearest, \"{}\", is {:.9g} away", name,
        too_small > 0 ? " that is large enough" : "", instance.max_distance,
        instance.facility_id(large_enough[nearest - distances.begin()]), *nearest);
}

std::optional<std::string> client_obstacle(const FacilityInstance& instance,
                                           const Context& context) {
    const double largest = instance.overload * std::ranges::max(instance.capacity);
    if (const auto most = std::ranges::max_element(instance.demand);
        most != instance.demand.end() && *most > largest_load(largest)) {
        return fmt::format("client \"{}\" needs {:.15g}, but the largest {} is {:.15g}",
                           instance.client_id(static_cast<Index>(most - instance.demand.begin())),
                           *most, instance.overload > 1 ? "allowed load" : "capacity", largest);
    }
    std::vector<double> costs(instance.facility_count());
    for (Index client = 0; client < instance.client_count() && instance.has_forbidden_pairs &&
                           !stops_after(client, instance, context);
         ++client) {
        instance.service_costs(client, 0, costs);
        bool served = false;
        for (Index facility = 0; facility < instance.facility_count() && !served; ++facility) {
            served = costs[facility] < infinity &&
                     instance.demand[client] <= largest_load(allowed_load(instance, facility));
        }
        if (!served) {
            return out_of_reach(instance, client);
        }
    }
    return std::nullopt;
}

std::optional<std::string> total_obstacle(const FacilityInstance& instance) {
    std::vector<double> optional;
    long double room = 0;
    Index required = 0;
    for (Index facility = 0; facility < instance.facility_count(); ++facility) {
        if (instance.is_required(facility)) {
            room += allowed_load(instance, facility);
            ++required;
        } else {
            optional.push_back(allowed_load(instance, facility));
        }
    }
    if (required > instance.max_open) {
        return fmt::format("{} sites are required, but at most {} may be open", required,
                           instance.max_open);
    }
    std::ranges::sort(optional, std::greater());
    optional.resize(std::min(size_of(optional), instance.max_open - required));
    const auto capacity =
        static_cast<double>(std::accumulate(optional.begin(), optional.end(), room));
    const auto demand =
        static_cast<double>(std::accumulate(instance.demand.begin(), instance.demand.end(), 0.0L));
    if (demand <= largest_load(largest_load(capacity))) {
        return std::nullopt;
    }
    const std::string sites =
        instance.max_open < instance.facility_count()
            ? fmt::format("with at most {} open, the sites", instance.max_open)
            : "all sites together";
    return fmt::format("the total demand is {:.15g}, but {} hold only {:.15g}", demand, sites,
                       capacity);
}

}  // namespace

std::optional<std::string> find_obstacle(const FacilityInstance& instance, const Context& context) {
    const std::optional<std::string> obstacle = client_obstacle(instance, context);
    return obstacle ? obstacle : total_obstacle(instance);
}

std::string packing_obstacle(const FacilityInstance& instance) {
    return fmt::format("the totals fit, but no packing serves each client from a single site{}{}",
                       instance.has_forbidden_pairs ? " that may serve it" : "",
                       instance.max_open < instance.facility_count()
                           ? fmt::format(", with at most {} open", instance.max_open)
                           : "");
}

}  // namespace circa::ucflp
