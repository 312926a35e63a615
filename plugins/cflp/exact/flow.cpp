#include "cflp/exact/flow.hpp"

#include "capacitated/pairs.hpp"
#include "geometry/domain.hpp"
#include "search/threshold.hpp"

#include <numeric>

namespace circa::cflp {
namespace {

/// Beyond this each client keeps its cheapest routes.
constexpr engines::Threshold most_routes{"flow_routes", 4'000'000};
/// But no fewer than these.
constexpr engines::Threshold routes_per_client{"flow_routes_per_client", 8};

/// Gives the shares that only rounding has made to their client's largest. They come by client.
void drop_slivers(std::vector<Share>& shares) {
    constexpr double sliver = CIRCA_LOAD_TOLERANCE / 10;
    for (auto first = shares.begin(); first != shares.end();) {
        const auto last = std::find_if(
            first, shares.end(), [&](const Share& share) { return share.client != first->client; });
        Share& largest = *std::ranges::max_element(first, last, {}, &Share::share);
        for (; first != last; ++first) {
            if (first->share < sliver) {
                largest.share = std::min(1.0, largest.share + std::exchange(first->share, 0));
            }
        }
    }
    std::erase_if(shares, [](const Share& share) { return share.share == 0; });
}

}  // namespace

void mark_plants(const Task& task, SplitPlan& plan) {
    plan.open.resize(task.facility_count() + (task.supply ? size_of(task.supply->plants) : 0));
    for (const Index number : task.plants_in(plan.solution)) {
        plan.open[number] = true;
    }
}

Flows::Flows(const Task& task, const Context& context)
    : task_(task),
      context_(context),
      unit_(std::accumulate(task.demand.begin(), task.demand.end(), 0.0)),
      prices_(task.facility_count()) {}

/// Notes the plants, and returns the sites.
std::span<const Index> Flows::take_plants(std::span<const Index> opened) {
    opened_.assign(opened.begin(), opened.end());
    open_plants_.clear();
    for (Index plant = 0; task_.supply && plant < size_of(task_.supply->plants); ++plant) {
        open_plants_.push_back(task_.supply->plants[plant].is_kept ||
                               std::ranges::binary_search(opened, task_.facility_count() + plant));
    }
    return opened.first(std::ranges::lower_bound(opened, task_.facility_count()) - opened.begin());
}

/// The outside gets a plant of its own, the last.
void Flows::add_plants(std::span<const Index> sites, double slack, Transport& transport) const {
    for (const SupplyNetwork::Plant& plant : task_.supply->plants) {
        transport.far_room.push_back(slack > 0 ? unit_.up(plant.capacity * (1 + slack))
                                               : unit_.down(plant.capacity));
    }
    for (Index target = 0; target < size_of(sites); ++target) {
        if (sites[target] == task_.outside) {
            transport.onward.push_back({target, size_of(transport.far_room), 0});
            transport.far_room.push_back(transport.room[target]);
            continue;
        }
        for (const auto& [cost, plant] : task_.supply->links[sites[target]]) {
            if (open_plants_[plant]) {
                transport.onward.push_back({target, plant, unit_.unscaled(cost)});
            }
        }
    }
}

void Flows::add_routes(Index client, std::span<const Index> sites, std::span<const double> costs,
                       Posed& posed) const {
    const auto units = static_cast<double>(posed.transport.supply[client]);
    std::vector<Route>& routes = posed.transport.routes;
    const std::ptrdiff_t first = std::ssize(routes);
    for (Index target = 0; target < size_of(sites); ++target) {
        if (costs[target] < infinity) {
            routes.push_back({client, target, costs[target] / units});
        }
    }
    const std::int64_t own = std::ssize(routes) - first;
    if (most_routes.is_passed_by(own * task_.client_count()) &&
        routes_per_client.is_passed_by(own)) {
        const std::int64_t kept =
            std::max(routes_per_client.value(), most_routes.value() / task_.client_count());
        const Route last = routes.back();
        std::ranges::nth_element(routes.begin() + first, routes.begin() + first + kept,
                                 routes.end() - 1, {}, &Route::cost);
        routes.resize(first + kept);
        routes.push_back(last);  // It may lead to the outside.
        posed.has_all_routes = false;
    }
}

/// Loads may pass their limits by the share `slack`. Without any, all rounding is on the safe side,
/// and otherwise on the generous one. Nothing if there is plainly no plan.
std::optional<Flows::Posed> Flows::pose(std::span<const Index> sites, double slack) {
    Posed posed;
    Transport& transport = posed.transport;
    for (const Index site : sites) {
        const double room = task_.capacity[site] * (1 + slack);
        const double least = largest_load(task_.facilities[site].least_load) / (1 + slack);
        transport.room.push_back(slack > 0 ? unit_.up(room) : unit_.down(room));
        transport.least.push_back(
            slack > 0 ? std::max<std::int64_t>(0, unit_.down(least) - task_.client_count())
                      : unit_.up(least));
        if (transport.least.back() > transport.room.back()) {
            return std::nullopt;
        }
    }
    if (task_.supply) {
        add_plants(sites, slack, transport);
    }
    std::vector<double> costs;
    for (Index client = 0; client < task_.client_count(); ++client) {
        if (stops_after(client, task_, context_)) {
            throw engines::GiveUp{};
        }
        costs_at(task_, client, sites, costs);
        const auto cheapest = std::ranges::min_element(costs);
        if (cheapest == costs.end() || *cheapest == infinity) {
            return std::nullopt;
        }
        const double demand = task_.demand[client];
        transport.supply.push_back(slack > 0 ? unit_.down(demand) : unit_.up(demand));
        if (transport.supply.back() > 0) {
            add_routes(client, sites, costs, posed);
        } else {
            posed.direct.push_back({client, sites[cheapest - costs.begin()], 1});
            posed.direct_cost += *cheapest;
        }
    }
    work_ +=
        40.0 * (size_of(transport.routes) + size_of(transport.onward)) + 5e3 * task_.client_count();
    return posed;
}

std::optional<Shipment> Flows::ship(const Posed& posed, std::span<const Index> sites) {
    const Transport& transport = posed.transport;
    const auto sum = [](const std::vector<std::int64_t>& units) {
        return std::accumulate(units.begin(), units.end(), 0.0L);
    };
    if (sum(transport.supply) > sum(transport.room) ||
        sum(transport.supply) < sum(transport.least)) {
        return std::nullopt;
    }
    std::vector<double> prices;
    std::ranges::for_each(sites, [&](Index site) { prices.push_back(prices_[site]); });
    std::optional<Shipment> shipment = cheapest_shipment(transport, std::move(prices), context_);
    if (shipment) {
        // Where every site is full, only the differences of the prices mean anything.
        const double lowest = std::max(0.0, std::ranges::min(shipment->prices));
        for (std::size_t i = 0; i < sites.size(); ++i) {
            prices_[sites[i]] = shipment->prices[i] - lowest;
        }
    }
    return shipment;
}

/// Shares have rounding errors, so it allows a little more of the host's tolerance.
bool Flows::keeps_rows(const std::vector<bool>& open, std::span<const Share> shares) const {
    const engines::SideRows& rows = task_.rows;
    std::vector<double> sums(rows.limits.size());
    std::vector<double> sizes(sums.size());
    for (Index site = 0; site < size_of(rows.of_site); ++site) {
        engines::add_terms(rows.of_site[site], open[site] ? 1 : 0, sums);
    }
    for (const Share& share : rows.has_pairs() ? shares : std::span<const Share>()) {
        for (const auto& [row, factor] :
             engines::terms_at(rows.terms_of(share.client), share.facility)) {
            sums[row] += share.share * factor;
            sizes[row] += share.share * std::abs(factor);
        }
    }
    for (Index row = 0; row < size_of(sums); ++row) {
        if (sums[row] > rows.limits[row] + CIRCA_ROW_TOLERANCE / 10 * sizes[row]) {
            return false;
        }
    }
    return true;
}

/// Checks the loads and the rows as the host will.
std::optional<SplitPlan> Flows::plan_of(std::vector<Share> shares,
                                        std::span<const Index> sites) const {
    std::vector<long double> loads(task_.facility_count());
    std::vector<Index> used;
    long double cost = task_.offset;
    for (const auto& [client, site, share] : shares) {
        loads[site] += share * task_.demand[client];
        cost += share * task_.service_cost(client, site);
        used.push_back(site);
    }
    for (const Index site : task_.has_rules ? sites : std::span<const Index>()) {
        if (site != task_.outside &&
            (task_.facilities[site].opening_cost < 0 ||
             engines::helps_a_row(task_.rows.of_site[site]) || task_.min_open > 0)) {
            used.push_back(site);
        }
    }
    SplitPlan plan{open_in(task_.facilities, used, task_.min_open), task_.solution_of(used)};
    for (Index site = 0; site < task_.facility_count(); ++site) {
        const Facility& facility = task_.facilities[site];
        const auto load = static_cast<double>(loads[site]);
        if (plan.open[site] && (load > facility.capacity || load < facility.least_load)) {
            return std::nullopt;
        }
        cost += plan.open[site] ? facility.opening_cost : 0;
    }
    const auto count = std::ranges::count(plan.open, true);
    if (count < task_.min_open || count > task_.max_open || !keeps_rows(plan.open, shares)) {
        return std::nullopt;
    }
    if (task_.supply) {
        std::optional<SupplyNetwork::Supplies> supplies = task_.supplies_for(loads, opened_);
        if (!supplies) {
            return std::nullopt;
        }
        cost += supplies->cost;
        plan.solution.supplies = std::move(supplies->amounts);
        mark_plants(task_, plan);
    }
    std::erase_if(shares, [&](const Share& share) { return share.facility == task_.outside; });
    plan.solution.assignment.assign(task_.client_count(), outlier);
    plan.solution.shares = std::move(shares);
    plan.cost = static_cast<double>(cost);
    return plan;
}

const RowFlow& Flows::under_rows(std::span<const Index> sites) {
    if (sites.empty() || opened_ != last_.first) {
        last_ = {opened_, ship_under_rows(task_, sites, open_plants_, 0, context_)};
        work_ += last_.second.work;
    }
    return last_.second;
}

std::optional<SplitPlan> Flows::plan_under_rows(std::span<const Index> sites) {
    const RowFlow& flow = under_rows(sites);
    std::optional<SplitPlan> plan =
        flow.shares.empty() ? std::nullopt : plan_of(flow.shares, sites);
    // The simplex may miss a limit by more than the host allows. A bound above the best cost shows
    // that there is nothing to save.
    for (const double margin : {1e-10, 1e-7}) {
        if (!plan && !flow.shares.empty() && flow.bound < context_.best_cost()) {
            const RowFlow safer = ship_under_rows(task_, sites, open_plants_, margin, context_);
            work_ += safer.work;
            plan = safer.shares.empty() ? std::nullopt : plan_of(safer.shares, sites);
        }
    }
    return plan;
}

std::optional<SplitPlan> Flows::plan(std::span<const Index> opened) {
    const std::span<const Index> sites = take_plants(opened);
    if (task_.rows.has_pairs()) {
        return plan_under_rows(sites);
    }
    // Decimal amounts that fit exactly need some of the host's tolerance.
    for (const double slack : {0.0, CIRCA_LOAD_TOLERANCE / 2}) {
        const std::optional<Posed> posed = pose(sites, slack);
        const std::optional<Shipment> shipment = posed ? ship(*posed, sites) : std::nullopt;
        if (!posed || !shipment) {
            continue;
        }
        std::vector<Share> shares = posed->direct;
        for (const auto& [route, amount] : shipment->loads) {
            const auto supply = static_cast<double>(posed->transport.supply[route.source]);
            shares.push_back(
                {route.source, sites[route.target], static_cast<double>(amount) / supply});
        }
        std::vector<Share> tidy = shares;
        drop_slivers(tidy);
        for (std::vector<Share>* each : {&tidy, &shares}) {
            if (std::optional<SplitPlan> plan = plan_of(std::move(*each), sites)) {
                return plan;
            }
        }
    }
    return std::nullopt;
}

double Flows::bound(std::span<const Index> opened) {
    const std::span<const Index> sites = take_plants(opened);
    double opening = task_.offset;
    for (Index plant = 0; plant < size_of(open_plants_); ++plant) {
        opening += open_plants_[plant] ? task_.supply->plants[plant].opening_cost : 0;
    }
    std::vector<bool> open(task_.facility_count());
    for (const Index site : sites) {
        opening += task_.facilities[site].opening_cost;
        open[site] = true;
    }
    if (task_.rows.has_pairs()) {
        return opening + under_rows(sites).bound;
    }
    if (!keeps_rows(open, {})) {
        return infinity;
    }
    // A client's shares may also fall short of 1 by the tolerance.
    const std::optional<Posed> posed = pose(sites, 2 * CIRCA_LOAD_TOLERANCE);
    if (!posed || !posed->has_all_routes) {
        return posed ? -infinity : infinity;
    }
    const std::optional<Shipment> shipment = ship(*posed, sites);
    return shipment ? opening + posed->direct_cost + shipment->cost - shipment->error : infinity;
}

}  // namespace circa::cflp
