#include "ucflp/heuristics/repair.hpp"

#include "ucflp/heuristics/tuning.hpp"

#include <cassert>
#include <cmath>

namespace circa::ucflp {

Repair::Repair(const Model& model, const Context& context)
    : model_(model), context_(context), plan_(model), queued_(model.client_count()) {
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
}

/// The facilities to open: those with a large share in the relaxation, and enough others to hold
/// the demand. A knapsack picks the others, so that little unused capacity is paid for.
std::vector<bool> Repair::choose_facilities(const Relaxation& relaxation, const Volume& volume,
                                            Random& random) {
    const Residual& residual = relaxation.residual();
    const double sure =
        thrifty_ ? random.uniform(repair_tuning.least_thrifty_sure, repair_tuning.most_thrifty_sure)
                 : random.uniform(repair_tuning.least_sure, repair_tuning.most_sure);
    std::vector<double> values(model_.facility_count());
    for (Site facility{0}; facility < model_.facility_count(); ++facility) {
        const double share = volume.facility_share(facility);
        const double doubt = share * (1 - share) *
                             random.uniform(-repair_tuning.share_noise, repair_tuning.share_noise);
        values[facility] = (residual.room[facility] + 1e-9) *
                           (share + doubt > sure ? -1 : repair_tuning.room_price - share - doubt);
    }
    const double demand = residual.demand * (1 + (thrifty_ ? repair_tuning.thrifty_spare_room
                                                           : repair_tuning.spare_room) *
                                                     random.uniform());
    const double before = opening_.work();
    const bool enough = opening_.choose(relaxation.domain().facilities, values, residual.room,
                                        model_.whole_demands ? std::floor(demand) : demand,
                                        model_.whole_demands, 1e-4 * demand) < infinity;
    work_ += opening_.work() - before;
    std::vector<bool> wanted(model_.facility_count());
    for (Site facility{0}; facility < model_.facility_count(); ++facility) {
        wanted[facility] = enough ? opening_.is_open(facility)
                                  : relaxation.domain().facilities[facility] != Choice::closed;
    }
    keep_likeliest(wanted, volume);
    return wanted;
}

/// Of more facilities than may open, those with the largest shares.
void Repair::keep_likeliest(std::vector<bool>& wanted, const Volume& volume) const {
    if (model_.max_open >= model_.facility_count()) {
        return;
    }
    std::vector<std::pair<double, Index>> order;
    for (Site facility{0}; facility < model_.facility_count(); ++facility) {
        if (wanted[facility]) {
            order.emplace_back(
                model_.facilities[facility].required ? infinity : volume.facility_share(facility),
                facility);
        }
    }
    std::ranges::sort(order, std::greater());
    for (Index rank = model_.max_open; rank < size_of(order); ++rank) {
        wanted[order[rank].second] = false;
    }
}

std::optional<Assignment> Repair::round(const Relaxation& relaxation, const Volume& volume,
                                        int rounds, double limit, Random& random) {
    const Residual& residual = relaxation.residual();
    thrifty_ = !thrifty_;
    const std::vector<bool> wanted = choose_facilities(relaxation, volume, random);
    Assignment start = residual.settled;
    for (Index position = 0; position < size_of(residual.clients); ++position) {
        double largest = repair_tuning.least_arc_share;
        for (Index arc = residual.starts[position]; arc < residual.starts[position + 1]; ++arc) {
            if (wanted[residual.arcs[arc].facility] && volume.arc_share(arc) > largest) {
                largest = volume.arc_share(arc);
                start[residual.clients[position]] = residual.arcs[arc].facility;
            }
        }
    }
    plan_.set_penalties(unit_penalty_ *
                        random.uniform(repair_tuning.least_penalty, repair_tuning.most_penalty));
    plan_.reset(start, wanted);
    work_ += 3.0 * size_of(residual.arcs) + 100.0 * model_.client_count();
    return settle(thrifty_ ? rounds : 0, limit, random);
}

std::optional<Assignment> Repair::construct(Random& random) {
    plan_.set_penalties(repair_tuning.strict_penalty * unit_penalty_);
    plan_.reset(
        Assignment(model_.client_count(), -1),
        std::vector<bool>(model_.facility_count(), model_.max_open == model_.facility_count()));
    if (plan_.is_placed() && model_.total_cost(plan_.assignment()) < infinity) {
        return plan_.assignment();
    }
    return settle(0, infinity, random);
}

std::optional<Assignment> Repair::polish(const Assignment& start, Random& random) {
    plan_.set_penalties(unit_penalty_ * random.uniform(repair_tuning.least_polish_penalty,
                                                       repair_tuning.most_polish_penalty));
    plan_.reset(start, std::vector<bool>(model_.facility_count()));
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
        for (Site facility{0}; facility < model_.facility_count(); ++facility) {
            // An overload can be passed around for long before any one penalty pays for a site.
            plan_.scale_penalty(facility,
                                may_open_ && round > thrifty_rounds + repair_tuning.local_rounds
                                    ? repair_tuning.general_growth
                                    : 1);
            if (plan_.excess(facility) > 0) {
                plan_.scale_penalty(facility, 1 + (may_open_ ? repair_tuning.fast_growth
                                                             : repair_tuning.slow_growth) *
                                                      random.uniform());
                wake(facility);
            }
        }
        const bool fits = queue_.empty();
        for (Site facility{0}; facility < model_.facility_count() && fits &&
                               round + repair_tuning.rounds_after_closing < rounds;
             ++facility) {
            try_closing(facility);
        }
        if (queue_.empty()) {
            assert(plan_.is_consistent());
            return plan_.assignment();
        }
        if (context_.should_stop() ||
            ((round + 1) % repair_tuning.rounds_per_recount == 0 && plan_.plain_cost() > limit)) {
            break;
        }
    }
    queue_.clear();
    queued_.assign(queued_.size(), false);
    return std::nullopt;
}

/// Moves all clients to the nearest other open facilities with room, if that pays. One client at a
/// time never would, since only the last saves the opening cost.
void Repair::try_closing(Site facility) {
    if (model_.facilities[facility].required) {
        return;
    }
    std::vector<Client> clients(plan_.clients_of(facility).begin(),
                                plan_.clients_of(facility).end());
    std::ranges::sort(clients, std::greater(),
                      [&](Client client) { return std::pair(model_.demand(client), client); });
    double budget = model_.facilities[facility].opening_cost - least_gain_;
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
        budget = affordable - arc->cost;
        plan_.shift(client, *arc);
    }
    for (const Client client : std::span(clients).first(moved)) {
        if (moved < clients.size()) {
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

/// Makes the client's best move. It looks only at arcs that cost less than leaving saves: in a swap
/// that gains, one of the two clients has one.
void Repair::improve(Client client) {
    const Site from = plan_.site_of(client);
    const double affordable = plan_.service_cost(client) + plan_.relief(client);
    double best_gain = least_gain_;
    const Arc* best_arc = nullptr;
    std::optional<Client> best_partner;
    Index open_tried = 0;
    for (const Arc& arc : model_.arcs(client)) {
        if (open_tried == repair_tuning.most_open_tried || arc.cost >= affordable) {
            break;
        }
        if (arc.facility == from ||
            (!plan_.is_open(arc.facility) && !may_open_ && plan_.excess(from) > 0)) {
            continue;
        }
        if (const double gain = plan_.shift_gain(client, arc); gain > best_gain) {
            best_gain = gain;
            best_arc = &arc;
            best_partner.reset();
        }
        const std::span<const Client> others = plan_.clients_of(arc.facility);
        for (const Client other :
             others.last(std::min(others.size(), repair_tuning.most_partners))) {
            if (const double gain = plan_.swap_gain(client, arc, other, best_gain);
                gain > best_gain) {
                best_gain = gain;
                best_arc = &arc;
                best_partner = other;
            }
        }
        open_tried += others.size() > 2 ? 1 : 0;
        work_ +=
            15 + 10.0 * static_cast<double>(std::min(others.size(), repair_tuning.most_partners));
    }
    if (best_arc == nullptr) {
        return;
    }
    plan_.make_move(client, *best_arc, best_partner, best_gain);
    wake(from);
    wake(best_arc->facility);
}

}  // namespace circa::ucflp
