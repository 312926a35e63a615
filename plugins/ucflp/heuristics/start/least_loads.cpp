#include "ucflp/heuristics/start/least_loads.hpp"

#include "ucflp/heuristics/tuning.hpp"

#include <circa/metric_source.hpp>

namespace circa::ucflp {
namespace {

class Filling {
public:
    Filling(const Model& model, Assignment plan, const PairCost& cost, const Context& context)
        : model_(model),
          cost_(cost),
          context_(context),
          customers_(model.customers()),
          plan_(std::move(plan)),
          loads_(model.facility_count()),
          open_(model.open_sites(plan_)) {
        for (Index client = 0; client < model.client_count(); ++client) {
            loads_[plan_[client]] += model.demand(client);
            paid_.push_back(model.cost(Client(client), Site(plan_[client])));
        }
        for (Index site = 0; site < model.facility_count() && open_count() < model.min_open;
             ++site) {
            open_[site] = true;
        }
    }

    const Assignment& plan() const { return plan_; }

    double total_lack() const {
        double total = 0;
        for (Index site = 0; site < model_.facility_count(); ++site) {
            total += std::max(0.0, lack(site));
        }
        return total;
    }

    /// In each round the sites farthest from any spare load draw first, and so pass their lack on.
    void pass_along_chains() {
        double least_lack = total_lack();
        for (int idle = 0;
             idle < start_tuning.most_idle_fillings && least_lack > 0 && !context_.should_stop();) {
            const std::vector<Index> steps = steps_from_spare_load();
            std::vector<Index> sites = MetricSource::first_points(model_.facility_count());
            std::ranges::stable_sort(sites, std::greater(),
                                     [&](Index site) { return steps[site]; });
            for (const Index site : sites) {
                if (lack(site) > 0 && steps[site] != unreached) {
                    draw_along_arcs(site, steps);
                }
            }
            idle = total_lack() < least_lack ? 0 : idle + 1;
            least_lack = std::min(least_lack, total_lack());
        }
    }

    /// Takes spare clients from anywhere, if they can be enough.
    void draw_from_afar() {
        for (Index site = 0; site < model_.facility_count(); ++site) {
            if (lack(site) <= 0 || surplus() < 0 || context_.should_stop()) {
                continue;
            }
            std::vector<Model::Customer> spare;
            for (Client client{0}; client < model_.client_count(); ++client) {
                if (const double cost = is_spare(client) ? cost_(client, site) : infinity;
                    cost < infinity) {
                    spare.push_back({client, cost});
                }
            }
            draw(site, spare, [&](Index client) { return is_spare(client); });
        }
    }

    /// Those that have least of their least load go first, until their loads can make up for what
    /// the others lack. Returns whether any closed.
    bool close_lacking_sites() {
        std::vector<Index> sites = MetricSource::first_points(model_.facility_count());
        std::erase_if(
            sites, [&](Index site) { return lack(site) <= 0 || model_.facilities[site].required; });
        std::ranges::stable_sort(sites, {}, [&](Index site) {
            return loads_[site] / model_.facilities[site].least_load;
        });
        const Index before = open_count();
        for (const Index site : sites) {
            if (lack(site) > 0 && open_count() > model_.min_open && !context_.should_stop() &&
                close(site) && surplus() >= 0) {
                break;
            }
        }
        return open_count() < before;
    }

private:
    static constexpr Index unreached = INT32_MAX;

    Index open_count() const { return static_cast<Index>(std::ranges::count(open_, true)); }

    /// Below 0 if it has load to spare.
    double lack(Index site) const {
        return open_[site] ? model_.facilities[site].least_load - loads_[site] : 0;
    }

    double surplus() const {
        double total = 0;
        for (Index site = 0; site < model_.facility_count(); ++site) {
            total -= lack(site);
        }
        return total;
    }

    bool is_spare(Index client) const { return model_.demand(client) <= -lack(plan_[client]); }

    bool fits(Index client, Index site) const {
        return model_.facilities[site].holds(loads_[site] + model_.demand(client));
    }

    void move(Index client, const Arc& arc) {
        loads_[plan_[client]] -= model_.demand(client);
        loads_[arc.facility] += model_.demand(client);
        plan_[client] = arc.facility;
        paid_[client] = arc.cost;
    }

    /// For each open site, the moves in the shortest chain that brings it a spare client.
    std::vector<Index> steps_from_spare_load() const {
        std::vector<Index> steps(model_.facility_count(), unreached);
        std::vector<Index> queue;
        const auto reach_from = [&](Index client, Index step) {
            for (const Arc& arc : model_.arcs(client)) {
                if (steps[arc.facility] == unreached && open_[arc.facility] &&
                    arc.facility != plan_[client]) {
                    steps[arc.facility] = step;
                    queue.push_back(arc.facility);
                }
            }
        };
        std::vector<std::vector<Index>> members(model_.facility_count());
        for (Index client = 0; client < model_.client_count(); ++client) {
            if (model_.demand(client) > 0 && is_spare(client)) {
                reach_from(client, 1);
            } else if (model_.demand(client) > 0) {
                members[plan_[client]].push_back(client);
            }
        }
        std::size_t done = 0;
        while (done < queue.size()) {
            const Index site = queue[done++];
            for (const Index client : members[site]) {
                reach_from(client, steps[site] + 1);
            }
        }
        return steps;
    }

    /// Takes spare clients, and those of sites that are nearer to a spare one.
    void draw_along_arcs(Index site, std::span<const Index> steps) {
        draw(site, customers_[site],
             [&](Index client) { return is_spare(client) || steps[plan_[client]] < steps[site]; });
    }

    /// Takes those first whose cost rises least for a unit of demand.
    template <class Test>
    void draw(Index site, std::span<const Model::Customer> customers, const Test& may_leave) {
        const auto may_come = [&](Index client) {
            return plan_[client] != site && model_.demand(client) > 0 && fits(client, site) &&
                   may_leave(client);
        };
        std::vector<std::pair<double, const Model::Customer*>> order;
        for (const Model::Customer& customer : customers) {
            if (const Index client = customer.client; may_come(client)) {
                order.emplace_back((customer.cost - paid_[client]) / model_.demand(client),
                                   &customer);
            }
        }
        std::ranges::sort(order);
        // What it takes beyond its lack may be missed elsewhere, so that is the last resort.
        for (const bool may_exceed : {false, true}) {
            for (const auto& [rise, customer] : order) {
                const Index client = customer->client;
                if (lack(site) > 0 && (may_exceed || model_.demand(client) <= lack(site)) &&
                    may_come(client)) {
                    move(client, {customer->cost, Site(site)});
                }
            }
        }
    }

    /// The cheapest other open site with room. Its cost is infinite if there is none.
    Arc other_place(Index client) const {
        const auto takes = [&](Index site) {
            return site != plan_[client] && open_[site] && fits(client, site);
        };
        const std::span<const Arc> arcs = model_.arcs(client);
        if (const auto arc = std::ranges::find_if(arcs, takes, &Arc::facility); arc != arcs.end()) {
            return *arc;
        }
        Arc best{infinity};
        for (Site site{0}; site < model_.facility_count(); ++site) {
            if (takes(site)) {
                best = std::min(best, Arc{cost_(client, site), site}, cheaper);
            }
        }
        return best;
    }

    /// Does nothing unless each of its clients finds another place. The largest go first.
    bool close(Index site) {
        std::vector<std::pair<Index, double>> members;
        for (Index client = 0; client < model_.client_count(); ++client) {
            if (plan_[client] == site) {
                members.emplace_back(client, paid_[client]);
            }
        }
        std::ranges::stable_sort(members, std::greater(),
                                 [&](const auto& member) { return model_.demand(member.first); });
        for (const auto& member : members) {
            const Arc place = other_place(member.first);
            if (place.cost == infinity) {
                for (const auto& [client, paid] : members) {
                    move(client, {paid, Site(site)});
                }
                return false;
            }
            move(member.first, place);
        }
        open_[site] = false;
        return true;
    }

    const Model& model_;
    const PairCost& cost_;
    Context context_;
    std::vector<std::vector<Model::Customer>> customers_;
    Assignment plan_;
    std::vector<double> paid_;  ///< By client.
    std::vector<double> loads_;
    std::vector<bool> open_;
};

}  // namespace

std::optional<Assignment> with_least_loads(const Model& model, Assignment plan,
                                           const PairCost& cost, const Context& context) {
    Filling filling(model, std::move(plan), cost, context);
    do {
        filling.pass_along_chains();
        filling.draw_from_afar();
        if (filling.total_lack() == 0) {
            return filling.plan();
        }
    } while (filling.close_lacking_sites());
    return std::nullopt;
}

}  // namespace circa::ucflp
