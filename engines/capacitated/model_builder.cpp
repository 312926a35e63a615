#include "capacitated/model_builder.hpp"

#include "capacitated/pairs.hpp"
#include "capacitated/tuning.hpp"
#include "search/parallel.hpp"
#include "search/rounding.hpp"

#include <circa/metric_source.hpp>

#include <atomic>
#include <cmath>
#include <numeric>

namespace circa::engines::capacitated {
namespace {

/// Demands as multiples of a common unit, such as 0.1 and 0.25 of 0.05.
struct DemandUnit {
    double scale = 1;
    double divisor = 1;
    bool exact = false;

    double demand(double given) const {
        return exact ? std::round(given * scale) / divisor : given;
    }
    double capacity(double given) const {
        return exact ? std::floor(std::floor(given * scale) / divisor) : given;
    }
    double least_load(double given) const {
        return exact ? std::ceil(std::ceil(given * scale) / divisor) : given;
    }

    /// Several copies may hold a unit more than each alone, so this is not rounded down.
    double soft_capacity(double given) const {
        const double units = given * scale / divisor;
        const bool whole = exact && units <= largest_load(largest_load(std::floor(units)));
        return whole ? std::floor(units) : units;
    }
};

DemandUnit find_unit(std::span<const double> demands) {
    const double total = std::accumulate(demands.begin(), demands.end(), 0.0);
    // Below this total, the allowed rounding of a load is far less than one unit.
    for (double scale = 1; scale <= 1e6 && total * scale < 1e11; scale *= 10) {
        const auto whole = [&](double demand) {
            return std::abs(demand * scale - std::round(demand * scale)) <= 1e-15 * demand * scale;
        };
        if (std::ranges::all_of(demands, whole)) {
            std::int64_t divisor = 0;
            for (const double demand : demands) {
                divisor = std::gcd(divisor, std::llround(demand * scale));
            }
            return {scale, static_cast<double>(std::max<std::int64_t>(1, divisor)), true};
        }
    }
    return {};
}

/// Leaves the `count` cheapest arcs, the dearest of them last.
void keep_cheapest(std::vector<Arc>& arcs, Index count) {
    if (size_of(arcs) >= count) {
        std::ranges::nth_element(arcs, arcs.begin() + count - 1, cheaper);
        arcs.resize(count);
    }
}

class ModelBuilder {
public:
    ModelBuilder(const Task& task, const ArcChoice& choice)
        : task_(task),
          plan_(choice.plan),
          unit_(task.splittable ? DemandUnit{} : find_unit(task.demand)),
          sites_(choice.sites.empty() ? MetricSource::first_points(task.facility_count())
                                      : std::vector(choice.sites.begin(), choice.sites.end())),
          kept_(static_cast<Index>(std::min<std::int64_t>(
              size_of(sites_),
              std::max<std::int64_t>(2, choice.most_arcs / std::max(1, task.client_count()))))) {
        model_.is_shortlist = !choice.sites.empty();
        add_facilities();
        if (task.supply) {
            add_plants();
        }
        std::vector<bool> used(task.facility_count());
        for (const Index site : plan_) {
            if (site < size_of(used)) {
                used[site] = true;
            }
        }
        for (Index facility = 0; facility < size_of(sites_); ++facility) {
            if (used[sites_[facility]]) {
                open_.push_back(facility);
            }
        }
    }

    std::optional<Model> build(const Context& context) && {
        constexpr Index batch_size = 512;
        constexpr Index sites_worth_threads = 100;
        const Index clients = task_.client_count();
        if (!task_.has_forbidden_pairs) {
            const Index most =
                std::min(size_of(sites_), kept_ + (plan_.empty() ? 1 : open_sites_kept + 2));
            model_.reserve(std::int64_t{clients} * most);
        }
        std::vector<Row> batch(std::min(batch_size, clients));
        std::atomic<bool> stopped = false;
        for (Index first = 0; first < clients; first += batch_size) {
            batch.resize(std::min(batch_size, clients - first));
            const auto read = [&](Index i) {
                if (stops_after(first + i, task_, context)) {
                    stopped = true;
                } else {
                    batch[i] = read_row(first + i);
                }
            };
            for_each_index(size_of(batch), read,
                           size_of(sites_) > sites_worth_threads || clients > batch_size);
            if (stopped) {
                return std::nullopt;
            }
            for (Index i = 0; i < size_of(batch); ++i) {
                add_row(first + i, batch[i]);
            }
        }
        model_.rows.lists = std::make_shared<const TermLists>(std::move(lists_));
        model_.index_pairs();
        return std::move(model_);
    }

private:
    /// About as many as border on a site in the plane.
    static constexpr Index open_sites_kept = 6;

    struct Row {
        std::vector<Arc> arcs{};
        double beyond = infinity;
        std::vector<Term> terms{};  ///< Of the arcs, and of other pairs that help a row.
    };

    void add_facilities() {
        model_.max_open = std::min(task_.max_open, size_of(sites_));
        model_.min_open = task_.min_open;
        model_.outside = task_.outside >= 0 ? size_of(sites_) - 1 : -1;
        model_.splittable = task_.splittable;
        model_.whole_demands = unit_.exact;
        model_.whole_costs =
            !task_.splittable && std::ranges::all_of(task_.opening_cost, is_whole) &&
            std::ranges::all_of(task_.facilities, is_whole, &Facility::opening_cost);
        model_.has_rules = task_.has_rules;
        model_.offset = task_.offset;
        model_.rows = {.limits = task_.rows.limits,
                       .kinds = std::vector(task_.rows.limits.size(), ModelRows::Kind::over_sites),
                       .has_pairs = task_.rows.has_pairs()};
        // No more than all demand, which keeps the sums of capacities exact.
        const double all_demand = unit_.demand(static_cast<double>(std::accumulate(
                                      task_.demand.begin(), task_.demand.end(), 0.0L))) *
                                  (unit_.exact ? 1 : 1.001);
        for (const Index site : sites_) {
            Facility facility = task_.facilities[site];
            facility.least_load = unit_.least_load(facility.least_load);
            facility.capacity = std::min(facility.is_soft() ? unit_.soft_capacity(facility.capacity)
                                                            : unit_.capacity(facility.capacity),
                                         all_demand);
            facility.copy_capacity =
                facility.is_soft() && facility.capacity < all_demand ? facility.capacity : 0;
            facility.terms =
                site < size_of(task_.rows.of_site) ? lists_.add(task_.rows.of_site[site]) : 0;
            model_.facilities.push_back(facility);
        }
        model_.max_open =
            std::min(model_.max_open, std::max(model_.min_open, most_fed(all_demand)));
    }

    void add_plants() {
        model_.whole_costs = false;
        model_.supply = {.network = task_.supply, .unit = unit_.divisor / unit_.scale};
        for (const Index site : sites_) {
            model_.supply.sites.push_back({site != task_.outside ? site : -1});
        }
        for (const SupplyNetwork::Plant& plant : task_.supply->plants) {
            model_.supply.plants.push_back(plant.is_kept ? Choice::open : Choice::free);
        }
    }

    /// How many sites the demand can give their least loads. The relaxation would open a share of
    /// one more.
    Index most_fed(double demand) const {
        std::vector<double> loads(model_.facilities.size());
        std::ranges::transform(model_.facilities, loads.begin(), &Facility::least_load);
        std::ranges::sort(loads);
        std::partial_sum(loads.begin(), loads.end(), loads.begin());
        return static_cast<Index>(std::ranges::upper_bound(loads, demand) - loads.begin());
    }

    bool may_serve(Index site, double demand) const {
        const Facility& facility = model_.facilities[site];
        return facility.holds(demand) || (model_.splittable && facility.capacity > 0);
    }

    /// The allowed arcs below `threshold`, and one more than are kept if there are that many.
    std::vector<Arc> cheapest_arcs(std::span<const double> costs, double demand,
                                   double threshold) const {
        // Files are often sorted by place. Skipping through them finds a low threshold early.
        constexpr Index stride = 16;
        const Index room = std::min(size_of(costs), 2 * kept_) + 1;
        std::vector<Arc> arcs;
        arcs.reserve(room);
        for (Index offset = 0; offset < stride; ++offset) {
            for (Index facility = offset; facility < size_of(costs); facility += stride) {
                if (costs[facility] < threshold && may_serve(facility, demand)) {
                    arcs.push_back({costs[facility], Site(facility)});
                    if (size_of(arcs) == room) {
                        keep_cheapest(arcs, kept_ + 1);
                        threshold = arcs.back().cost;
                    }
                }
            }
        }
        keep_cheapest(arcs, kept_ + 1);
        return arcs;
    }

    std::vector<Arc> plan_arcs(Index client, std::span<const double> costs, double demand) const {
        std::vector<Arc> arcs;
        Arc own;
        for (const Index facility : open_) {
            if (sites_[facility] == plan_[client]) {
                own = {costs[facility], Site(facility)};
            } else if (costs[facility] < infinity && may_serve(facility, demand) &&
                       (size_of(arcs) < open_sites_kept || costs[facility] < arcs.back().cost)) {
                arcs.push_back({costs[facility], Site(facility)});
                keep_cheapest(arcs, open_sites_kept);
            }
        }
        arcs.push_back(own);
        return arcs;
    }

    /// A pair that helps a row may be worth any cost. If they are too many, add_terms_of() sees
    /// those that are left.
    void add_helpful_arcs(Index client, std::span<const double> costs, Row& row) const {
        std::vector<Arc> helpful;
        for (Term term : task_.rows.terms_of(client)) {
            const auto place = std::ranges::lower_bound(sites_, term.site);
            const Site facility(static_cast<Index>(place - sites_.begin()));
            if (place != sites_.end() && *place == term.site && costs[facility] < infinity &&
                may_serve(facility, unit_.demand(task_.demand[client]))) {
                term.site = facility;
                row.terms.push_back(term);
                if (term.factor < 0 && (helpful.empty() || helpful.back().facility != facility)) {
                    helpful.push_back({costs[facility], facility});
                }
            }
        }
        keep_cheapest(helpful, 2 * kept_);
        row.arcs.insert(row.arcs.end(), helpful.begin(), helpful.end());
    }

    void add_terms_of(Row& row) {
        using Kind = ModelRows::Kind;
        std::vector<Index> kept;
        for (Arc& arc : row.arcs) {
            arc.terms = lists_.add(terms_at(row.terms, arc.facility));
            kept.push_back(arc.facility);
        }
        std::ranges::sort(kept);
        for (const Term& term : row.terms) {
            Kind& kind = model_.rows.kinds[term.row];
            kind = std::max(kind, term.factor < 0 && !std::ranges::binary_search(kept, term.site)
                                      ? Kind::partial
                                      : Kind::over_pairs);
        }
    }

    Row read_row(Index client) const {
        const double demand = unit_.demand(task_.demand[client]);
        std::vector<double> costs;
        costs_at(task_, client, sites_, costs);
        // Only a least load or a row can make it worth serving a client for more than its unserved
        // cost.
        const double unserved = task_.unserved_cost(client);
        Row row{
            cheapest_arcs(costs, demand,
                          task_.has_least_loads() || task_.rows.has_pairs() ? infinity : unserved)};
        if (size_of(row.arcs) > kept_) {
            row.beyond = row.arcs.back().cost;
            row.arcs.pop_back();
        }
        if (!plan_.empty() && (row.beyond < infinity || unserved < infinity)) {
            std::ranges::copy(plan_arcs(client, costs, demand), std::back_inserter(row.arcs));
        }
        if (unserved < infinity) {
            row.arcs.push_back({unserved, Site(model_.outside)});
        }
        if (task_.rows.has_pairs()) {
            add_helpful_arcs(client, costs, row);
        }
        std::ranges::sort(row.arcs, cheaper);
        row.arcs.erase(std::ranges::unique(row.arcs, {}, &Arc::facility).begin(), row.arcs.end());
        return row;
    }

    void add_row(Index client, Row& row) {
        if (!row.terms.empty()) {
            add_terms_of(row);
        }
        model_.add_client(unit_.demand(task_.demand[client]), row.arcs,
                          model_.is_shortlist ? infinity : row.beyond);
        model_.whole_costs = model_.whole_costs && row.beyond == infinity &&
                             std::ranges::all_of(row.arcs, is_whole, &Arc::cost);
    }

    const Task& task_;
    std::span<const Index> plan_;
    DemandUnit unit_;
    std::vector<Index> sites_;
    Index kept_;
    std::vector<Index> open_;  ///< In the plan, by the model's numbers.
    TermLists lists_;
    Model model_;
};

}  // namespace

std::optional<Model> build_model(const Task& task, const Context& context,
                                 const ArcChoice& choice) {
    return ModelBuilder(task, choice).build(context);
}

std::int64_t arcs_needed(const Task& task, Index open_sites) {
    return std::int64_t{task.client_count()} * task.facility_count() * model_tuning.sites_to_reach /
           std::max(model_tuning.sites_to_reach, open_sites);
}

}  // namespace circa::engines::capacitated
