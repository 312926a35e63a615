#include "uncapacitated/dense_search.hpp"

#include "geometry/products.hpp"
#include "search/parallel.hpp"
#include "search/threshold.hpp"
#include "search/vectorize.hpp"
#include "uncapacitated/dense_candidates.hpp"
#include "uncapacitated/dense_swaps.hpp"

#include <tbb/enumerable_thread_specific.h>
#include <circa/metric_source.hpp>

#include <set>

namespace circa::engines::uncapacitated {
namespace {

struct DenseTuning {
    /// 40 MB, if products can refill it. Otherwise it must hold all the sites, and may take 100 MB.
    static constexpr Threshold refilled_cells{"dense_cells", 10'000'000};
    static constexpr Threshold whole_cells{"whole_dense_cells", 25'000'000};
    static constexpr Threshold fewest_cells{"fewest_dense_cells",
                                            250'000};  ///< Less is quick anyway.
    static constexpr Threshold least_width{"dense_width", 64};
    /// Each move looks at every swap, which must be less work than the rows that it changes.
    static constexpr Index most_open = 300;
    static constexpr Threshold columns_per_open{"dense_columns_per_site", 7};  ///< At least.
    static constexpr double largest_cost = 1e30;
    static constexpr double smallest_cost = 1e-20;
    /// The work of the tabu search for each cell of the table, which is about that of a descent.
    static constexpr double wandering = 1.5;
    static constexpr double wandering_if_refilled = 8;  ///< About half that of the refilling.
    /// In many dimensions all plans cost about the same, and the bound is slow to guide.
    static constexpr double least_gain = 5e-5;

    static constexpr int most_idle_rounds = 2;
};

bool has_products(const Task& task) {
    const SiteCosts& costs = task.costs;
    return costs.follows_metric() && Products::suits(costs.instance().metric) &&
           !costs.instance().has_forbidden_pairs;
}

Index table_width(const Task& task) {
    using Tuning = DenseTuning;
    if (!has_products(task) ||
        !Tuning::refilled_cells.is_passed_by(std::int64_t{task.site_count()} * task.row_count())) {
        return task.site_count();
    }
    const std::int64_t wanted =
        std::max({Tuning::refilled_cells.value() / task.row_count(),
                  Tuning::least_width.cap(std::int64_t{task.site_count()}),
                  Tuning::columns_per_open.cap(std::int64_t{task.site_count()}) *
                      std::ssize(task.best.value())});
    return static_cast<Index>(std::min<std::int64_t>(wanted, task.site_count()));
}

template <class Number>
CIRCA_VECTORIZED void store_costs(std::span<const Number> values, Number weight, Number penalty,
                                  float* __restrict out) {
    for (std::size_t i = 0; i < values.size(); ++i) {
        const Number cost = values[i] * weight;
        out[i] = static_cast<float>(cost < penalty ? cost : penalty);
    }
}

class DenseSearch {
public:
    DenseSearch(Task& task, Random& random)
        : task_(task),
          random_(random),
          width_(table_width(task)),

          table_{.costs = LargeArray<float>(std::int64_t{width_} * task.row_count())} {
        if (has_products(task)) {
            products_.emplace(task.costs.instance().metric);
        }
    }

    void run(const LocalSearchEffort& effort) {
        std::vector<Index> candidates;
        for (int idle = 0; !task_.should_stop();) {
            const double before = task_.best.cost();
            DenseSwaps swaps(task_, table_, fill_table(candidates));
            swaps.descend();
            const double wandering = is_whole() || candidates.empty()
                                         ? DenseTuning::wandering
                                         : DenseTuning::wandering_if_refilled;
            swaps.wander(work_slice(effort.annealing * wandering * width_ * task_.row_count(),
                                    [&] { return effort.annealing == 0 || task_.should_stop(); }),
                         random_);
            task_.try_sites(swaps.open_sites());
            idle = task_.best.cost() <
                           before * (1 - std::min(effort.least_gain, DenseTuning::least_gain))
                       ? 0
                       : idle + 1;
            if (!products_ || is_whole() || idle == DenseTuning::most_idle_rounds ||
                task_.should_stop()) {
                return;
            }
            candidates = next_candidates(task_, *products_, table_, swaps, random_);
        }
    }

private:
    bool is_whole() const { return width_ == task_.site_count(); }

    /// With the best sites, then the candidates, and then others at random. Returns the columns of
    /// the first.
    std::vector<Index> fill_table(const std::vector<Index>& candidates) {
        const std::vector<Index> best = task_.best.value();
        std::vector<Index> all = MetricSource::first_points(task_.site_count());

        table_.sites = is_whole() ? all : best;
        random_.shuffle(all);
        std::set<Index> listed(best.begin(), best.end());
        for (const std::span<const Index> sites :
             {std::span(candidates), std::span<const Index>(all)}) {
            for (const Index site : sites) {
                if (table_.width() < width_ && listed.insert(site).second) {
                    table_.sites.push_back(site);
                }
            }
        }

        if (products_) {
            fill_by_products(*products_);
        } else {
            fill_from_host();
        }
        return is_whole() ? best : MetricSource::first_points(size_of(best));
    }

    void fill_by_products(const Products& products) {
        std::vector<Index> clients(task_.row_count());
        for (Index row = 0; row < size_of(clients); ++row) {
            clients[row] = task_.site_count() + task_.map.client(row);
        }
        products.measure(
            clients, products.places_of(table_.sites),
            [&](Index row, std::span<const float> distances) {
                const double weight =
                    std::min(task_.costs.weight(task_.map.client(row)), DenseTuning::largest_cost);
                store_costs(distances, static_cast<float>(weight),
                            static_cast<float>(task_.penalty(row)), table_.row(row).data());
            });
    }

    void fill_from_host() {
        tbb::enumerable_thread_specific<std::vector<double>> scratch(width_);
        for_each_index(task_.row_count(), [&](Index row) {
            store_costs(task_.costs.row_of(task_.map.client(row), scratch.local()), 1.0,
                        task_.penalty(row), table_.row(row).data());
        });
    }

    Task& task_;
    Random& random_;
    Index width_;

    std::optional<Products> products_;
    DenseTable table_;
};

}  // namespace

bool suits_dense_search(const Task& task) {
    using Tuning = DenseTuning;
    const Index open = size_of(task.best.value());
    const double cost = task.best.cost();
    if (!task.has_plan() || task.has_free_service() || open == 0 || open > Tuning::most_open ||
        cost > Tuning::largest_cost || cost < Tuning::smallest_cost ||
        !Tuning::fewest_cells.is_passed_by(std::int64_t{task.site_count()} * task.row_count())) {
        return false;
    }
    return !Tuning::whole_cells.is_passed_by(std::int64_t{open} * task.site_count()) &&
           (has_products(task) || !task.costs.has_geometry()) &&
           !task.costs.instance().has_forbidden_pairs &&
           !Tuning::whole_cells.is_passed_by(std::int64_t{table_width(task)} * task.row_count());
}

void search_densely(Task& task, const LocalSearchEffort& effort, Random& random) {
    DenseSearch(task, random).run(effort);
}

}  // namespace circa::engines::uncapacitated
