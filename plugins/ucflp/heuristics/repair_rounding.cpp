/// From the averaged solution of a relaxation to the plan that a repair starts with.
#include "capacitated/plant_rounding.hpp"
#include "capacitated/row_fit.hpp"
#include "ucflp/heuristics/repair.hpp"
#include "ucflp/heuristics/tuning.hpp"

#include <cmath>
#include <tuple>

namespace circa::ucflp {

/// The facilities to open: those with a large share in the relaxation, and enough others to hold
/// the demand. A knapsack picks the others, so that little unused capacity is paid for.
std::vector<bool> Repair::choose_facilities(const Relaxation& relaxation, const Ascent& ascent,
                                            Random& random) {
    const Residual& residual = relaxation.residual();
    const double sure =
        thrifty_ ? random.uniform(repair_tuning.least_thrifty_sure, repair_tuning.most_thrifty_sure)
                 : random.uniform(repair_tuning.least_sure, repair_tuning.most_sure);
    Offers offers{relaxation.domain().sites(model_), std::vector<double>(model_.facility_count()),
                  residual.room};
    for (Site facility{0}; facility < model_.facility_count(); ++facility) {
        const double share = ascent.facility_share(facility);
        const double doubt = share * (1 - share) *
                             random.uniform(-repair_tuning.share_noise, repair_tuning.share_noise);
        offers.values[facility] =
            (residual.room[facility] + 1e-9) *
            (share + doubt > sure ? -1 : repair_tuning.room_price - share - doubt);
    }
    // Further copies and the outside make room for whatever the likely sites leave.
    const double demand =
        (model_.is_soft() || model_.outside >= 0 ? 0 : residual.demand) *
        (1 + (thrifty_ ? repair_tuning.thrifty_spare_room : repair_tuning.spare_room) *
                 random.uniform());
    const double before = opening_.work();
    const bool enough =
        opening_.choose_by_room(offers, model_.whole_demands ? std::floor(demand) : demand,
                                model_.whole_demands, 1e-4 * demand) < infinity;
    work_ += opening_.work() - before;
    std::vector<bool> wanted(model_.facility_count());
    for (Site facility{0}; facility < model_.facility_count(); ++facility) {
        wanted[facility] = enough ? opening_.is_open(facility)
                                  : relaxation.domain().facilities[facility] != Choice::closed;
    }
    fit_count(wanted, ascent);
    if (model_.rows.size() > 0) {
        fit_rows(relaxation, ascent, wanted, random);
    }
    return wanted;
}

/// Of more facilities than may open, keeps those with the largest shares. To too few, adds those.
void Repair::fit_count(std::vector<bool>& wanted, const Ascent& ascent) const {
    const auto count = static_cast<Index>(std::ranges::count(wanted, true));
    if (count >= model_.min_open && count <= model_.max_open) {
        return;
    }
    std::vector<std::tuple<bool, double, Index>> order;
    for (Site facility{0}; facility < model_.facility_count(); ++facility) {
        order.emplace_back(
            wanted[facility],
            model_.facilities[facility].required ? infinity : ascent.facility_share(facility),
            facility);
    }
    std::ranges::sort(order, std::greater());
    for (Index rank = 0; rank < size_of(order); ++rank) {
        wanted[std::get<2>(order[rank])] =
            rank < std::min(std::max(count, model_.min_open), model_.max_open);
    }
}

std::optional<Assignment> Repair::round(const Relaxation& relaxation, const Ascent& ascent,
                                        int rounds, double limit, Random& random) {
    const Residual& residual = relaxation.residual();
    thrifty_ = !thrifty_;
    const std::vector<bool> wanted = choose_facilities(relaxation, ascent, random);
    Assignment start = residual.settled;
    for (Index position = 0; position < size_of(residual.clients); ++position) {
        double largest = repair_tuning.least_arc_share;
        for (Index arc = residual.starts[position]; arc < residual.starts[position + 1]; ++arc) {
            if (wanted[residual.arcs[arc].facility] && ascent.arc_share(arc) > largest) {
                largest = ascent.arc_share(arc);
                start[residual.clients[position]] = residual.arcs[arc].facility;
            }
        }
    }
    plan_.set_penalties(unit_penalty_ *
                        random.uniform(repair_tuning.least_penalty, repair_tuning.most_penalty));
    Premises premises{wanted, model_.min_open > 0 ? wanted : std::vector<bool>()};
    for (Index site = 0; site < size_of(relaxation.domain().copies); ++site) {
        const double share = ascent.facility_share(site);
        const double further = share > 0 ? ascent.further_copies(site) / share : 0;
        premises.copies.push_back(relaxation.domain().copies[site].fewest +
                                  std::floor(further + random.uniform()));
    }
    if (model_.has_rules) {
        premises.holds_wanted = true;
        set_row_rates(ascent.prices().rows, random);
    }
    if (model_.supply.exists()) {
        const std::vector<double> prices = ascent.prices().supply.sites;
        for (Site site{0}; site < model_.facility_count(); ++site) {
            plan_.set_load_price(site, model_.supply.unit * prices[site]);
        }
    }
    plan_.reset(start, premises);
    work_ += 3.0 * size_of(residual.arcs) + 100.0 * model_.client_count();
    std::optional<Assignment> plan = settle(thrifty_ ? rounds : 0, limit, random);
    if (!plan || !model_.supply.exists()) {
        return plan;
    }
    const std::vector<bool> plants = round_plants(relaxation, ascent, random);
    return model_.with_plants(std::move(*plan), [&](Index plant) { return plants[plant]; });
}

}  // namespace circa::ucflp
