#include "ucflp/heuristics/start/site_moves.hpp"

#include "search/checks.hpp"
#include "ucflp/heuristics/tuning.hpp"

#include <cassert>
#include <numeric>

namespace circa::ucflp {

SiteMoves::SiteMoves(const Model& model, const Assignment& start)
    : model_(model),
      plan_(model),
      least_gain_(1e-9 * model.total_cost(start)),
      customers_(model.customers()),
      added_load_(model.facility_count()),
      clients_lost_(model.facility_count()),
      shifted_(model.client_count()) {
    restart(start);
}

void SiteMoves::restart(const Assignment& start) {
    plan_.reset(start);
}

double SiteMoves::sweep(const Context& context, Random& random) {
    std::vector<Site> sites(model_.facility_count());
    std::iota(sites.begin(), sites.end(), Site{0});
    random.shuffle(sites);
    double saved = 0;
    closable_.clear();
    for (const Site site : sites) {
        if (plan_.is_open(site) && !model_.facilities[site].required && !context.should_stop()) {
            const Move move = evaluate(none, {}, site);
            saved += plan_.open_count() > model_.min_open ? apply(move) : 0;
            closable_.emplace_back(move.gain, site);
        }
    }
    std::ranges::sort(closable_);
    for (const Site site : sites) {
        if (!plan_.is_open(site) && !context.should_stop()) {
            saved += try_opening(site);
        }
    }
    assert(plan_.is_consistent());
    return saved;
}

/// Alone, in place of a site nearby, or in place of the one that is missed least.
double SiteMoves::try_opening(Site site) {
    std::vector<Customer> takers;
    double hope = -model_.facilities[site].opening_cost;
    for (const Customer& customer : customers_[site]) {
        if (const double gain = plan_.service_cost(customer.client) - customer.cost; gain >= 0) {
            takers.push_back(customer);
            hope += gain;
        }
    }
    std::vector<Site> closings = rivals_of(takers);
    while (!closable_.empty() && !plan_.is_open(closable_.back().second)) {
        closable_.pop_back();
    }
    if (plan_.open_count() < model_.max_open) {
        if (hope > 0) {
            closings.push_back(none);
        }
    } else if (!closable_.empty() && hope + closable_.back().first > 0) {
        closings.push_back(closable_.back().second);
    }
    Move best;
    for (const Site closed : closings) {
        if (Move move = evaluate(site, takers, closed); move.gain > best.gain) {
            best = std::move(move);
        }
    }
    return apply(best);
}

/// The sites that would lose the largest shares of their clients.
std::vector<Site> SiteMoves::rivals_of(std::span<const Customer> takers) {
    std::vector<Site> rivals;
    for (const Customer& taker : takers) {
        const Site site = plan_.site_of(taker.client);
        if (!model_.facilities[site].required && clients_lost_[site]++ == 0) {
            rivals.push_back(site);
        }
    }
    std::ranges::sort(rivals, std::greater(), [&](Site site) {
        return std::pair(static_cast<double>(clients_lost_[site]) / size_of(plan_.clients_of(site)),
                         site);
    });
    std::ranges::for_each(rivals, [&](Site site) { clients_lost_[site] = 0; });
    rivals.resize(std::min(rivals.size(), shortlist_tuning.most_rivals));
    return rivals;
}

/// The client's cheapest arc to a site that has room after the move so far.
const Arc* SiteMoves::refuge(Client client, Site opened, Site closed) const {
    for (const Arc& arc : model_.arcs(client)) {
        if (arc.facility != closed && (arc.facility == opened || plan_.is_open(arc.facility)) &&
            added_load_[arc.facility] + model_.demand(client) <= plan_.room(arc.facility)) {
            return &arc;
        }
    }
    return nullptr;
}

/// Who would gain at the opened site, against staying or against the next site with room.
std::vector<SiteMoves::Bid> SiteMoves::bids_for(Site opened, std::span<const Customer> takers,
                                                Site closed) const {
    std::vector<Bid> bids;
    double asked = 0;
    const auto bid = [&](const Customer& customer, double otherwise) {
        if (const double demand = model_.demand(customer.client); customer.cost < otherwise) {
            bids.push_back(
                {demand > 0 ? (otherwise - customer.cost) / demand : infinity, customer});
            asked += demand;
        }
    };
    for (const Customer& taker : takers) {
        if (plan_.site_of(taker.client) != closed) {
            bid(taker, plan_.service_cost(taker.client));
        }
    }
    for (const Client client :
         closed != none ? plan_.clients_of(closed) : std::span<const Client>()) {
        const Arc* other = refuge(client, none, closed);
        bid({client, model_.cost(client, opened)}, other != nullptr ? other->cost : infinity);
    }
    if (asked > model_.facilities[opened].capacity) {
        std::ranges::sort(bids, std::greater(), &Bid::gain_per_unit);
    }
    return bids;
}

/// Whether the site keeps its least load without the client, after the move so far.
bool SiteMoves::can_spare(Site site, Client client) const {
    const double least = model_.facilities[site].least_load;
    return least <= 0 || plan_.load(site) + added_load_[site] - model_.demand(client) >= least;
}

void SiteMoves::add_shift(Move& move, Client client, const Arc& arc) {
    move.shifts.emplace_back(client, arc);
    move.gain += plan_.service_cost(client) - arc.cost;
    added_load_[plan_.site_of(client)] -= model_.demand(client);
    added_load_[arc.facility] += model_.demand(client);
    shifted_[client] = true;
}

/// Either site may be `none`. The gain is minus infinity if a client finds no room.
SiteMoves::Move SiteMoves::evaluate(Site opened, std::span<const Customer> takers, Site closed) {
    Move move{0};
    if (opened != none) {
        move.gain -= model_.facilities[opened].opening_cost;
        for (const auto& [gain, customer] : bids_for(opened, takers, closed)) {
            const Site from = plan_.site_of(customer.client);
            if (added_load_[opened] + model_.demand(customer.client) <= plan_.room(opened) &&
                (from == closed || can_spare(from, customer.client))) {
                add_shift(move, customer.client, {customer.cost, opened});
            }
        }
    }
    if (closed != none) {
        move.gain += model_.facilities[closed].opening_cost;
        for (const Client client : plan_.clients_of(closed)) {
            if (shifted_[client]) {
                continue;
            }
            const Arc* arc = refuge(client, opened, closed);
            if (arc == nullptr) {
                move.gain = -infinity;
                break;
            }
            add_shift(move, client, *arc);
        }
    }
    if (opened != none && added_load_[opened] < model_.facilities[opened].least_load) {
        move.gain = -infinity;
    }
    for (const auto& [client, arc] : move.shifts) {
        added_load_[plan_.site_of(client)] = added_load_[arc.facility] = 0;
        shifted_[client] = false;
    }
    return move;
}

/// Makes the move if it gains, and returns what it saved.
double SiteMoves::apply(const Move& move) {
    if (move.gain <= least_gain_) {
        return 0;
    }
    [[maybe_unused]] const double before = engines::checks_enabled ? plan_.plain_cost() : 0;
    for (const auto& [client, arc] : move.shifts) {
        plan_.shift(client, arc);
    }
    // It saves more than predicted if a third site loses all its clients.
    assert(before - plan_.plain_cost() > move.gain ||
           engines::agrees(before - move.gain, plan_.plain_cost(), before));
    return move.gain;
}

}  // namespace circa::ucflp
