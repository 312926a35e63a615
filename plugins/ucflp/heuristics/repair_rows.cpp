/// The side rows in a repair. Like an overload, a broken row has a penalty that rises until it
/// holds.
#include "ucflp/heuristics/repair.hpp"

#include "ucflp/heuristics/tuning.hpp"

namespace circa::ucflp {

/// A row's price is what it is worth at the margin, so a penalty just above that keeps it cheaply.
void Repair::set_row_rates(std::span<const double> prices, Random& random) {
    double opening = 0;
    for (const Facility& facility : model_.facilities) {
        opening += std::abs(facility.opening_cost) / model_.facility_count();
    }
    for (Index row = 0; row < model_.rows.size(); ++row) {
        const double usual =
            row_rate_ + (model_.rows.kinds[row] == ModelRows::Kind::over_sites ? opening : 0);
        const double price =
            prices.empty() ? 0 : prices[row] * random.uniform(1, repair_tuning.most_row_markup);
        plan_.rows().rates[row] = price + repair_tuning.least_row_rate * usual;
    }
    row_rounds_ = 0;
}

std::optional<Assignment> Repair::place_strictly() {
    constexpr double outweighs = 1e6;  // Even if one client's term is a millionth of another's.
    std::ranges::fill(plan_.rows().rates, model_.ceiling());
    plan_.set_penalties(outweighs * model_.ceiling());
    plan_.reset(Assignment(model_.client_count(), -1));
    if (!plan_.is_placed() || model_.total_cost(plan_.whole_assignment()) == infinity) {
        return std::nullopt;
    }
    return plan_.whole_assignment();
}

/// Returns whether all rows hold, and no idle site has changed.
bool Repair::raise_row_rates(Random& random) {
    RowPenalties& rows = plan_.rows();
    const double growth =
        is_large_with_rows_ ? repair_tuning.large_row_growth : repair_tuning.row_growth;
    bool holds = true;
    for (Index row = 0; row < model_.rows.size(); ++row) {
        if (rows.is_broken(row)) {
            holds = false;
            rows.rates[row] *= 1 + growth * random.uniform(0.5, 1);
        }
    }
    row_rounds_ += holds ? 0 : 1;
    const auto weighs_on_a_broken_row = [&](const engines::RowTerm& term) {
        return term.factor > 0 && rows.is_broken(term.row);
    };
    bool has_changed = false;
    for (Site site{0}; site < model_.facility_count(); ++site) {
        has_changed = plan_.review_idle(site, least_gain_) || has_changed;
        if (!holds && plan_.is_open(site)) {
            wake(site);
            if (std::ranges::any_of(model_.rows.terms(model_.facilities[site].terms),
                                    weighs_on_a_broken_row)) {
                try_closing(site);
            }
        }
    }
    return holds && !has_changed;
}

}  // namespace circa::ucflp
