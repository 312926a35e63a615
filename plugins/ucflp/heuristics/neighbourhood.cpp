#include "ucflp/heuristics/neighbourhood.hpp"

#include "ucflp/heuristics/tuning.hpp"

#include <cmath>

namespace circa::ucflp {
namespace {

class Chooser {
public:
    Chooser(const Model& model, const Root& root, const Assignment& assignment, Random& random)
        : model_(model),
          root_(root),
          assignment_(assignment),
          random_(random),
          open_(model.open_sites(assignment)),
          members_(model.facility_count()) {
        for (Client client{0}; client < model.client_count(); ++client) {
            members_[assignment[client]].push_back(client);
        }
    }

    Neighbourhood sites(Client first, Index size) {
        std::vector<Site> area = grow_area(first, size);
        std::vector<Client> clients;
        for (const Site facility : area) {
            clients.insert(clients.end(), members_[facility].begin(), members_[facility].end());
        }
        std::vector<Client> asking = clients;
        if (site_of(first) == model_.outside) {  // It gets more say than all others together.
            asking.resize(2 * clients.size() + 1, first);
        }
        std::vector<Site> closed =
            liked_closed(asking, neighbourhood_tuning.extra_closed_sites +
                                     neighbourhood_tuning.closed_per_open_site * size_of(area));
        area.insert(area.end(), closed.begin(), closed.end());
        std::ranges::copy(unserved_near(area, first, size), std::back_inserter(clients));
        return build(clients, closed);
    }

    Neighbourhood packing(Client first, Index size) {
        std::vector<std::pair<double, Client>> order;
        const std::vector<Site> area = grow_area(
            first, static_cast<Index>(size * random_.uniform(neighbourhood_tuning.least_area,
                                                             neighbourhood_tuning.most_area)));
        for (const Site facility : area) {
            for (const Client client : members_[facility]) {
                order.emplace_back(
                    regret(client) * random_.uniform(neighbourhood_tuning.least_regret_noise, 1),
                    client);
            }
        }
        std::ranges::sort(order);
        std::vector<Client> clients(std::min(size, size_of(order)));
        std::transform(order.begin(), order.begin() + size_of(clients), clients.begin(),
                       [](const auto& entry) { return entry.second; });
        std::ranges::copy(unserved_near(area, first, size / 2), std::back_inserter(clients));
        return build(clients, {});
    }

private:
    Site site_of(Client client) const { return Site(assignment_[client]); }

    bool is_open(Site facility) const { return open_[facility]; }

    /// The unserved clients are everywhere, so they form no area.
    bool is_local(Site facility) const {
        return !members_[facility].empty() && facility != model_.outside;
    }

    /// Up to `count` unserved clients with an arc to one of these sites, and `first` if it is one.
    std::vector<Client> unserved_near(std::span<const Site> sites, Client first, Index count) {
        std::vector<Client> found;
        if (model_.outside < 0) {
            return found;
        }
        std::vector<bool> is_near(model_.facility_count());
        std::ranges::for_each(sites, [&](Site site) { is_near[site] = true; });
        std::ranges::copy_if(
            members_[model_.outside], std::back_inserter(found), [&](Client client) {
                return client != first &&
                       std::ranges::any_of(scanned_arcs(client),
                                           [&](const Arc& arc) { return is_near[arc.facility]; });
            });
        random_.shuffle(found);
        found.resize(std::min(size_of(found), count));
        if (site_of(first) == model_.outside) {
            found.push_back(first);
        }
        return found;
    }

    std::span<const Arc> scanned_arcs(Client client) const {
        const std::span<const Arc> arcs = model_.arcs(client);
        return arcs.first(neighbourhood_tuning.arcs_scanned.cap(arcs.size()));
    }

    /// Per unit of demand, what the client would lose at its best other open facility.
    double regret(Client client) const {
        for (const Arc& arc : model_.arcs(client)) {
            if (arc.facility != site_of(client) && is_open(arc.facility)) {
                return (arc.cost - model_.cost(client, site_of(client))) /
                       (model_.demand(client) + 1e-9);
            }
        }
        return infinity;
    }

    /// At least two open facilities, with about `size` clients. Each next one is the nearest new
    /// one for the first client, or for a random client of the area.
    std::vector<Site> grow_area(Client first, Index size) {
        const double wander = random_.uniform();
        std::vector<Site> area{site_of(first)};
        if (!is_local(area[0])) {  // Any site might move to an unserved client.
            area[0] = site_of(Client(random_.below(model_.client_count())));
        }
        if (!is_local(area[0])) {
            return {};
        }
        std::vector<bool> taken(model_.facility_count());
        taken[area[0]] = true;
        Index clients = size_of(members_[area[0]]);
        for (int misses = 0;
             (clients < size || area.size() < 2) && misses < neighbourhood_tuning.most_misses;) {
            const Client client = misses > 0 || random_.chance(wander)
                                      ? random_.pick(members_[random_.pick(area)])
                                      : first;
            const std::span<const Arc> arcs = model_.arcs(client);
            const auto next = std::ranges::find_if(arcs, [&](const Arc& arc) {
                return !taken[arc.facility] && is_local(arc.facility);
            });
            if (next == arcs.end()) {
                ++misses;
                continue;
            }
            taken[next->facility] = true;
            area.push_back(next->facility);
            clients += size_of(members_[next->facility]);
        }
        return area;
    }

    /// The closed facilities that these clients would pay most for, at the root's prices, and that
    /// the root opened most.
    std::vector<Site> liked_closed(const std::vector<Client>& clients, Index count) {
        std::vector<double> offers(model_.facility_count());
        std::vector<double> loads(model_.facility_count());
        for (const Client client : clients) {
            const double price =
                neighbourhood_tuning.price_markup *
                std::max(root_.prices.clients[client], model_.cost(client, site_of(client)));
            for (const Arc& arc : model_.arcs(client)) {
                if (arc.cost > price) {
                    break;
                }
                offers[arc.facility] += price - arc.cost;
                loads[arc.facility] += model_.demand(client);
            }
        }
        std::vector<std::pair<double, Site>> order;
        for (Site facility{0}; facility < model_.facility_count(); ++facility) {
            const Facility& site = model_.facilities[facility];
            if (!is_open(facility) && offers[facility] > 0) {
                const double fitting =
                    std::sqrt(std::min(1.0, site.capacity / (loads[facility] + 1e-300)));
                const double worth =
                    offers[facility] * fitting /
                    (std::max(0.0, site.opening_cost + root_.prices.opening) + 1e-9);
                order.emplace_back(worth *
                                       (neighbourhood_tuning.base_liking +
                                        std::sqrt(root_.facility_shares[facility])) *
                                       random_.uniform(neighbourhood_tuning.least_site_noise, 1),
                                   facility);
            }
        }
        std::ranges::sort(order, std::greater());
        std::vector<Site> liked(std::min(count, size_of(order)));
        std::transform(order.begin(), order.begin() + size_of(liked), liked.begin(),
                       [](const auto& entry) { return entry.second; });
        return liked;
    }

    Neighbourhood build(const std::vector<Client>& clients, const std::vector<Site>& closed) {
        Neighbourhood part{.prices = {.opening = root_.prices.opening, .rows = root_.prices.rows},
                           .clients = clients};
        std::vector<bool> freed(model_.client_count());
        std::ranges::for_each(clients, [&](Client client) { freed[client] = true; });
        std::vector<std::optional<Facility>> offered(model_.facility_count());
        Index open = 0;
        for (Site facility{0}; facility < model_.facility_count(); ++facility) {
            open += is_open(facility) ? 1 : 0;
            if (is_open(facility) || std::ranges::count(closed, facility) > 0) {
                offered[facility] = remainder(facility, freed);
            }
        }
        part.model.whole_demands = model_.whole_demands;
        part.model.whole_costs = model_.whole_costs;
        Index open_inside = 0;
        std::vector<Site> local(model_.facility_count(), Site{-1});
        const auto local_index = [&](Site facility) {
            if (local[facility] < 0) {
                local[facility] = Site(size_of(part.facilities));
                part.facilities.push_back(facility);
                part.model.facilities.push_back(*offered[facility]);
                open_inside += is_open(facility) ? 1 : 0;
            }
            return local[facility];
        };
        for (const Client client : clients) {
            const Site own = site_of(client);
            std::vector<Arc> arcs{
                {model_.cost(client, own), local_index(own), model_.terms_of(client, own)}};
            for (const Arc& arc : scanned_arcs(client)) {
                const std::optional<Facility>& site = offered[arc.facility];
                if (arcs.size() < neighbourhood_tuning.most_arcs && arc.facility != own && site &&
                    site->holds(model_.demand(client))) {
                    arcs.push_back({arc.cost, local_index(arc.facility), arc.terms});
                }
            }
            part.current.push_back(local[own]);
            part.prices.clients.push_back(root_.prices.clients[client]);
            part.model.add_client(model_.demand(client), arcs);
        }
        part.model.max_open =
            std::min(model_.max_open - open + open_inside, part.model.facility_count());
        part.model.min_open = std::max(0, model_.min_open - open + open_inside);
        part.model.outside = model_.outside >= 0 ? local[model_.outside] : -1;
        part.model.has_rules = model_.has_rules;
        part.model.rows = model_.rows;
        part.model.index_pairs();
        if (model_.has_rules) {
            fit_rules(part);
        }
        if (model_.supply.exists()) {
            fit_supply(part, freed, local);
        }
        return part;
    }

    /// All sites keep drawing on the plants. A few plants may open or close, and the others stay as
    /// they are.
    void fit_supply(Neighbourhood& part, const std::vector<bool>& freed,
                    std::span<const Site> local) {
        ModelSupply& supply =
            part.model.supply = {.network = model_.supply.network, .unit = model_.supply.unit};
        const auto add = [&](Site facility) {
            SupplyNetwork::Load load = model_.supply.sites[facility];
            for (const Client client : members_[facility]) {
                load.amount +=
                    freed[client] || load.site < 0 ? 0 : supply.unit * model_.demand(client);
            }
            supply.sites.push_back(load);
            part.prices.supply.sites.push_back(root_.prices.supply.sites[facility]);
        };
        std::ranges::for_each(part.facilities, add);
        for (Site facility{0}; facility < model_.facility_count(); ++facility) {
            if (local[facility] < 0 && is_local(facility)) {
                add(facility);
            }
        }
        part.prices.supply.plants = root_.prices.supply.plants;

        const std::vector<Index> used =
            model_.supplies_of(assignment_).value_or(SupplyNetwork::Supplies()).plants;
        const auto is_used = [&](Index plant) { return std::ranges::binary_search(used, plant); };
        supply.plants = model_.supply.plants;
        for (Index plant = 0; plant < size_of(supply.plants); ++plant) {
            const Index alike =
                is_used(plant) ? size_of(used) : size_of(supply.plants) - size_of(used);
            if (supply.plants[plant] == Choice::free &&
                !random_.chance(neighbourhood_tuning.free_plants / alike)) {
                supply.plants[plant] = is_used(plant) ? Choice::open : Choice::closed;
            }
        }
        part.current = part.model.with_plants(std::move(part.current), is_used);
    }

    /// The part gets what the rest of the plan leaves of each side row, and an offset that keeps
    /// its costs above 0.
    void fit_rules(Neighbourhood& part) const {
        Model& model = part.model;
        part.current = model.with_idle(std::move(part.current),
                                       [&](Site site) { return is_open(part.facilities[site]); });
        for (const Facility& facility : model.facilities) {
            model.offset += std::max(0.0, -facility.opening_cost);
        }
        const std::vector<double> whole = model_.row_excess(assignment_);
        const std::vector<double> own = model.row_excess(part.current);
        for (Index row = 0; row < model.rows.size(); ++row) {
            model.rows.limits[row] += own[row] - whole[row];
        }
        std::ranges::replace(model.rows.kinds, ModelRows::Kind::partial,
                             ModelRows::Kind::over_pairs);
    }

    Facility remainder(Site facility, const std::vector<bool>& freed) const {
        Facility site = model_.facilities[facility];
        double load = 0;
        for (const Client client : members_[facility]) {
            load += freed[client] ? 0 : model_.demand(client);
            site.required = site.required || !freed[client];
        }
        site.capacity += site.is_soft() ? site.copies_for(load) * site.copy_capacity : 0;
        site.capacity = std::max(0.0, site.capacity - load);
        site.least_load = std::max(0.0, site.least_load - load);
        site.opening_cost = site.required ? 0 : site.opening_cost;
        return site;
    }

    const Model& model_;
    const Root& root_;
    const Assignment& assignment_;
    Random& random_;
    std::vector<bool> open_;
    std::vector<std::vector<Client>> members_;
};

}  // namespace

Neighbourhood choose_neighbourhood(const Model& model, const Root& root,
                                   const Assignment& assignment, NeighbourhoodKind kind,
                                   Client first, Index size, Random& random) {
    Chooser chooser(model, root, assignment, random);
    return kind == NeighbourhoodKind::sites ? chooser.sites(first, size)
                                            : chooser.packing(first, size);
}

}  // namespace circa::ucflp
