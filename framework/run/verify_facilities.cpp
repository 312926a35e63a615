#include "run/verified.hpp"
#include "text/strings.hpp"

#include <fmt/core.h>

namespace circa::host {
namespace {

void add_open_facility(const FacilityInstance& instance, const OpenFacility& open, double allowed,
                       Verified& verified) {
    const double capacity = instance.capacity[open.index];
    if (open.load > largest_load(allowed * capacity)) {
        throw InvalidSolution(fmt::format("site {} has the load {}, but at most {} is allowed",
                                          in_quotes(instance.facility_id(open.index)), open.load,
                                          allowed * capacity));
    }
    verified.facilities.push_back(open);
    verified.opening_cost += instance.opening_cost[open.index];
    if (open.load > largest_load(capacity)) {
        verified.overloaded = true;
        verified.overload_surcharge +=
            instance.opening_cost[open.index] * (open.load / capacity - 1);
    }
    verified.beyond_allowed_load |= open.load > largest_load(instance.overload * capacity);
}

}  // namespace

Verified verify_facilities(const FacilityInstance& instance, std::span<const Index> assignment,
                           double capacity_factor) {
    if (size_of(assignment) != instance.client_count()) {
        throw InvalidSolution(fmt::format("it assigns {} clients, but there are {}",
                                          assignment.size(), instance.client_count()));
    }
    std::vector<long double> loads(instance.facility_count());
    std::vector<Index> clients(instance.facility_count());
    long double service = 0;
    for (Index client = 0; client < instance.client_count(); ++client) {
        const Index facility = assignment[client];
        const bool exists = facility >= 0 && facility < instance.facility_count();
        const double cost = exists ? instance.service_cost(client, facility) : infinity;
        if (!(cost >= 0 && cost < infinity)) {
            throw InvalidSolution(
                fmt::format("client {} is assigned to the site in row {}, which {}",
                            in_quotes(instance.client_id(client)), facility,
                            exists ? "may not serve it" : "does not exist"));
        }
        service += cost;
        loads[facility] += instance.demand[client];
        ++clients[facility];
    }
    Verified verified{.assignment = {assignment.begin(), assignment.end()},
                      .service_cost = static_cast<double>(service)};
    for (Index facility = 0; facility < instance.facility_count(); ++facility) {
        if (clients[facility] > 0 || instance.is_required(facility)) {
            add_open_facility(instance,
                              {facility, static_cast<double>(loads[facility]), clients[facility]},
                              std::max(instance.overload, capacity_factor), verified);
        }
    }
    if (size_of(verified.facilities) > instance.max_open) {
        throw InvalidSolution(fmt::format("it opens {} sites, but at most {} may be",
                                          verified.facilities.size(), instance.max_open));
    }
    verified.objective = verified.opening_cost + verified.service_cost;
    return verified;
}

}  // namespace circa::host
