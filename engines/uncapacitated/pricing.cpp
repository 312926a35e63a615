#include "uncapacitated/pricing.hpp"

#include "search/parallel.hpp"
#include "search/threshold.hpp"
#include "search/vectorize.hpp"
#include "uncapacitated/tangent_income.hpp"

#include <map>
#include <numeric>

namespace circa::engines::uncapacitated {
namespace {

using Cell = PointTree::Cell;
using Probe = ClientMap::Probe;

struct PricingTuning {
    /// About a second's work. Beyond it, cells are bounded first.
    static constexpr Threshold most_direct_pairs{"priced_pairs", 500'000'000};
    static constexpr Index cells_per_open_site = 8;  ///< Over which the promising sites are spread.
    static constexpr Index probes_per_batch = 32;    ///< They share one walk over the rows.
    static constexpr Index cells_per_wave = 256;     ///< Split at once, to keep the threads busy.
};

CIRCA_VECTORIZED double income_from(const double* prices, std::span<double> costs) {
    for (std::size_t i = 0; i < costs.size(); ++i) {
        const double gain = prices[i] - costs[i];
        costs[i] = gain > 0 ? gain : 0;
    }
    return std::reduce(costs.begin(), costs.end());
}

class Pricer {
public:
    Pricer(const Task& task, std::span<const double> prices, std::span<const Index> sites)
        : task_(task),
          prices_(prices),
          horizon_(task.horizon(prices)),
          wanted_(task.site_count()),
          found_{task.opening, {}} {
        const double all = std::accumulate(prices.begin(), prices.end(), 0.0);
        std::ranges::for_each(found_.reduced, [&](double& reduced) { reduced -= all; });
        std::ranges::for_each(sites, [&](Index site) { wanted_[site] = true; });
    }

    /// Prices each probe's sites, and returns the least reduced cost of each. Probes that a stop
    /// passes over keep what is known.
    std::vector<double> price(std::span<const Probe> probes) {
        constexpr Index batch_size = PricingTuning::probes_per_batch;
        std::vector<double> incomes(probes.size());
        for_each_index((size_of(probes) + batch_size - 1) / batch_size, [&](Index batch) {
            const Index first = batch * batch_size;
            const auto some = probes.subspan(first, std::min(batch_size, size_of(probes) - first));
            if (task_.should_stop()) {
                std::fill_n(incomes.begin() + first, some.size(), infinity);
                return;
            }
            std::array<TangentIncome::Sum, batch_size> sums{};
            task_.scan(some, horizon_, [&](Index probe, Index first_row, std::span<double> costs) {
                const double income = income_from(&prices_[first_row], costs);
                incomes[first + probe] += income;
                if (const Cell* cell = some[probe].cell;
                    tangents_ && cell != nullptr && income > 0) {
                    tangents_->add_rows(cell->pivot, cell->reach, first_row, size_of(costs),
                                        sums.at(probe));
                }
            });
            for (Index probe = 0; probe < size_of(some) && tangents_; ++probe) {
                if (const Cell* cell = some[probe].cell) {
                    incomes[first + probe] =
                        std::min(incomes[first + probe], sums.at(probe).most_within(cell->reach));
                }
            }
        });
        std::vector<double> least(probes.size(), infinity);
        for (std::size_t i = 0; i < probes.size(); ++i) {
            for (const Index site : members(probes[i])) {
                double& reduced = found_.reduced[site];
                reduced = std::max(reduced, task_.opening[site] - incomes[i]);
                least[i] = wanted_[site] ? std::min(least[i], reduced) : least[i];
            }
            if (probes[i].cell == nullptr) {
                found_.promising.push_back(probes[i].site);
            }
        }
        return least;
    }

    /// The cell with the least reduced cost goes first, since it holds the bound down.
    void descend(const PointTree& tree, double level, const ShouldStop& should_stop) {
        tangents_ = TangentIncome::of(task_, prices_);
        std::multimap<double, const Cell*> open{{-infinity, &tree.root()}};
        while (!open.empty() && !should_stop()) {
            std::vector<Probe> probes;
            for (Index taken = 0; taken < PricingTuning::cells_per_wave && !open.empty(); ++taken) {
                add_parts(tree, *open.extract(open.begin()).mapped(), probes);
            }
            const std::vector<double> least = price(probes);
            for (std::size_t i = 0; i < probes.size(); ++i) {
                if (probes[i].cell != nullptr && least[i] < level) {
                    open.emplace(least[i], probes[i].cell);
                }
            }
        }
        for (const auto& [least, cell] : open) {
            if (wanted_[cell->pivot]) {
                found_.promising.push_back(cell->pivot);
            }
        }
    }

    SitePrices result() && {
        std::ranges::stable_sort(found_.promising, {},
                                 [&](Index site) { return found_.reduced[site]; });
        return std::move(found_);
    }

private:
    std::span<const Index> members(const Probe& probe) const {
        return probe.cell != nullptr ? task_.costs.site_tree()->points(*probe.cell)
                                     : std::span(&probe.site, 1);
    }

    void add_parts(const PointTree& tree, const Cell& cell, std::vector<Probe>& probes) const {
        const auto is_wanted = [&](Index site) -> bool { return wanted_[site]; };
        if (cell.is_leaf()) {
            for (const Index site : tree.points(cell)) {
                if (is_wanted(site)) {
                    probes.push_back({site});
                }
            }
            return;
        }
        for (const Cell* child : {cell.left, cell.right}) {
            if (std::ranges::any_of(tree.points(*child), is_wanted)) {
                probes.push_back({child->pivot, child});
            }
        }
    }

    const Task& task_;
    std::span<const double> prices_;
    ClientMap::Horizon horizon_;
    std::vector<bool> wanted_;
    SitePrices found_;
    std::optional<TangentIncome> tangents_;
};

/// The best sites are neighbours, and one of them would do. So the best of each cell goes first.
void spread_out(std::vector<Index>& sites, const PointTree& tree, Index cell_count) {
    std::vector<Index> ends;
    for (const Cell* cell : tree.parts(cell_count)) {
        ends.push_back(cell->end);
    }
    std::ranges::sort(ends);
    std::vector<bool> is_taken(ends.size());
    std::vector<Index> first;
    std::vector<Index> others;
    for (const Index site : sites) {
        const auto cell = std::ranges::upper_bound(ends, tree.position(site)) - ends.begin();
        (is_taken[cell] ? others : first).push_back(site);
        is_taken[cell] = true;
    }
    sites = std::move(first);
    sites.insert(sites.end(), others.begin(), others.end());
}

}  // namespace

SitePrices price_sites(const Task& task, std::span<const double> prices,
                       std::span<const Index> sites, double level, double pairs_per_site,
                       const ShouldStop& should_stop) {
    Pricer pricer(task, prices, sites);
    const bool large =
        PricingTuning::most_direct_pairs.is_passed_by(pairs_per_site * size_of(sites));
    if (const PointTree* tree = large ? task.costs.site_tree() : nullptr) {
        pricer.descend(*tree, level, should_stop);
    } else {
        std::vector<Probe> probes;
        std::ranges::for_each(sites, [&](Index site) { probes.push_back({site}); });
        pricer.price(probes);
    }
    SitePrices found = std::move(pricer).result();
    if (const PointTree* tree = task.costs.site_tree()) {
        spread_out(found.promising, *tree,
                   PricingTuning::cells_per_open_site * size_of(task.best.value()));
    }
    return found;
}

}  // namespace circa::engines::uncapacitated
