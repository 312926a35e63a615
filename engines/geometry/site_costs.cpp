#include "geometry/site_costs.hpp"
#include <tbb/task_arena.h>
#include "search/work_clock.hpp"

#include "geometry/client_map.hpp"
#include "geometry/subset_metric.hpp"
#include "search/parallel.hpp"
#include "search/rounding.hpp"
#include "search/threshold.hpp"
#include "search/vectorize.hpp"

#include <circa/metric_source.hpp>

#include <cmath>

namespace circa::engines {
namespace {

/// Up to this many pairs, 200 MB, costs that have no fast metric are copied into a table.
constexpr Threshold most_tabled_pairs{"tabled_pairs", 25'000'000};

/// Up to this many, one batch to all sites is faster than a walk down a tree.
constexpr Threshold most_treeless_sites{"treeless_sites", 2000};

/// With what the caller does with it.
constexpr double work_per_cost = 3;

/// Turns distances into costs.
CIRCA_VECTORIZED void weigh(std::span<const double> weights, double max_distance, double* out) {
    const double farthest = std::min(max_distance, std::numeric_limits<double>::max());
    for (std::size_t i = 0; i < weights.size(); ++i) {
        const double cost = out[i] * weights[i];
        out[i] = out[i] <= farthest ? cost : infinity;
    }
}

NearestSites nearest_by_map(const SiteCosts& costs, std::span<const Index> clients,
                            std::span<const Index> sites) {
    NearestSites nearest{std::vector<Index>(clients.size()), std::vector<double>(clients.size())};
    // Isolated, or a thread that waits for the map could take up a long task.
    tbb::this_task_arena::isolate([&] {
        const ClientMap map(costs, clients, [] { return false; });
        const ClientMap::Nearest by_row = map.nearest(sites);
        for (Index row = 0; row < map.row_count(); ++row) {
            nearest.site[map.position(row)] = by_row.site[row];
            nearest.cost[map.position(row)] = by_row.first[row];
        }
    });
    return nearest;
}

}  // namespace

SiteCosts::SiteCosts(const Instance& instance, const Context& context)
    : instance_(instance.facility()),
      context_(context),
      weights_(instance.extras().column(CIRCA_COLUMN_WEIGHT)),
      fixed_(instance.extras().column(CIRCA_COLUMN_FIXED)),
      pairs_(instance.extras().pairs),
      by_metric_(instance_.metric && !weights_.empty()) {
    const bool fast = by_metric_ && instance_.metric.coordinates().has_value();
    integral_ = by_metric_ && instance_.metric.integral() && all_whole(weights_);
    if (!fast && !most_tabled_pairs.is_passed_by(std::int64_t{site_count()} * client_count())) {
        fill_table();
    }
}

void SiteCosts::fill_table() {
    const std::size_t width = site_count();
    LargeArray<double> memory(width * client_count());
    const std::span<double> table = memory.values();
    std::atomic<bool> stopped = false;
    constexpr std::size_t worth_threads = 50'000;
    for_each_index(
        client_count(),
        [&](Index client) {
            if (table.size() > worth_threads && context_.should_stop()) {
                stopped = true;
            } else {
                instance_.service_costs(client, 0, table.subspan(client * width, width));
            }
        },
        table.size() > worth_threads);
    if (!stopped) {
        integral_ = all_whole(table);
        table_ = table;
        table_memory_ = std::move(memory);
        by_metric_ = false;
    }
}

double SiteCosts::cost(Index client, Index site) const {
    if (by_metric_) {
        return cost_at(client, site, instance_.metric(site, site_count() + client));
    }
    return table_.empty() ? instance_.service_cost(client, site)
                          : table_[static_cast<std::size_t>(client) * site_count() + site];
}

std::span<const double> SiteCosts::row_of(Index client, std::span<double> scratch) const {
    if (!table_.empty()) {
        return table_.subspan(client * scratch.size(), scratch.size());
    }
    instance_.service_costs(client, 0, scratch);
    return scratch;
}

void SiteCosts::distances_from(Index site, std::span<const Index> clients, double* out) const {
    std::array<Index, 512> points;  // NOLINT(*-member-init): each batch fills it.
    for (std::size_t first = 0; first < clients.size(); first += points.size()) {
        const auto batch = clients.subspan(first, std::min(points.size(), clients.size() - first));
        std::ranges::transform(batch, points.begin(),
                               [&](Index client) { return site_count() + client; });
        instance_.metric.distances(site, std::span(points).first(batch.size()), out + first);
    }
}

void SiteCosts::from_site(Index site, std::span<const Index> clients, double* out) const {
    if (by_metric_) {
        distances_from(site, clients, out);
    }
    for (std::size_t i = 0; i < clients.size(); ++i) {
        out[i] = by_metric_ ? cost_at(clients[i], site, out[i]) : cost(clients[i], site);
    }
}

void SiteCosts::to_client(Index client, std::span<const Index> sites, double* out) const {
    if (by_metric_) {
        instance_.metric.distances_to(sites, site_count() + client, out);
    }
    for (std::size_t i = 0; i < sites.size(); ++i) {
        out[i] = by_metric_ ? cost_at(client, sites[i], out[i]) : cost(client, sites[i]);
    }
}

bool SiteCosts::has_geometry() const {
    const Metric& metric = instance_.metric;
    return by_metric_ && metric.symmetric() && metric.connected() &&
           metric.triangle_slack() < infinity && !metric.computes_whole_rows();
}

bool SiteCosts::repays_map(Index open_sites) const {
    // A map costs about as much as measuring this many sites against all clients.
    constexpr Threshold most_measured_sites{"measured_sites", 500};
    return has_geometry() && most_measured_sites.is_passed_by(open_sites);
}

const PointTree* SiteCosts::site_tree() const {
    std::call_once(tree_built_, [&] {
        const Metric& metric = instance_.metric;
        if (has_geometry() && most_treeless_sites.is_passed_by(site_count())) {
            // Isolated, or a thread that waits here could take up a task that waits for this call.
            tbb::this_task_arena::isolate([&] {
                tree_ = std::make_unique<PointTree>(
                    subset_metric(metric, MetricSource::first_points(site_count())),
                    [this] { return context_.should_stop(); });
            });
        }
    });
    return tree_.get();
}

SiteCosts::Clients::Clients(const SiteCosts& costs, std::vector<Index> clients)
    : costs_(&costs), clients_(std::move(clients)) {
    if (costs.by_metric_) {
        std::vector<Index> points = clients_;
        std::ranges::for_each(points, [&](Index& point) { point += costs.site_count(); });
        targets_ = Targets(costs.instance_.metric, std::move(points));
        weights_.reserve(clients_.size());
        std::ranges::for_each(clients_,
                              [&](Index client) { weights_.push_back(costs.weight(client)); });
    }
}

void SiteCosts::Clients::from_site(Index site, double* out) const {
    count_work(work_per_cost * size_of(clients_));
    if (!costs_->by_metric_) {
        costs_->from_site(site, clients_, out);
        return;
    }
    targets_.distances(site, out);
    weigh(weights_, costs_->instance_.max_distance, out);
    for (std::size_t i = 0; i < clients_.size() && !costs_->fixed_.empty(); ++i) {
        out[i] = costs_->is_barred(clients_[i], site) ? infinity : out[i];
    }
}

void SiteCosts::Clients::from_cell(Index site, const PointTree::Cell& cell, double* out) const {
    count_work(work_per_cost * size_of(clients_));
    targets_.distances(site, out);
    std::transform(out, out + clients_.size(), out,
                   [&](double distance) { return cell.nearest(distance); });
    weigh(weights_, costs_->instance_.max_distance, out);
}

SiteCosts::Sites::Sites(const SiteCosts& costs, std::vector<Index> sites)
    : costs_(&costs), sites_(std::move(sites)) {
    if (costs.by_metric_) {
        sources_.emplace(costs.instance_.metric, sites_);
    }
}

void SiteCosts::Sites::to_client(Index client, double* out) const {
    count_work(work_per_cost * size_of(sites_));
    if (!sources_) {
        costs_->to_client(client, sites_, out);
        return;
    }
    sources_->distances_to(costs_->site_count() + client, out);
    for (std::size_t i = 0; i < sites_.size(); ++i) {
        out[i] = costs_->cost_at(client, sites_[i], out[i]);
    }
}

NearestSites nearest_sites(const SiteCosts& costs, std::span<const Index> clients,
                           std::span<const Index> sites) {
    if (costs.repays_map(size_of(sites))) {
        return nearest_by_map(costs, clients, sites);
    }
    // A block stays in the cache while every site is measured against it. A graph finds a whole row
    // at once, so there one block is best.
    const Metric& metric = costs.instance().metric;
    const Index block =
        metric && metric.computes_whole_rows() ? std::max(1, size_of(clients)) : 2048;
    constexpr std::size_t worth_threads = 200'000;
    NearestSites nearest{std::vector(clients.size(), -1), std::vector(clients.size(), infinity)};
    for_each_index((size_of(clients) + block - 1) / block,
                   [&](Index part) {
                       const Index first = part * block;
                       const auto some =
                           clients.subspan(first, std::min(block, size_of(clients) - first));
                       const SiteCosts::Clients batch(costs, {some.begin(), some.end()});
                       std::vector<double> row(some.size());
                       for (const Index site : sites) {
                           batch.from_site(site, row.data());
                           for (Index i = 0; i < size_of(row); ++i) {
                               if (row[i] < nearest.cost[first + i]) {
                                   nearest.cost[first + i] = row[i];
                                   nearest.site[first + i] = site;
                               }
                           }
                       }
                   },
                   clients.size() * sites.size() > worth_threads);
    return nearest;
}

std::vector<Index> forced_sites(const SiteCosts& costs) {
    std::vector<bool> forced(costs.site_count());
    for (Index client = 0; client < costs.client_count(); ++client) {
        if (const Index site = costs.fixed_site(client); site >= 0) {
            forced[site] = true;
        }
    }
    std::vector<Index> sites = MetricSource::first_points(costs.site_count());
    std::erase_if(sites,
                  [&](Index site) { return !forced[site] && !costs.instance().is_required(site); });
    return sites;
}

std::vector<Index> open_sites(const SiteCosts& costs, const Solution& solution) {
    std::vector<Index> sites = forced_sites(costs);
    sites.insert(sites.end(), solution.open.begin(), solution.open.end());
    sites.insert(sites.end(), solution.assignment.begin(), solution.assignment.end());
    std::erase(sites, outlier);
    std::ranges::sort(sites);
    sites.erase(std::ranges::unique(sites).begin(), sites.end());
    return sites;
}

std::string plain_obstacle(const SiteCosts& costs, const std::function<bool(Index)>& must_serve,
                           const Context& context) {
    const FacilityInstance& instance = costs.instance();
    if (const Index forced = size_of(forced_sites(costs)); forced > instance.max_open) {
        return std::to_string(forced) +
               " sites are required or have clients fixed to them, but at most " +
               std::to_string(instance.max_open) + " may open";
    }
    if (!instance.has_forbidden_pairs) {
        return "";
    }
    const SiteCosts::Sites all(costs, MetricSource::first_points(costs.site_count()));
    std::vector<double> row(costs.site_count());
    const auto is_reached = [&](Index client) {
        if (costs.listed_pairs().exist()) {
            return std::ranges::any_of(costs.listed_pairs().of_client(client), [&](Index site) {
                return costs.cost(client, site) < infinity;
            });
        }
        all.to_client(client, row.data());
        return std::ranges::min(row) < infinity;
    };
    for (Index client = 0; client < costs.client_count() && !context.should_stop(); ++client) {
        const Index fixed = costs.fixed_site(client);
        if (fixed >= 0 && costs.cost(client, fixed) == infinity) {
            return "client \"" + instance.client_id(client) + "\" is fixed to site \"" +
                   instance.facility_id(fixed) + "\", which cannot reach it";
        }
        // Where every client is a site, it reaches itself.
        if (!must_serve(client) ||
            (client < costs.site_count() && costs.cost(client, client) < infinity)) {
            continue;
        }
        if (!is_reached(client)) {
            return "no site can reach client \"" + instance.client_id(client) + "\"" +
                   (instance.max_distance < infinity ? " within --max-distance" : "");
        }
    }
    return "";
}

}  // namespace circa::engines
