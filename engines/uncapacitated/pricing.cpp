#include "uncapacitated/pricing.hpp"

#include "search/parallel.hpp"
#include "search/threshold.hpp"
#include "search/vectorize.hpp"

#include <map>
#include <numeric>

namespace circa::engines::uncapacitated {
namespace {

using Cell = PointTree::Cell;
using Probe = ClientMap::Probe;

struct PricingTuning {
    /// About a second's work. Beyond it, cells are bounded first.
    static constexpr Threshold most_direct_pairs{"priced_pairs", 500'000'000};
    static constexpr Index probes_per_batch = 32;  ///< They share one walk over the rows.
    static constexpr Index cells_per_wave = 256;   ///< Split at once, to keep the threads busy.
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
            task_.scan(some, horizon_, [&](Index probe, Index first_row, std::span<double> costs) {
                incomes[first + probe] += income_from(&prices_[first_row], costs);
            });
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
};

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
    return std::move(pricer).result();
}

}  // namespace circa::engines::uncapacitated
