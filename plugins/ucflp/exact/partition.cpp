#include "ucflp/exact/partition.hpp"

#include "linear/site_groups.hpp"
#include "ucflp/exact/tuning.hpp"

namespace circa::ucflp {
namespace {

/// At most what is left out of the model. Parts know no demand for room in all, so the price of
/// that goes into the clients'.
std::vector<double> plain_prices(const Model& model, const Root& root) {
    Relaxation relaxation(model);
    relaxation.restrict_to(Domain::whole(model));
    relaxation.evaluate(Prices{root.prices.clients, root.prices.opening});
    engines::count_work(relaxation.work());
    const double for_room = std::max(0.0, relaxation.price_of_any_room());
    std::vector<double> prices(model.client_count());
    for (Client client{0}; client < model.client_count(); ++client) {
        prices[client] = std::clamp(root.prices.clients[client] + for_room * model.demand(client),
                                    0.0, model.beyond(client));
    }
    return prices;
}

class Cutter {
public:
    Cutter(const Model& model, std::span<const Index> leaders, double surcharge)
        : model_(model), part_of_(leaders.size(), -1), place_(leaders.size()) {
        for (Index site = 0; site < size_of(leaders); ++site) {
            if (leaders[site] == site) {
                part_of_[site] = size_of(cut_.parts);
                cut_.parts.emplace_back();
            }
        }
        for (Index site = 0; site < size_of(leaders); ++site) {
            part_of_[site] = part_of_[leaders[site]];
            std::vector<Facility>& own = cut_.parts[part_of_[site]].model.facilities;
            place_[site] = Site(size_of(own));
            own.push_back(model.facilities[site]);
            own.back().opening_cost += surcharge;
        }
        for (Part& part : cut_.parts) {
            part.model.whole_demands = model.whole_demands;
            part.model.outside = part.model.facility_count();
            part.model.facilities.push_back(
                {.capacity = 1 + model.total_demand(), .required = true});
            part.model.max_open = part.model.facility_count();
        }
        refund_ = surcharge * model.max_open;
    }

    /// `paid` are its sites within its price, of which there is one; `served` is that of the plan.
    void add_client(Client client, double price, std::span<const Index> paid, Index served) {
        std::vector<Index> parts(paid.size());
        std::ranges::transform(paid, parts.begin(), [&](Index site) { return part_of_[site]; });
        std::ranges::sort(parts);
        parts.erase(std::ranges::unique(parts).begin(), parts.end());
        refund_ += price * (size_of(parts) - 1);
        for (const Index part : parts) {
            add_to(part, client, parts.size() > 1 ? price : infinity, price, served);
        }
    }

    Partition result() && {
        std::ranges::for_each(cut_.parts, [](Part& part) { part.model.index_pairs(); });
        cut_.offset = engines::less_rounding(-refund_, refund_);
        return std::move(cut_);
    }

private:
    /// Its arcs end at the first that leaves the part, whose cost it may pay to stay out.
    void add_to(Index index, Client client, double cap, double price, Index served) {
        Part& part = cut_.parts[index];
        std::vector<Arc> arcs;
        int spare = 0;
        cap = std::min(cap, model_.beyond(client));
        Site start(part.model.outside);
        for (const Arc& arc : model_.arcs(client)) {
            if (arc.cost > price && (arc.cost >= cap || part_of_[arc.facility] != index ||
                                     ++spare > part_tuning.spare_arcs)) {
                cap = std::min(cap, arc.cost);
                break;
            }
            if (part_of_[arc.facility] == index) {
                arcs.push_back({arc.cost, place_[arc.facility]});
                start = arc.facility == served ? place_[served] : start;
            }
        }
        if (cap < infinity) {
            arcs.push_back({cap, Site(part.model.outside)});
        }
        part.model.add_client(model_.demand(client), arcs);
        part.prices.clients.push_back(price);
        part.start.push_back(start);
    }

    const Model& model_;
    std::vector<Index> part_of_;  ///< By site.
    std::vector<Site> place_;     ///< Likewise, its number in the part.
    Partition cut_;
    double refund_ = 0;
};

}  // namespace

bool can_be_cut(const Model& model) {
    return !model.has_rules && !model.supply.exists() && model.outside < 0 && !model.is_soft() &&
           !model.has_least_loads() && !model.is_shortlist && model.offset == 0;
}

Partition partition(const Model& model, const Root& root, const Assignment& plan, double most_open,
                    Random& random) {
    std::vector<double> prices = plain_prices(model, root);
    engines::IndexSets paid(model.client_count());
    for (Client client{0}; client < model.client_count(); ++client) {
        const std::span<const Arc> arcs = model.arcs(client);
        prices[client] = std::max(prices[client], arcs.front().cost);
        for (const Arc& arc : std::span(
                 arcs.begin(), std::ranges::upper_bound(arcs, prices[client], {}, &Arc::cost))) {
            engines::list_site(arc.facility, root.facility_shares, paid[client]);
        }
    }
    Cutter cutter(model, engines::group_sites(paid, {}, root.facility_shares, most_open, random),
                  model.max_open < model.facility_count() ? std::max(0.0, root.prices.opening) : 0);
    for (Client client{0}; client < model.client_count(); ++client) {
        cutter.add_client(client, prices[client], paid[client], plan[client]);
    }
    return std::move(cutter).result();
}

}  // namespace circa::ucflp
