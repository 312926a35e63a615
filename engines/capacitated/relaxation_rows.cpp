/// The side rows in the relaxation. Each has a price, which changes the costs of its sites and
/// arcs, and leaves the knapsacks as they are.
#include "capacitated/relaxation.hpp"

#include "search/rounding.hpp"

namespace circa::engines::capacitated {

void Relaxation::price_rows() {
    for (Index row = 0; row < model_.rows.size(); ++row) {
        const double limit = model_.rows.limits[row];
        constant_ +=
            row_prices_[row] * less_rounding(residual_.row_sums[row] - limit, 1 + std::abs(limit));
    }
    for (Index site = 0; site < model_.facility_count() && model_.rows.size() > 0; ++site) {
        surcharges_[site] +=
            price_of(model_.rows.terms(model_.facilities[site].terms), row_prices_);
    }
}

double Relaxation::price_of_pair_rows() const {
    std::vector<double> sums = residual_.row_sums;
    for (Index site = 0; site < model_.facility_count() && model_.rows.has_pairs; ++site) {
        add_terms(model_.rows.terms(model_.facilities[site].terms),
                  domain_.facilities[site] == Choice::open ? 1 : 0, sums);
    }
    double price = 0;
    for (Index row = 0; row < model_.rows.size(); ++row) {
        if (const double limit = model_.rows.limits[row];
            model_.rows.kinds[row] == ModelRows::Kind::over_pairs) {
            price += row_prices_[row] * less_rounding(sums[row] - limit, 1 + std::abs(limit));
        }
    }
    return price;
}

void Relaxation::measure_rows(std::span<double> excess) const {
    std::ranges::transform(residual_.row_sums, model_.rows.limits, excess.begin(), std::minus());
    for (Index site = 0; site < model_.facility_count() && !excess.empty(); ++site) {
        add_terms(model_.rows.terms(model_.facilities[site].terms), is_open(site) ? 1 : 0, excess);
    }
    if (model_.rows.has_pairs) {
        for_each_service([&](Index arc, double part) {
            add_terms(model_.rows.terms(model_.arc(residual_.arcs[arc].index).terms), part, excess);
        });
    }
}

}  // namespace circa::engines::capacitated
