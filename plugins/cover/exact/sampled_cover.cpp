#include "cover/exact/sampled_cover.hpp"

#include "cover/exact/cover_model.hpp"
#include "set_cover/greedy.hpp"
#include "set_cover/lagrangian.hpp"

#include <circa/metric_source.hpp>

namespace circa::cover {
namespace {

using engines::ClientMap;
using engines::SiteCosts;

struct SampleTuning {
    static constexpr Index counted_sites = 200;
    /// In the plane, thinner samples soon lose more than their speed gains.
    static constexpr engines::Threshold pairs_for_plans{"sampled_plan_pairs", 8'000'000};
    static constexpr engines::Threshold pairs_for_bounds{"sampled_bound_pairs", 4'000'000};
};

/// One in every so many, spread evenly through a list in which neighbours stand together.
std::vector<Index> one_in(Index stride, std::span<const Index> all) {
    std::vector<Index> some;
    for (Index i = std::min(stride, size_of(all)) / 2; i < size_of(all); i += stride) {
        some.push_back(all[i]);
    }
    return some;
}

Index stride_for(double pairs, const engines::Threshold& wanted) {
    return static_cast<Index>(
        std::clamp(std::ceil(pairs / std::max(1.0, wanted.cap(pairs))), 1.0, 1e9));
}

/// With the best sites, the forced ones, and one for each client that would else have none. They
/// rise.
std::vector<Index> sampled_sites(const SiteCosts& costs, const ClientMap& map, Index stride,
                                 std::vector<Index> sites) {
    const std::vector<Index> all = MetricSource::first_points(costs.site_count());
    const engines::PointTree* tree = costs.site_tree();
    for (const std::vector<Index>& more :
         {one_in(stride, tree != nullptr ? tree->order() : all), engines::forced_sites(costs)}) {
        sites.insert(sites.end(), more.begin(), more.end());
    }
    std::vector<Index> missed;
    for (Index row = 0; const Index site : map.nearest(sites).site) {
        if (site < 0) {
            missed.push_back(map.client(row));
        }
        ++row;
    }
    std::ranges::copy(engines::nearest_sites(costs, missed, all).site, std::back_inserter(sites));
    std::erase(sites, -1);
    std::ranges::sort(sites);
    sites.erase(std::ranges::unique(sites).begin(), sites.end());
    return sites;
}

/// Nothing if the host says stop. The columns' origins are their sites.
std::optional<engines::ReducedCover> reduced_to(const SiteCosts& costs, const ClientMap& map,
                                                const std::vector<Index>& sites,
                                                const Context& context) {
    std::optional<engines::CoverModel> model = cover_model(costs, map, sites, 1, context);
    if (!model) {
        return std::nullopt;
    }
    engines::ReducedCover reduced(std::move(*model));
    reduced.origin = sites;
    std::vector<Index> forced = engines::forced_sites(costs);
    std::ranges::for_each(forced, [&](Index& site) {
        site = static_cast<Index>(std::ranges::lower_bound(sites, site) - sites.begin());
    });
    reduced.decide(forced, {});
    return reduced;
}

}  // namespace

double estimated_pairs(const SiteCosts& costs, const ClientMap& map) {
    const Index stride = 1 + costs.site_count() / SampleTuning::counted_sites;
    std::vector<ClientMap::Probe> probes;
    for (const Index site : one_in(stride, MetricSource::first_points(costs.site_count()))) {
        probes.push_back({site});
    }
    std::int64_t pairs = 0;
    map.scan(probes, map.horizon([](Index /*row*/) { return infinity; }),
             [&](Index /*probe*/, Index /*first_row*/, std::span<double> distances) {
                 pairs += std::ssize(distances) - std::ranges::count(distances, infinity);
             });
    return static_cast<double>(pairs) * costs.site_count() / size_of(probes);
}

void search_samples(const SiteCosts& costs, const ClientMap& map, double pairs, BestSites& best,
                    const Context& context) {
    using Tuning = SampleTuning;
    const engines::CostGrid grid(costs.instance().opening_cost);
    const std::optional<engines::ReducedCover> few_sites = reduced_to(
        costs, map,
        sampled_sites(costs, map, stride_for(pairs, Tuning::pairs_for_plans), best.value()),
        context);
    if (!few_sites) {
        return;
    }
    const std::vector<Index> greedy = greedy_cover(few_sites->model);
    best.offer(few_sites->in_first_model(greedy),
               few_sites->offset + few_sites->model.cost_of(greedy));
    std::vector<Index> clients(map.row_count());
    for (Index row = 0; row < map.row_count(); ++row) {
        clients[row] = map.client(row);
    }

    // Each turn prices a denser sample, as long as that fits in memory.
    std::atomic<Index> stride = stride_for(pairs, Tuning::pairs_for_bounds);
    std::atomic<double> bound = 0;
    const auto price_sample = [&](const engines::Turn& turn) {
        const Index own = stride;
        const ClientMap sample(costs, one_in(own, clients), turn.should_stop);
        if (const auto few_clients = reduced_to(
                costs, sample, MetricSource::first_points(costs.site_count()), context)) {
            engines::price_columns(
                few_clients->model, [&] { return grid.cutoff(best.cost()) - few_clients->offset; },
                [&](double reached) {
                    bound = std::max(bound.load(), few_clients->offset + reached);
                    context.state_bound(
                        std::min(best.cost(),
                                 grid.round_up(std::min(bound.load(), grid.cutoff(best.cost())))));
                },
                turn.polled());
        }
        stride = 2 * pairs / std::max(1, own / 3) < static_cast<double>(most_pairs.value())
                     ? own / 3
                     : 0;
    };
    const engines::Worker bounding{.run = price_sample,
                                   .width = [&] { return stride > 0 ? 1 : 0; },
                                   .progress = [&] { return bound.load(); }};
    engines::run_portfolio({bounding, improving_worker(*few_sites, best, grid)},
                           {[&] { return grid.cutoff(best.cost()) - bound; },
                            [&] { return best.should_stop(); }, context.seed()});
}

}  // namespace circa::cover
