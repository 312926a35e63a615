#include "ucflp/heuristics/repair.hpp"

#include "ucflp/heuristics/tuning.hpp"

#include <cassert>
#include <cmath>

namespace circa::ucflp {

Repair::Repair(const Model& model, const Context& context)
    : model_(model),
      context_(context),
      plan_(model),
      is_large_with_rows_(model.rows.size() > 0 && model.is_large()),
      queued_(model.client_count()) {
    if (model.has_least_loads()) {
        customers_ = model.customers();
    }
    double spread = 0;
    double demand = 0;
    for (Client client{0}; client < model.client_count(); ++client) {
        const std::span<const Arc> arcs = model.arcs(client);
        spread +=
            arcs.empty() ? 0 : arcs[std::min<std::size_t>(3, arcs.size() - 1)].cost - arcs[0].cost;
        demand += model.demand(client);
    }
    least_gain_ = 1e-13 * model.ceiling();
    unit_penalty_ = demand > 0 ? (spread + 1e4 * least_gain_) / demand : 0;
    row_rate_ = (spread + 1e4 * least_gain_) / std::sqrt(model.client_count() + 1);
}

std::optional<Assignment> Repair::construct(Random& random) {
    plan_.set_penalties(repair_tuning.strict_penalty * unit_penalty_);
    set_row_rates({}, random);
    plan_.reset(
        Assignment(model_.client_count(), -1),
        {std::vector<bool>(model_.facility_count(), model_.max_open == model_.facility_count())});
    if (plan_.is_placed() && !model_.has_rules &&
        model_.total_cost(plan_.assignment()) < infinity) {
        return plan_.assignment();
    }
    return settle(0, infinity, random);
}

std::optional<Assignment> Repair::polish(const Assignment& start, Random& random,
                                         std::vector<bool> kept) {
    plan_.set_penalties(unit_penalty_ * random.uniform(repair_tuning.least_polish_penalty,
                                                       repair_tuning.most_polish_penalty));
    set_row_rates({}, random);
    plan_.reset(start, {.kept = std::move(kept)});
    return settle(repair_tuning.polish_rounds, infinity, random);
}

std::optional<Assignment> Repair::settle(int thrifty_rounds, double limit, Random& random) {
    if (!plan_.is_placed()) {
        return std::nullopt;
    }
    const int rounds = thrifty_rounds + repair_tuning.opening_rounds;
    for (Site facility{0}; facility < model_.facility_count(); ++facility) {
        wake(facility);
    }
    random.shuffle(queue_);
    for (int round = 0; round < rounds; ++round) {
        may_open_ = round >= thrifty_rounds;
        descend();
        // An overload can be passed around for long before any one penalty pays for a site.
        bool fits = raise_penalties(
            may_open_ && round > thrifty_rounds + repair_tuning.local_rounds, random);
        fits = (!model_.has_rules || raise_row_rates(random)) && fits;
        for (Site facility{0}; facility < model_.facility_count() && fits &&
                               round + repair_tuning.rounds_after_closing < rounds;
             ++facility) {
            try_closing(facility);
        }
        if (fits && queue_.empty()) {
            assert(plan_.is_consistent());
            return plan_.whole_assignment();
        }
        if (context_.should_stop() || row_rounds_ > repair_tuning.most_row_rounds ||
            ((round + 1) % repair_tuning.rounds_per_recount == 0 && plan_.plain_cost() > limit)) {
            break;
        }
    }
    queue_.clear();
    queued_.assign(queued_.size(), false);
    return std::nullopt;
}

/// Returns whether all loads fit.
bool Repair::raise_penalties(bool everywhere, Random& random) {
    const double growth = may_open_ ? repair_tuning.fast_growth : repair_tuning.slow_growth;
    bool fits = true;
    for (Site facility{0}; facility < model_.facility_count(); ++facility) {
        plan_.scale_penalty(facility, everywhere ? repair_tuning.general_growth : 1);
        if (plan_.misfits(facility)) {
            fits = false;
            plan_.scale_penalty(facility, 1 + growth * random.uniform());
            wake(facility);
            fill(facility);
        }
    }
    return fits;
}

/// Draws clients to a facility that lacks load, the best first, for as long as that gains. Their
/// own moves would not, since they look only at cheaper arcs.
void Repair::fill(Site facility) {
    if (!plan_.lacks_load(facility)) {
        return;
    }
    std::vector<std::pair<double, const Model::Customer*>> order;
    for (const Model::Customer& customer : customers_[facility]) {
        if (plan_.site_of(customer.client) != facility) {
            order.emplace_back(plan_.shift_gain(customer.client, {customer.cost, facility}),
                               &customer);
        }
    }
    work_ += 40.0 * size_of(order);
    std::ranges::stable_sort(order, std::greater(), [](const auto& entry) { return entry.first; });
    order.resize(std::min(order.size(), repair_tuning.most_partners));
    for (const auto& [first_gain, customer] : order) {
        if (plan_.lacks_load(facility)) {
            Move best{least_gain_};
            consider(customer->client, {customer->cost, facility}, best);
            make(customer->client, best);
        }
    }
    if (may_open_ && plan_.lacks_load(facility)) {
        try_closing(facility);
    }
}

/// Moves all clients to the nearest other open facilities with room, if that pays. One client at a
/// time never would, since only the last saves the opening cost.
void Repair::try_closing(Site facility) {
    if (!plan_.may_close(facility)) {
        return;
    }
    std::vector<Client> clients(plan_.clients_of(facility).begin(),
                                plan_.clients_of(facility).end());
    std::ranges::sort(clients, std::greater(),
                      [&](Client client) { return std::pair(model_.demand(client), client); });
    double budget = model_.facilities[facility].opening_cost + plan_.penalty(facility) +
                    plan_.rows().total() - least_gain_;
    std::size_t moved = 0;
    for (; moved < clients.size(); ++moved) {
        const Client client = clients[moved];
        const double affordable = plan_.service_cost(client) + budget;
        const std::span<const Arc> arcs = model_.arcs(client);
        const auto arc = std::ranges::find_if(arcs, [&](const Arc& next) {
            return next.cost >= affordable ||
                   (next.facility != facility && plan_.is_open(next.facility) &&
                    plan_.has_room(next.facility, client));
        });
        work_ += 50 + 5.0 * static_cast<double>(arc - arcs.begin());
        if (arc == arcs.end() || arc->cost >= affordable) {
            break;
        }
        budget = affordable - arc->cost - plan_.load_price(arc->facility) * model_.demand(client);
        plan_.shift(client, *arc);
    }
    const bool gains = moved == clients.size() && budget > plan_.rows().total();
    for (const Client client : std::span(clients).first(moved)) {
        if (!gains) {
            plan_.shift(client, {model_.cost(client, facility), facility});
        } else {
            wake(plan_.site_of(client));
        }
    }
}

void Repair::wake(Site facility) {
    for (const Client client : plan_.clients_of(facility)) {
        if (!queued_[client]) {
            queued_[client] = true;
            queue_.push_back(client);
        }
    }
}

void Repair::descend() {
    constexpr std::size_t visits_per_check = 128;
    // With huge penalties, rounding could make a move and its reverse both look like gains.
    std::size_t most_visits = 100 + 20 * queued_.size();
    for (std::size_t head = 0; head < queue_.size(); ++head) {
        queued_[queue_[head]] = false;
        most_visits = head % visits_per_check == visits_per_check - 1 && context_.should_stop()
                          ? 0
                          : most_visits;
        if (head < most_visits) {
            improve(queue_[head]);
        }
    }
    queue_.clear();
}

/// Keeps the shift along the arc, or a swap with a client there, if that gains more than `best`.
void Repair::consider(Client client, const Arc& arc, Move& best) {
    if (const double gain = plan_.shift_gain(client, arc); gain > best.gain) {
        best = {gain, arc};
    }
    const std::span<const Client> others = plan_.clients_of(arc.facility);
    // A side row wakes all clients in each round, and on a large model their swaps would take too
    // long.
    const bool swaps = !is_large_with_rows_ || plan_.misfits(plan_.site_of(client));
    const std::size_t partners = swaps ? std::min(others.size(), repair_tuning.most_partners) : 0;
    for (const Client other : others.last(partners)) {
        if (const double gain = plan_.swap_gain(client, arc, other, best.gain); gain > best.gain) {
            best = {gain, arc, other};
        }
    }
    work_ += 15 + 10.0 * static_cast<double>(partners);
}

void Repair::make(Client client, const Move& move) {
    if (!move.arc) {
        return;
    }
    const Site from = plan_.site_of(client);
    plan_.make_move(client, *move.arc, move.partner, move.gain);
    for (const Site site : {from, move.arc->facility}) {
        if (site != model_.outside) {  // Its load matters to nobody.
            wake(site);
        }
    }
}

/// Makes the client's best move. It looks only at arcs that cost less than leaving saves: in a swap
/// that gains, one of the two clients has one. A side row may pay for more.
void Repair::improve(Client client) {
    const Site from = plan_.site_of(client);
    const double affordable = plan_.service_cost(client) + std::max(0.0, plan_.relief(client));
    Move best{least_gain_};
    Index open_tried = 0;
    const bool breaks_a_row = plan_.rows().total() > 0;
    for (const Arc& arc : model_.arcs(client)) {
        if (open_tried == repair_tuning.most_open_tried ||
            (arc.cost >= affordable && !breaks_a_row)) {
            break;
        }
        if (arc.cost >= affordable &&
            (arc.facility == from ||
             plan_.row_rise(client, arc.facility) >= affordable - arc.cost)) {
            continue;
        }
        if (arc.facility != from &&
            (plan_.is_open(arc.facility) || may_open_ || !plan_.is_overloaded(from))) {
            consider(client, arc, best);
            open_tried += plan_.clients_of(arc.facility).size() > 2 ? 1 : 0;
        }
    }
    make(client, best);
}

}  // namespace circa::ucflp
