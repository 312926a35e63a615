#include "uncapacitated/task.hpp"

#include "search/cost_grid.hpp"
#include "search/rounding.hpp"

#include <circa/metric_source.hpp>

#include <numeric>

namespace circa::engines::uncapacitated {
namespace {

/// Half of the gap that counts as optimal. Models keep their costs in single precision, so a bound
/// cannot come much closer.
constexpr double proof_tolerance = 5e-7;

}  // namespace

Task::Task(const Instance& instance, const Context& host, Terms terms)
    : context(host),
      costs(instance, host),
      map(costs, [&] { return host.should_stop(); }),
      opening(std::move(terms.opening)),
      forced(forced_sites(costs)),
      most_open(std::min(instance.facility().max_open, costs.site_count())),
      should_stop([this] { return best.should_stop(); }),
      best(host, [this](const std::vector<Index>& sites) { return plan_of(sites); }),
      penalty_(map.row_count()),
      may_leave_out_(std::ranges::count(terms.penalty, infinity) < row_count()),
      free_service_(terms.free_service),
      integral_((free_service_ || costs.integral()) && all_whole(opening) &&
                all_whole(terms.penalty)),
      least_open_(terms.least_open) {
    for (Index row = 0; row < row_count(); ++row) {
        const Index client = map.client(row);
        penalty_[row] = costs.fixed_site(client) >= 0 ? infinity : terms.penalty[client];
        least_open_ = std::max(least_open_, penalty_[row] == infinity ? 1 : 0);
        // Any open site serves it for nothing, so the models need not hold it.
        if (penalty_[row] == infinity && costs.has_geometry() && costs.weight(client) == 0 &&
            !costs.instance().has_forbidden_pairs && costs.fixed_site(client) < 0) {
            penalty_[row] = 0;
        }
    }
}

std::string Task::obstacle() const {
    if (least_open_ > most_open) {
        return std::to_string(least_open_) + " sites must open, but " +
               (most_open < site_count() ? "at most " + std::to_string(most_open) + " may"
                                         : "there are only " + std::to_string(most_open));
    }
    std::vector<bool> must_serve(row_count());
    for (Index row = 0; row < row_count(); ++row) {
        must_serve[map.client(row)] = penalty_[row] == infinity;
    }
    return plain_obstacle(costs, [&](Index client) -> bool { return must_serve[client]; }, context);
}

double Task::weight(Index row) const {
    if (free_service_) {
        return penalty_[row] < infinity ? penalty_[row] : 1;
    }
    return costs.has_geometry() ? costs.weight(map.client(row))
                                : costs.instance().demand[map.client(row)];
}

void Task::set_ceiling(double known) {
    if (known == infinity) {
        known = std::accumulate(opening.begin(), opening.end(), 0.0);
        const SiteCosts::Sites all(costs, MetricSource::first_points(site_count()));
        std::vector<double> row_costs(site_count());
        const double reach = costs.instance().max_distance;
        for (Index row = 0; row < row_count() && !should_stop(); ++row) {
            if (penalty_[row] < infinity || free_service_) {
                known += penalty_[row] < infinity ? penalty_[row] : 0;
            } else if (costs.has_geometry() && reach < infinity) {
                known += costs.least_cost(map.client(row), reach);
            } else {
                all.to_client(map.client(row), row_costs.data());
                std::ranges::replace(row_costs, infinity, 0);
                known += std::ranges::max(row_costs);
            }
        }
    }
    ceiling_ = known > 0 ? 2 * known : 1;
}

ClientMap::Nearest Task::serve(std::span<const Index> sites) const {
    ClientMap::Nearest served = map.nearest(sites);
    for (Index row = 0; row < row_count(); ++row) {
        const auto paid = [&](double cost) { return free_service_ && cost < infinity ? 0 : cost; };
        served.site[row] = paid(served.first[row]) <= penalty_[row] ? served.site[row] : outlier;
        const bool left_out = served.site[row] == outlier;
        served.first[row] = left_out ? penalty(row) : paid(served.first[row]);
        served.second[row] = std::min(paid(served.second[row]), penalty(row));
    }
    return served;
}

double Task::cost_of(std::span<const Index> sites, const ClientMap::Nearest& served) const {
    double cost = std::accumulate(served.first.begin(), served.first.end(), 0.0);
    std::ranges::for_each(sites, [&](Index site) { cost += opening[site]; });
    return cost;
}

double Task::try_sites(std::vector<Index> sites) {
    if (size_of(sites) < least_open_ || size_of(sites) > most_open) {
        return infinity;
    }
    std::ranges::sort(sites);
    if (best.cost() < infinity && sites == best.value()) {
        return best.cost();
    }
    const double cost = cost_of(sites, serve(sites));
    best.offer(sites, cost);
    return cost;
}

std::optional<Solution> Task::plan_of(const std::vector<Index>& sites) const {
    const ClientMap::Nearest served = serve(sites);
    Solution plan{std::vector<Index>(row_count())};
    std::vector<bool> used(site_count());
    for (Index row = 0; row < row_count(); ++row) {
        const Index site = plan.assignment[map.client(row)] = served.site[row];
        if (site != outlier) {
            used[site] = true;
        } else if (penalty_[row] == infinity) {
            return std::nullopt;
        }
    }
    // A site that serves nobody stays open only to make up the least count.
    std::ranges::for_each(forced, [&](Index site) { used[site] = true; });
    auto lacking = least_open_ - std::ranges::count(used, true);
    for (const Index site : sites) {
        if (!used[site] && lacking-- > 0) {
            plan.open.push_back(site);
        }
    }
    return plan;
}

ClientMap::Horizon Task::horizon(std::span<const double> limits) const {
    return map.horizon(
        [&](Index row) { return free_service_ && limits[row] > 0 ? infinity : limits[row]; });
}

void Task::scan(std::span<const ClientMap::Probe> probes, const ClientMap::Horizon& horizon,
                const ClientMap::Visit& visit) const {
    map.scan(probes, horizon, [&](Index probe, Index first_row, std::span<double> row_costs) {
        if (free_service_) {
            std::ranges::for_each(row_costs,
                                  [](double& cost) { cost = cost < infinity ? 0 : cost; });
        }
        visit(probe, first_row, row_costs);
    });
}

double Task::cutoff() const {
    const double cost = best.cost();
    return cost >= ceiling_
               ? ceiling_
               : std::min(CostGrid(integral_).cutoff(cost), cost * (1 - proof_tolerance));
}

void Task::state_bound(double bound) const {
    // A stop may have cut the ceiling's sum short.
    if (has_plan() || !should_stop()) {
        const double proved = CostGrid(integral_).round_up(std::min(bound, cutoff()));
        context.state_bound(std::clamp(proved, 0.0, std::min(best.cost(), ceiling_)));
    }
}

}  // namespace circa::engines::uncapacitated
