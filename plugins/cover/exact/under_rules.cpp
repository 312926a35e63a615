#include "cover/exact/under_rules.hpp"

#include "geometry/site_costs.hpp"
#include "search/cost_grid.hpp"
#include "search/incumbent.hpp"
#include "search/parallel.hpp"
#include "set_cover/ruled_search.hpp"

#include <circa/metric_source.hpp>

#include <numeric>

namespace circa::cover {
namespace {

using engines::RowTerm;
using engines::RuledCover;

/// The search keeps a few copies, of 4 bytes for each pair.
constexpr std::int64_t most_ruled_pairs = 100'000'000;

/// The terms that a client adds by being covered. They must not depend on the site, and never count
/// against a plan.
std::vector<RowTerm> terms_of_cover(const engines::SideRows& rows, Index client,
                                    std::span<const Index> sites) {
    const std::vector<Term> all = rows.terms_of(client);
    std::vector<RowTerm> terms =
        sites.empty() ? std::vector<RowTerm>() : engines::terms_at(all, sites[0]);
    if (std::ranges::any_of(terms, [](const RowTerm& term) { return term.factor > 0; }) ||
        (!all.empty() && std::ranges::any_of(sites, [&](Index site) {
            return engines::terms_at(all, site) != terms;
        }))) {
        throw Refusal(
            "a rule may ask that clients be covered, but not by which site; for a service level, "
            "give the distance of --max-distance");
    }
    return terms;
}

/// Its clients are those of the instance, until they are merged. Nothing if the host says stop.
std::optional<RuledCover> ruled_model(const Instance& instance, const engines::SiteCosts& costs,
                                      const Context& context) {
    const FacilityInstance& given = instance;
    const engines::SideRows rows(instance);
    const bool has_k = instance.extras().is_set(CIRCA_OPTION_K_GIVEN);
    const double share = instance.extras().number("share").value_or(1);
    RuledCover model(rows,
                     has_k ? std::vector<double>(given.facility_count())
                           : std::vector(given.opening_cost.begin(), given.opening_cost.end()),
                     engines::forced_sites(costs),
                     std::min(given.max_open, given.facility_count()));
    model.times = instance.extras().count("times", 1);
    if (model.times > 1 && rows.has_pairs()) {
        throw Refusal("with --times, it takes only rules on which sites open");
    }
    const double total = std::accumulate(given.demand.begin(), given.demand.end(), 0.0);
    const double share_scale =
        total > 0 ? std::ldexp(1.0, -std::ilogb(total / std::sqrt(given.client_count()))) : 1;
    model.limits.push_back((1 - share + CIRCA_LOAD_TOLERANCE / 2) * total * share_scale);
    model.scales.push_back(share_scale);

    const engines::SiteCosts::Sites all(costs, MetricSource::first_points(given.facility_count()));
    std::vector<double> row(given.facility_count());
    std::int64_t pairs = 0;
    for (Index client = 0; client < given.client_count(); ++client) {
        RuledCover::Client& own = model.clients.emplace_back();
        all.to_client(client, row.data());
        for (Index site = 0; site < size_of(row); ++site) {
            if (row[site] < infinity) {
                own.columns.push_back(site);
            }
        }
        for (const auto& [side_row, factor] : terms_of_cover(rows, client, own.columns)) {
            model.limits[side_row] -= factor;
            own.terms.push_back({side_row, -factor});
        }
        if (costs.fixed_site(client) >= 0 || (!has_k && share == 1)) {
            own.cost = infinity;
        } else if (has_k) {
            own.cost = given.demand[client];
        }
        if (!has_k && share < 1 && given.demand[client] > 0) {
            own.terms.push_back({size_of(model.limits) - 1, given.demand[client] * share_scale});
        }
        if ((pairs += size_of(own.columns)) > most_ruled_pairs) {
            throw Refusal(
                "with a rule or --times, at most 100 million pairs of a client and a site may be "
                "within reach");
        }
        if (context.should_stop()) {
            return std::nullopt;
        }
    }
    return model;
}

Solution plan_with(const engines::SiteCosts& costs, const std::vector<Index>& sites, Index times) {
    Solution plan{
        engines::nearest_sites(costs, MetricSource::first_points(costs.client_count()), sites).site,
        {},
        sites};
    std::vector<double> row(sites.size());
    for (Index client = 0; client < costs.client_count() && times > 1; ++client) {
        costs.to_client(client, sites, row.data());
        if (size_of(row) - std::ranges::count(row, infinity) < times) {
            plan.assignment[client] = outlier;
        }
    }
    return plan;
}

/// In the user's ids; empty if each client that must be covered has enough sites in reach.
std::string lack_of_sites(const RuledCover& model, const FacilityInstance& instance) {
    for (Index client = 0; client < size_of(model.clients); ++client) {
        if (const RuledCover::Client& own = model.clients[client];
            own.cost == infinity && size_of(own.columns) < model.times) {
            return "client \"" + instance.client_id(client) + "\" has only " +
                   std::to_string(own.columns.size()) + " of the sites in reach, and needs " +
                   std::to_string(model.times);
        }
    }
    return "";
}

}  // namespace

void solve_under_rules(const Instance& instance, const Context& context) {
    const engines::SiteCosts costs(instance, context);
    std::optional<RuledCover> built = ruled_model(instance, costs, context);
    if (!built) {
        return;
    }
    RuledCover& model = *built;
    std::string obstacle = engines::plain_obstacle(
        costs, [&](Index client) { return model.clients[client].cost == infinity; }, context);
    obstacle = obstacle.empty() ? lack_of_sites(model, instance) : obstacle;
    if (!obstacle.empty()) {
        context.state_infeasible(obstacle);
        return;
    }
    model.merge_clients();

    engines::Incumbent<std::vector<Index>> best(context, [&](const std::vector<Index>& sites) {
        return plan_with(costs, model.without_spare_columns(sites), model.times);
    });
    const std::optional<Solution> given = context.start() ? context.start() : context.draft();
    const std::vector<Index> first = given ? engines::open_sites(costs, *given) : model.forced;
    best.offer(first, model.cost_of(first));
    const double ceiling = model.ceiling();
    const engines::CostGrid grid(model.has_whole_costs());
    const auto cutoff = [&] { return best.cost() < infinity ? grid.cutoff(best.cost()) : ceiling; };
    const auto state_bound = [&](double bound) {
        context.state_bound(std::min(best.cost(), grid.round_up(std::min(bound, cutoff()))));
    };
    state_bound(0);
    const double bound = engines::search_ruled_cover(
        model,
        {.goal = {cutoff,
                  [&](const std::vector<Index>& sites) { best.offer(sites, model.cost_of(sites)); },
                  state_bound},
         .start =
             [&] {
                 best.submit_if_due();
                 return best.best() ? best.value() : first;
             },
         .should_stop = [&] { return best.should_stop(); },
         .seed = context.seed()});
    best.finish();
    if (bound >= cutoff() && best.best()) {
        context.state_bound(best.cost() * (1 - 2 * engines::CostGrid::tolerance));
        state_bound(infinity);
    } else if (bound >= cutoff()) {
        context.state_infeasible("no choice of the sites covers enough of the demand");
    }
}

}  // namespace circa::cover
