#include "ucflp/thesis/soft_moves.hpp"

#include "geometry/domain.hpp"

#include <cmath>

namespace circa::ucflp {
namespace {

/// Some clients that move together, and what that saves without the copies at their new site.
struct Parcel {
    std::vector<Index> clients{};
    double load = 0;
    double gain = 0;
};

class CopySearch {
public:
    CopySearch(const FacilityInstance& instance, const engines::UnitCosts& costs,
               std::vector<Index> start)
        : assignment(std::move(start)), instance_(instance), costs_(costs) {}

    std::vector<Index> assignment;

    /// Makes the best move to this site, if one gains enough.
    bool move_to(Index site) {
        std::vector<Parcel> at_sites(costs_.site_count());
        std::vector<Parcel> alone;
        for (Index client = 0; client < costs_.client_count(); ++client) {
            const double gain = service(client, assignment[client]) - service(client, site);
            Parcel& own = at_sites[assignment[client]];
            own = {std::move(own.clients), own.load + instance_.demand[client], own.gain + gain};
            own.clients.push_back(client);
            alone.push_back({{client}, instance_.demand[client], gain});
        }
        double total = 0;
        for (Index other = 0; other < costs_.site_count(); ++other) {
            const double copies =
                at_sites[other].clients.empty() ? 0 : opening(other, at_sites[other].load);
            at_sites[other].gain += copies;
            total += copies;
        }
        for (Index client = 0; client < costs_.client_count(); ++client) {
            total += service(client, assignment[client]);
        }
        const Parcel here = std::exchange(at_sites[site], {});
        const Parcel best = std::ranges::max({best_prefix(site, here, std::move(at_sites)),
                                              best_prefix(site, here, std::move(alone))},
                                             {}, &Parcel::gain);
        // The analysis adds up a few moves for each site, so the factor rises by under 0.1%.
        if (!(best.gain > 1e-4 * total / costs_.site_count())) {
            return false;
        }
        std::ranges::for_each(best.clients, [&](Index client) { assignment[client] = site; });
        return true;
    }

private:
    double service(Index client, Index site) const {
        return costs_.weights[client] * costs_.distances[site][client];
    }

    /// Scaled by the square root of 3, less 1, which turns the factor 4 into 3.73.
    double opening(Index site, double load) const {
        constexpr double scale = 0.732;
        return scale * costs_.opening[site] *
               std::max(1.0, std::ceil(load / largest_load(instance_.capacity[site])));
    }

    /// The greedy knapsack, for every number of copies at once.
    Parcel best_prefix(Index site, const Parcel& here, std::vector<Parcel> parcels) const {
        std::erase_if(parcels, [](const Parcel& parcel) { return !(parcel.gain > 0); });
        std::ranges::stable_sort(parcels, {},
                                 [](const Parcel& parcel) { return parcel.load / parcel.gain; });
        Parcel taken{{}, here.load, here.clients.empty() ? 0 : opening(site, here.load)};
        std::pair<double, std::size_t> best(0, 0);
        for (const Parcel& parcel : parcels) {
            taken.clients.insert(taken.clients.end(), parcel.clients.begin(), parcel.clients.end());
            taken.load += parcel.load;
            taken.gain += parcel.gain;
            best = std::max(best, {taken.gain - opening(site, taken.load), taken.clients.size()});
        }
        taken.clients.resize(best.second);
        taken.gain = best.first;
        return taken;
    }

    const FacilityInstance& instance_;
    const engines::UnitCosts& costs_;
};

}  // namespace

std::vector<Index> improve_by_copies(const FacilityInstance& instance,
                                     const engines::UnitCosts& costs, std::vector<Index> assignment,
                                     const Context& context) {
    CopySearch search(instance, costs, std::move(assignment));
    for (Index site = 0, idle = 0; idle < costs.site_count();
         site = (site + 1) % costs.site_count()) {
        engines::stop_if_asked(context);
        idle = search.move_to(site) ? 0 : idle + 1;
    }
    return search.assignment;
}

}  // namespace circa::ucflp
