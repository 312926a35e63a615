#include "cover/exact/cheapest_cover.hpp"

#include "cover/exact/cover_model.hpp"
#include "cover/exact/cover_search.hpp"
#include "cover/exact/sampled_cover.hpp"

#include <fmt/format.h>
#include <circa/metric_source.hpp>

namespace circa::cover {
namespace {

using engines::ClientMap;
using engines::CoverModel;

/// Above this, one step of the relaxation on all pairs takes a twentieth of a second.
constexpr engines::Threshold most_unsampled_pairs{"unsampled_cover_pairs", 50'000'000};

std::string shortfall(const CoverModel& model, const ClientMap& map,
                      const FacilityInstance& instance) {
    std::vector<bool> reached(model.row_count());
    for (const std::vector<Index>& rows : model.columns) {
        std::ranges::for_each(rows, [&](Index row) { reached[row] = true; });
    }
    double total = 0;
    double beyond = 0;
    Index largest = -1;
    for (Index row = 0; row < model.row_count(); ++row) {
        const Index client = map.client(row);
        total += instance.demand[client];
        beyond += reached[row] ? 0 : instance.demand[client];
        if (!reached[row] && (largest < 0 || instance.demand[client] > instance.demand[largest])) {
            largest = client;
        }
    }
    return beyond <= model.miss_budget
               ? ""
               : fmt::format(
                     "all sites together cover only {:.6g}% of the demand; the largest client "
                     "beyond reach is \"{}\"",
                     100 * (1 - beyond / total), instance.client_id(largest));
}

}  // namespace

void find_cheapest_cover(const Instance& instance, double share, Context& context) {
    const engines::SiteCosts costs(instance, context);
    if (const std::string obstacle = engines::plain_obstacle(
            costs, [&](Index /*client*/) { return share == 1; }, context);
        !obstacle.empty()) {
        context.state_infeasible(obstacle);
        return;
    }
    const ClientMap map(costs, [&] { return context.should_stop(); });
    BestSites best(context, [&](const std::vector<Index>& sites) {
        const ClientMap::Nearest nearest = map.nearest(sites);
        Solution plan{std::vector<Index>(map.row_count())};
        for (Index row = 0; row < map.row_count(); ++row) {
            plan.assignment[map.client(row)] = nearest.site[row];
        }
        return plan;
    });
    if (const std::optional<Solution> start = context.start()) {
        best.offer(engines::open_sites(costs, *start), context.best_cost());
    }
    const bool may_be_large =
        share == 1 && !costs.listed_pairs().exist() &&
        most_unsampled_pairs.is_passed_by(1.0 * costs.site_count() * costs.client_count());
    const double pairs = may_be_large ? estimated_pairs(costs, map) : 0;
    std::optional<CoverModel> model =
        most_unsampled_pairs.is_passed_by(pairs)
            ? std::nullopt
            : cover_model(costs, map, MetricSource::first_points(costs.site_count()), share,
                          context);
    if (const std::string obstacle = model ? shortfall(*model, map, instance) : "";
        !obstacle.empty()) {
        context.state_infeasible(obstacle);
    } else if (model) {
        engines::ReducedCover reduced(std::move(*model));
        reduced.decide(engines::forced_sites(costs), {});
        search_covers(std::move(reduced), best, engines::CostGrid(instance.facility().opening_cost),
                      context);
    } else if (share == 1 && !context.should_stop()) {
        search_samples(costs, map,
                       most_unsampled_pairs.is_passed_by(pairs)
                           ? pairs
                           : 2.0 * static_cast<double>(most_pairs.value()),
                       best, context);
    } else if (!context.should_stop()) {
        throw Refusal(
            "with --share, at most 100 million pairs of a client and a site may be within reach; "
            "give fewer sites, or use -k");
    }
    best.finish();
}

}  // namespace circa::cover
