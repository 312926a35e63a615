#include "ucflp/heuristics/annealing.hpp"

#include "search/annealing_schedule.hpp"
#include "ucflp/heuristics/tuning.hpp"

#include <array>
#include <cassert>

namespace circa::ucflp {

Annealing::Annealing(const Relaxation& relaxation, const Ascent& ascent)
    : model_(relaxation.model()), plan_(model_) {
    const Residual& residual = relaxation.residual();
    Assignment start = residual.settled;
    for (Index position = 0; position < size_of(residual.clients); ++position) {
        const Client client = residual.clients[position];
        const Index first = residual.starts[position];
        double largest = -1;
        for (Index arc = first; arc < residual.starts[position + 1]; ++arc) {
            const Arc target{residual.arcs[arc].cost, residual.arcs[arc].facility};
            const double share = ascent.arc_share(arc);
            start[client] = share > largest ? target.facility : start[client];
            largest = std::max(largest, share);
            if (arc < first + annealing_tuning.nearest_sites) {
                moves_.push_back({client, target});
            }
            if (share > annealing_tuning.used_share) {
                moves_.insert(moves_.end(), annealing_tuning.used_arc_weight, {client, target});
            }
            detour_ += arc == first + 1
                           ? (target.cost - residual.arcs[first].cost) / size_of(residual.clients)
                           : 0;
        }
    }
    plan_.set_penalties(annealing_tuning.first_penalty * detour_ * size_of(residual.clients) /
                        (residual.demand + 1e-9));
    plan_.reset(start);
    overloaded_ = count_overloaded();
}

Index Annealing::count_overloaded() const {
    Index count = 0;
    for (Site facility{0}; facility < model_.facility_count(); ++facility) {
        count += plan_.misfits(facility) ? 1 : 0;
    }
    return count;
}

void Annealing::shift(Client client, const Arc& arc) {
    const auto overloaded = [&, from = plan_.site_of(client)] {
        return (plan_.misfits(from) ? 1 : 0) + (plan_.misfits(arc.facility) ? 1 : 0);
    };
    overloaded_ -= overloaded();
    service_ += arc.cost - plan_.service_cost(client);
    plan_.shift(client, arc);
    overloaded_ += overloaded();
}

/// Takes the best exchange that goes with the move, by Metropolis's rule.
void Annealing::try_move(const Move& move, double temperature, Random& random) {
    const Site from = plan_.site_of(move.client);
    const Site to = move.arc.facility;
    // The rise if no overload were left at either site.
    const double base =
        move.arc.cost - plan_.service_cost(move.client) - plan_.penalty(from) - plan_.penalty(to);
    work_ += 20;
    if (from == to || base > annealing_tuning.hopeless_rise * temperature) {
        return;
    }
    double least = engines::tolerated_rise(temperature, random);
    partners_.clear();
    for (const Client other : plan_.clients_of(to)) {
        const double rise = model_.cost(other, from) - plan_.service_cost(other);
        if (base + rise < least + annealing_tuning.partner_slack * detour_ &&
            partners_.size() < annealing_tuning.most_partners) {
            partners_.push_back({other, model_.demand(other), rise});
        }
    }
    work_ +=
        40 + 8.0 * size_of(plan_.clients_of(to)) + 3.0 * size_of(partners_) * size_of(partners_);
    constexpr Client nobody{-1};
    std::optional<std::array<Client, 2>> returning;
    const auto consider = [&](double rise, double moved, std::array<Client, 2> clients) {
        rise += base + plan_.penalty(from, -moved) + plan_.penalty(to, moved);
        if (rise < least) {
            least = rise;
            returning = clients;
        }
    };
    const double demand = model_.demand(move.client);
    consider(0, demand, {nobody, nobody});
    for (auto one = partners_.begin(); one != partners_.end(); ++one) {
        consider(one->rise, demand - one->demand, {one->client, nobody});
        for (auto two = partners_.begin(); two != one && one->demand < demand; ++two) {
            consider(one->rise + two->rise, demand - one->demand - two->demand,
                     {one->client, two->client});
        }
    }
    if (!returning) {
        return;
    }
    shift(move.client, move.arc);
    for (const Client other : *returning) {
        if (other != nobody) {
            shift(other, {model_.cost(other, from), from});
        }
    }
    if (overloaded_ == 0 && service_ < best_service_) {
        best_service_ = service_;
        best_ = plan_.assignment();
    }
}

std::optional<Assignment> Annealing::run(int rounds, const Context& context, Random& random) {
    if (!plan_.is_placed() || detour_ == 0 || moves_.empty()) {
        return std::nullopt;
    }
    constexpr Index tries_per_check = 256;
    // Fewer rounds need faster penalties.
    const double pace =
        std::min(annealing_tuning.fastest_pace, annealing_tuning.total_pace / rounds);
    const double hottest = annealing_tuning.hottest * detour_;
    const engines::AnnealingSchedule schedule{rounds, hottest, annealing_tuning.cooling * hottest};
    for (int round = 0; round < rounds && !context.should_stop(); ++round) {
        const double progress = schedule.progress(round);
        const double temperature = schedule.temperature(round);
        for (Index tries = 0; tries < annealing_tuning.tries_per_client * model_.client_count();
             ++tries) {
            if (tries % tries_per_check == tries_per_check - 1 && context.should_stop()) {
                return best_;
            }
            try_move(random.pick(moves_), temperature, random);
        }
        assert(overloaded_ == count_overloaded());
        for (Site facility{0}; facility < model_.facility_count(); ++facility) {
            plan_.scale_penalty(facility,
                                1 + pace * (plan_.misfits(facility)
                                                ? 1
                                                : -annealing_tuning.relief *
                                                      (annealing_tuning.relief_end - progress)));
        }
        overloaded_ = count_overloaded();  // At a soft site it depends on the penalty.
    }
    assert(plan_.is_consistent());
    return best_;
}

}  // namespace circa::ucflp
