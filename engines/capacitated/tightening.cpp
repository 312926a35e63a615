/// What the relaxation rules out, given a limit on the cost.
#include "capacitated/relaxation.hpp"
#include "capacitated/tuning.hpp"

namespace circa::engines::capacitated {

/// A lower bound on the facilities' total if that choice is made for one of them.
double Relaxation::total_if(Index facility, Choice choice, double total, bool resolves) {
    const double quick = std::max(
        total, opening_.total_if(choice, offers_.values[facility], offers_.room[facility]));
    if (!resolves || is_open(facility) == (choice == Choice::open)) {
        return quick;
    }
    offers_.choices[facility] = choice;
    const double resolved = choose(trial_);
    offers_.choices[facility] = Choice::free;
    work_ += 1000;
    return std::max(quick, resolved);
}

std::optional<std::vector<Choice>> Relaxation::decide_facilities(const Prices& prices,
                                                                 double limit) {
    std::ranges::fill(last_open_, evaluations_);
    const double bound = evaluate(prices);
    if (bound >= limit) {
        return std::nullopt;
    }
    const double total = bound - constant_;
    const bool resolves =
        rule_ != Rule::count && !knapsack_tuning.most_resolved.is_passed_by(
                                    std::ranges::count(offers_.choices, Choice::free));
    std::vector<Choice> choices = domain_.facilities;
    allowances_.assign(choices.size(), limit - bound);
    for (Index facility = 0; facility < model_.facility_count(); ++facility) {
        if (choices[facility] != Choice::free) {
            continue;
        }
        allowances_[facility] -= total_if(facility, Choice::open, total, resolves) - total;
        const bool needed =
            constant_ + total_if(facility, Choice::closed, total, resolves) >= limit;
        if (needed && allowances_[facility] <= 0) {
            return std::nullopt;
        }
        if (needed || allowances_[facility] <= 0) {
            choices[facility] = needed ? Choice::open : Choice::closed;
        }
    }
    supply_.decide(std::span(choices).subspan(model_.facility_count()), limit - bound);
    return choices;
}

bool Relaxation::tighten(const Prices& prices, double limit) {
    std::optional<std::vector<Choice>> choices = decide_facilities(prices, limit);
    if (!choices) {
        return false;
    }
    domain_.facilities = std::move(*choices);
    if (!model_.splittable) {  // A small share of a client loses as little as one likes.
        drop_arcs(limit);
    }
    return restrict_to(std::move(domain_));
}

/// Forcing a client into a knapsack loses at least its reduced profit.
void Relaxation::drop_arcs(double limit) {
    // Where other room is on offer, the total may already hold the loss of using it.
    const bool offers_other_room = size_of(offers_.choices) > model_.facility_count();
    for (Index index = 0; index < size_of(residual_.arcs); ++index) {
        const Residual::FreeArc& arc = residual_.arcs[index];
        const Packing& packing = packings_[arc.facility];
        const double demand = model_.demand(residual_.clients[owners_[index]]);
        const double profit = profit_of(index);
        const double rest = residual_.need[arc.facility] > 0 ? infinity : packing.bound;
        double forced = std::min(profit + rest,
                                 packing.relaxed + std::min(0.0, profit - packing.price * demand));
        if (offers_other_room && model_.facilities[arc.facility].is_soft()) {
            forced = profit + rest;  // Which holds for each number of copies.
        }
        const bool loses_too_much =
            offers_other_room && arc.facility == model_.outside
                ? constant_ + opening_.total_if(Choice::open, -profit, demand) >= limit
                : packing.bound - forced >= allowances_[arc.facility];
        if (loses_too_much) {
            domain_.arcs[arc.index] = false;
        }
    }
    work_ += 6.0 * size_of(residual_.arcs);
}

}  // namespace circa::engines::capacitated
