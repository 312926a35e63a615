#include "capacitated/diagnosis.hpp"

#include "capacitated/bottleneck.hpp"
#include "capacitated/pairs.hpp"

#include <fmt/format.h>
#include <circa/metric_source.hpp>

#include <numeric>

namespace circa::engines::capacitated {
namespace {

bool is_large_enough(const Task& task, Index site, Index client) {
    const Facility& facility = task.facilities[site];
    return facility.holds(task.demand[client]) || (task.splittable && facility.capacity > 0);
}

std::string out_of_reach(const Task& task, Index client) {
    const FacilityInstance& instance = task.given;
    const std::string name = instance.client_id(client);
    if (!instance.metric || instance.max_distance == infinity) {
        return fmt::format("no site that is large enough may serve client \"{}\"{}", name,
                           instance.max_distance < infinity
                               ? fmt::format(" within {:.9g}", instance.max_distance)
                               : "");
    }
    std::vector<Index> large_enough = MetricSource::first_points(instance.facility_count());
    const auto too_small = std::erase_if(
        large_enough, [&](Index facility) { return !is_large_enough(task, facility, client); });
    std::vector<double> distances(large_enough.size());
    instance.metric.distances_to(large_enough, instance.facility_count() + client,
                                 distances.data());
    const auto nearest = std::ranges::min_element(distances);
    return fmt::format(
        "client \"{}\" has no site{} within {:.9g}; the nearest, \"{}\", is {:.9g} away", name,
        too_small > 0 ? " that is large enough" : "", instance.max_distance,
        instance.facility_id(large_enough[nearest - distances.begin()]), *nearest);
}

std::optional<std::string> client_obstacle(const Task& task, const Context& context) {
    const FacilityInstance& instance = task.given;
    const auto largest =
        static_cast<Index>(std::ranges::max_element(instance.capacity) - instance.capacity.begin());
    Index most = -1;
    for (Index client = 0; client < instance.client_count(); ++client) {
        if (task.unserved_cost(client) == infinity &&
            (most < 0 || instance.demand[client] > instance.demand[most])) {
            most = client;
        }
    }
    if (most >= 0 && !is_large_enough(task, largest, most)) {
        return fmt::format("client \"{}\" needs {:.15g}, but the largest {} is {:.15g}",
                           instance.client_id(most), instance.demand[most],
                           instance.overload > 1 ? "allowed load" : "capacity",
                           instance.overload * instance.capacity[largest]);
    }
    std::vector<double> costs(instance.facility_count());
    for (Index client = 0; client < instance.client_count() && instance.has_forbidden_pairs &&
                           !stops_after(client, instance, context);
         ++client) {
        instance.service_costs(client, 0, costs);
        bool served = task.unserved_cost(client) < infinity;
        for (Index site = 0; site < instance.facility_count() && !served; ++site) {
            served = costs[site] < infinity && is_large_enough(task, site, client);
        }
        if (!served) {
            return out_of_reach(task, client);
        }
    }
    return std::nullopt;
}

/// Of the user's sites.
Index fewest_open(const Task& task) {
    return std::max(0, task.min_open - (task.outside >= 0 ? 1 : 0));
}

std::optional<std::string> count_obstacle(const Task& task) {
    const FacilityInstance& instance = task.given;
    const auto required =
        std::ranges::count_if(instance.required, [](auto mark) { return mark != 0; });
    if (required > instance.max_open) {
        return fmt::format("{} sites are required, but at most {} may be open", required,
                           instance.max_open);
    }
    if (fewest_open(task) > instance.max_open) {
        return fmt::format(fmt::runtime(instance.max_open < instance.facility_count()
                                            ? "at least {} sites must open, but at most {} may"
                                            : "at least {} sites must open, but there are only {}"),
                           fewest_open(task), instance.max_open);
    }
    return std::nullopt;
}

/// The sum of `amount` over the required sites, and over others in that order until there are
/// `count`.
template <class Amount, class Order>
double sum_over_sites(const FacilityInstance& instance, Index count, const Amount& amount,
                      const Order& order) {
    std::vector<double> optional;
    long double sum = 0;
    for (Index site = 0; site < instance.facility_count(); ++site) {
        if (instance.is_required(site)) {
            sum += amount(site);
            --count;
        } else {
            optional.push_back(amount(site));
        }
    }
    std::ranges::sort(optional, order);
    optional.resize(std::clamp(count, 0, size_of(optional)));
    return static_cast<double>(std::accumulate(optional.begin(), optional.end(), sum));
}

double demand_of(const Task& task, bool only_if_due) {
    long double demand = 0;
    for (Index client = 0; client < task.client_count(); ++client) {
        demand += !only_if_due || task.unserved_cost(client) == infinity ? task.demand[client] : 0;
    }
    return static_cast<double>(demand);
}

std::optional<std::string> room_obstacle(const Task& task) {
    const FacilityInstance& instance = task.given;
    const double capacity = sum_over_sites(
        instance, instance.max_open,
        [&](Index site) { return instance.overload * instance.capacity[site]; }, std::greater());
    const double demand = demand_of(task, true);
    if (task.is_soft() || demand <= largest_load(largest_load(capacity))) {
        return std::nullopt;
    }
    const std::string sites =
        instance.max_open < instance.facility_count()
            ? fmt::format("with at most {} open, the sites", instance.max_open)
            : "all sites together";
    return fmt::format("the {} is {:.15g}, but {} hold only {:.15g}",
                       task.outside >= 0 ? "demand of the fixed clients" : "total demand", demand,
                       sites, capacity);
}

std::optional<std::string> least_load_obstacle(const Task& task) {
    const FacilityInstance& instance = task.given;
    for (Index site = 0; site < instance.facility_count(); ++site) {
        if (const Facility& facility = task.facilities[site];
            facility.required && !facility.holds(facility.least_load)) {
            return fmt::format(
                "site \"{}\" is required and must serve {:.9g}, but holds only {:.9g}",
                instance.facility_id(site), facility.least_load, facility.capacity);
        }
    }
    const Index count = std::max(fewest_open(task), demand_of(task, true) > 0 ? 1 : 0);
    const double least = sum_over_sites(
        instance, count, [&](Index site) { return task.facilities[site].least_load; }, std::less());
    if (const double demand = demand_of(task, false); least > largest_load(demand)) {
        return fmt::format(
            "the sites that must open have to serve {:.9g} or more, but the total demand is "
            "{:.15g}",
            least, demand);
    }
    return std::nullopt;
}

/// The least loads limit how many sites can open, and those may be too few.
std::optional<std::string> feeding_obstacle(const Task& task) {
    const double all_demand = largest_load(demand_of(task, false));
    std::vector<double> least_loads;
    std::vector<double> rooms;
    for (Index site = 0; site < task.given.facility_count(); ++site) {
        if (const Facility& facility = task.facilities[site]; facility.may_open(all_demand)) {
            least_loads.push_back(facility.least_load);
            rooms.push_back(facility.is_soft() ? infinity : task.overload * task.capacity[site]);
        }
    }
    std::ranges::sort(least_loads);
    std::partial_sum(least_loads.begin(), least_loads.end(), least_loads.begin());
    const auto fed = static_cast<Index>(
        std::ranges::upper_bound(least_loads, largest_load(all_demand)) - least_loads.begin());
    std::ranges::sort(rooms, std::greater());
    const Index count = std::min(fed, task.given.max_open);
    const auto room =
        static_cast<double>(std::accumulate(rooms.begin(), rooms.begin() + count, 0.0L));
    const double demand = demand_of(task, true);
    const bool lacks_room = demand > largest_load(largest_load(room));
    if (!task.has_least_loads() || (!lacks_room && fed >= fewest_open(task))) {
        return std::nullopt;
    }
    if (fed == 0) {
        return "no site can have its least load, which is above its capacity or the total demand";
    }
    return fmt::format(
        "at most {} of the sites can open with the least load, {}", count,
        lacks_room ? fmt::format("and they hold only {:.15g} of the {:.15g} that must be served",
                                 room, demand)
                   : fmt::format("but at least {} must", fewest_open(task)));
}

std::string packing_text(const Task& task) {
    const FacilityInstance& instance = task.given;
    std::string text = task.splittable
                           ? "the totals fit, but no plan serves each client from sites"
                           : "the totals fit, but no packing serves each client from a single site";
    text += instance.has_forbidden_pairs ? " that may serve it" : "";
    text += task.has_least_loads() ? ", with the least load at each open site" : "";
    text += fewest_open(task) > 0 ? fmt::format(", with at least {} open", fewest_open(task)) : "";
    text += task.supply ? ", with supplies from the plants that reach each site" : "";
    return instance.max_open < instance.facility_count()
               ? fmt::format("{}, with at most {} open", text, instance.max_open)
               : text;
}

/// Counts the places for large clients: a site has only two for those above a third of its room.
std::optional<std::string> place_obstacle(const Task& task) {
    constexpr int most_places = 64;  // With more at a site, the totals tell nearly as much.
    if (task.splittable || task.is_soft()) {
        return std::nullopt;
    }
    std::vector<double> demands;
    for (Index client = 0; client < task.client_count(); ++client) {
        if (task.unserved_cost(client) == infinity) {
            demands.push_back(task.demand[client]);
        }
    }
    std::ranges::sort(demands);
    const double largest = largest_load(task.overload * std::ranges::max(task.given.capacity));
    for (int places = 1; places <= most_places; ++places) {
        const auto large = std::ranges::upper_bound(demands, largest / (places + 1));
        const auto places_at = [&](Index site) {
            return std::floor(largest_load(task.facilities[site].capacity) / *large);
        };
        if (large != demands.end() &&
            static_cast<double>(demands.end() - large) >
                sum_over_sites(task.given, task.given.max_open, places_at, std::greater())) {
            return packing_text(task);
        }
    }
    return std::nullopt;
}

/// "clients "a", "b" and 3 more".
template <class IdOf>
std::string named(const std::string& noun, std::span<const Index> rows, const IdOf& id_of) {
    constexpr Index most_named = 8;
    std::string text = noun + (rows.size() > 1 ? "s " : " ");
    for (Index i = 0; i < std::min(size_of(rows), most_named); ++i) {
        const char* joint = i + 1 == size_of(rows) ? " and " : ", ";
        text += fmt::format("{}\"{}\"", i > 0 ? joint : "", id_of(rows[i]));
    }
    return size_of(rows) > most_named
               ? fmt::format("{} and {} more", text, size_of(rows) - most_named)
               : text;
}

std::optional<std::string> local_obstacle(const Task& task, const Context& context) {
    const std::optional<Bottleneck> found =
        task.has_forbidden_pairs && !task.is_soft() ? find_bottleneck(task, context) : std::nullopt;
    if (!found) {
        return std::nullopt;
    }
    return fmt::format(
        "{} {} {:.15g}, but can be served only by {}, which {} {:.15g}",
        named("client", found->clients, [&](Index client) { return task.given.client_id(client); }),
        found->clients.size() > 1 ? "need" : "needs", found->demand,
        named("site", found->sites, [&](Index site) { return task.given.facility_id(site); }),
        found->sites.size() > 1 ? "hold" : "holds", found->room);
}

/// Ends a reason, since the sites that no plant reaches may be its cause.
std::string unreached_sites(const Task& task) {
    std::vector<Index> sites;
    for (Index site = 0; task.supply && site < task.given.facility_count(); ++site) {
        if (task.supply->links[site].empty()) {
            sites.push_back(site);
        }
    }
    return sites.empty() ? "" : ". No plant reaches " + named("site", sites, [&](Index site) {
                                    return task.given.facility_id(site);
                                });
}

}  // namespace

std::optional<std::string> supply_obstacle(const Task& task) {
    if (!task.supply) {
        return std::nullopt;
    }
    long double demand = 0;
    for (Index client = 0; client < task.client_count(); ++client) {
        demand += task.unserved_cost(client) == infinity ? task.demand[client] : 0;
    }
    double capacity = 0;
    for (const SupplyNetwork::Plant& plant : task.supply->plants) {
        capacity += plant.capacity;
    }
    if (demand <= largest_load(largest_load(capacity))) {
        return std::nullopt;
    }
    return fmt::format("the clients need {:.15g}, but the plants can make only {:.15g}",
                       static_cast<double>(demand), capacity);
}

std::optional<std::string> find_obstacle(const Task& task, const Context& context) {
    std::optional<std::string> obstacle = client_obstacle(task, context);
    for (const auto find : {count_obstacle, room_obstacle, least_load_obstacle, feeding_obstacle}) {
        obstacle = obstacle ? obstacle : find(task);
    }
    obstacle = obstacle ? obstacle : local_obstacle(task, context);
    obstacle = obstacle ? obstacle : place_obstacle(task);
    return obstacle ? std::optional(*obstacle + unreached_sites(task)) : std::nullopt;
}

std::string packing_obstacle(const Task& task) {
    return packing_text(task) + unreached_sites(task);
}

}  // namespace circa::engines::capacitated
