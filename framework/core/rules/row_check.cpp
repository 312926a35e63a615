#include "core/rules/row_check.hpp"

#include <circa/problem.hpp>

#include <cmath>

namespace circa::host {

bool is_within(double value, double least, double most, double size) {
    const double rounding = CIRCA_ROW_TOLERANCE * std::max(std::abs(value), size);
    return value >= least - rounding && value <= most + rounding;
}

Index first_broken_row(const Rows& rows, const Solution& plan) {
    std::vector<double> sums(rows.size());
    std::vector<double> sizes(rows.size());
    const auto add = [&](const Term& term, double share) {
        sums[term.row] += share * term.factor;
        sizes[term.row] += share * std::abs(term.factor);
    };
    for (const Term& term : rows.site_terms) {
        if (std::ranges::binary_search(plan.open, term.site)) {
            add(term, 1);
        }
    }
    if (rows.pair_terms) {
        std::vector<Term> terms;
        for_each_delivery(plan, [&](Index client, Index site, double share) {
            terms.clear();
            rows.pair_terms(client, site, 1, terms);
            for (const Term& term : terms) {
                add(term, share);
            }
        });
    }
    for (Index row = 0; row < rows.size(); ++row) {
        if (!is_within(sums[row], rows.least[row], rows.most[row], sizes[row])) {
            return row;
        }
    }
    return -1;
}

}  // namespace circa::host
