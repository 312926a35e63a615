#include "linear/side_rows.hpp"

#include <cmath>

namespace circa::engines {
namespace {

/// Far above the rounding of a sum, and far below what the host allows.
constexpr double row_slack = CIRCA_ROW_TOLERANCE / 100;

/// Enough to tell the size of a row's terms.
constexpr Index sampled_clients = 300;

}  // namespace

SideRows::SideRows(const Instance& instance) : of_site(instance.facility().facility_count()) {
    const Rows& rows = instance.extras().rows;
    const auto add = [&](double limit) {
        if (limit == infinity) {
            return -1;
        }
        limits.push_back(limit + row_slack * std::abs(limit));
        return size_of(limits) - 1;
    };
    for (Index row = 0; row < rows.size(); ++row) {
        sides_.push_back({add(-rows.least[row]), add(rows.most[row])});
    }
    if (empty()) {
        return;
    }
    pair_terms_ = rows.pair_terms;
    scales_.assign(limits.size(), 1);
    scale_rows(instance.size(), converted(rows.site_terms));
    for (const auto& [row, site, factor] : converted(rows.site_terms)) {
        of_site[site].push_back({row, factor - row_slack * std::abs(factor)});
    }
}

void SideRows::scale_rows(Index client_count, std::span<const Term> site_terms) {
    std::vector<double> site_sums(limits.size());
    std::vector<double> site_counts(limits.size());
    for (const Term& term : site_terms) {
        site_sums[term.row] += std::abs(term.factor);
        ++site_counts[term.row];
    }
    std::vector<double> squares(limits.size());
    std::vector<Index> last_client(limits.size(), -1);
    const Index stride = 1 + client_count / sampled_clients;
    for (Index client = 0; client < client_count; client += stride) {
        for (const Term& term : terms_of(client)) {
            if (last_client[term.row] != client) {
                last_client[term.row] = client;
                squares[term.row] += stride * term.factor * term.factor;
            }
        }
    }
    for (Index row = 0; row < size_of(limits); ++row) {
        double size =
            std::max(std::sqrt(squares[row]), site_sums[row] / std::max(1.0, site_counts[row]));
        size = size > 0 ? size : std::abs(limits[row]);
        scales_[row] = std::isnormal(size) ? std::ldexp(1.0, -std::ilogb(size)) : 1;
        limits[row] *= scales_[row];
    }
}

std::vector<Term> SideRows::converted(std::span<const Term> given) const {
    std::vector<Term> all;
    for (const Term& term : given) {
        const auto [lower, upper] = sides_[term.row];
        if (lower >= 0) {
            all.push_back({lower, term.site, -term.factor * scales_[lower]});
        }
        if (upper >= 0) {
            all.push_back({upper, term.site, term.factor * scales_[upper]});
        }
    }
    std::ranges::sort(all, {}, [](const Term& term) { return std::pair(term.site, term.row); });
    std::vector<Term> merged;
    for (const Term& term : all) {
        if (!merged.empty() && merged.back().site == term.site && merged.back().row == term.row) {
            merged.back().factor += term.factor;
        } else {
            merged.push_back(term);
        }
    }
    std::erase_if(merged, [](const Term& term) { return term.factor == 0; });
    return merged;
}

std::vector<Term> SideRows::terms_of(Index client) const {
    std::vector<Term> given;
    if (pair_terms_) {
        pair_terms_(client, 0, size_of(of_site), given);
    }
    return converted(given);
}

std::vector<RowTerm> terms_at(std::span<const Term> terms, Index site) {
    std::vector<RowTerm> own;
    for (const Term& term : std::ranges::equal_range(terms, site, {}, &Term::site)) {
        own.push_back({term.row, term.factor});
    }
    return own;
}

}  // namespace circa::engines
