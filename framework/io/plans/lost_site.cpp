#include "io/plans/lost_site.hpp"

#include "core/rules/applied_rule.hpp"
#include "io/plans/plan.hpp"

#include <circa/decided_sites.hpp>
#include <circa/metric_source.hpp>

#include <numeric>

namespace circa::host {
namespace {

Input with_only(const Input& input, const std::vector<Index>& kept, InstanceExtras extras) {
    FacilityInstance sites = input.instance;
    sites.required = {};
    sites.max_open = std::max(sites.max_open, size_of(kept));
    extras.options.erase("min-open");
    std::vector<Index> closed = MetricSource::first_points(sites.facility_count());
    std::erase_if(closed, [&](Index site) { return std::ranges::binary_search(kept, site); });
    Input narrowed = input;
    narrowed.instance =
        with_decided_sites({input.problem.name, std::move(sites), std::move(extras)}, kept, closed);
    return narrowed;
}

/// A price for a unit of unserved demand, far above what serving one costs.
double prohibitive_price(const FacilityInstance& sites, const Verified& start) {
    constexpr double times_usual = 1000;
    const double demand = std::accumulate(sites.demand.begin(), sites.demand.end(), 0.0);
    const double usual = start.objective / demand;
    double dearest = 0;
    for (Index client = 0; client < sites.client_count(); ++client) {
        for (const OpenFacility& site : start.facilities) {
            const double cost = sites.service_cost(client, site.index) / sites.demand[client];
            dearest = std::isfinite(cost) ? std::max(dearest, cost) : dearest;
        }
    }
    return std::max({1.0, 2 * dearest, std::isfinite(usual) ? times_usual * usual : 0});
}

InstanceExtras allowing_unserved(const Input& input, const Verified& start) {
    InstanceExtras extras = under_rules(input.instance, {}).extras();
    if (input.problem.has(CIRCA_PROBLEM_COVERS)) {
        extras.options[CIRCA_OPTION_K_GIVEN] = {1, "true"};
        extras.options.erase("share");
    } else if (input.problem.has_option("unserved-cost") && !extras.number("unserved-cost")) {
        const double price = prohibitive_price(input.instance, start);
        extras.options["unserved-cost"] = {price, std::to_string(price)};
    }
    return extras;
}

}  // namespace

Result solve_without_site(const Input& input, const Plan& start, Index lost,
                          const std::function<Result(const Input&)>& solve) {
    std::vector<Index> kept = start.priced->solution().open;
    std::erase(kept, lost);
    Result strict = solve(with_only(input, kept, input.instance.extras()));
    if (strict.solution || strict.stopped == Stopped::interrupted) {
        return strict;
    }
    Input lenient = with_only(input, kept, allowing_unserved(input, *start.priced));
    lenient.problem.applied_rules.clear();
    const Result most = solve(lenient);
    if (!most.solution) {
        return strict;
    }
    Result result = result_of(plan_of_solution(most.solution->solution(), input));
    result.seconds = strict.seconds + most.seconds;
    result.stopped = most.stopped;
    result.reason = strict.status == Status::infeasible
                        ? "no plan keeps every rule without it"
                        : "no plan that keeps every rule was found in time";
    return result;
}

}  // namespace circa::host
