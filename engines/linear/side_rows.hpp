#pragma once

#include <circa/instance.hpp>

namespace circa::engines {

struct RowTerm {
    Index row = 0;
    double factor = 0;

    bool operator==(const RowTerm&) const = default;
};

inline void add_terms(std::span<const RowTerm> terms, double times, std::span<double> sums) {
    for (const auto& [row, factor] : terms) {
        sums[row] += times * factor;
    }
}

inline double price_of(std::span<const RowTerm> terms, std::span<const double> prices) {
    double price = 0;
    for (const auto& [row, factor] : terms) {
        price += factor * prices[row];
    }
    return price;
}

/// 0 if there is no term in that row.
inline double factor_in(std::span<const RowTerm> terms, Index row) {
    const auto found = std::ranges::find(terms, row, &RowTerm::row);
    return found != terms.end() ? found->factor : 0;
}

/// Whether some term makes its row easier to keep.
inline bool helps_a_row(std::span<const RowTerm> terms) {
    return std::ranges::any_of(terms, [](const RowTerm& term) { return term.factor < 0; });
}

/// An instance's rows as the searches use them. Each says "at most", and is scaled so that opening
/// a site, or moving clients at random, changes its sum by about 1. A little of the host's
/// tolerance is in the numbers already, so sums are compared exactly. Safe to use from any thread.
class SideRows {
public:
    SideRows() = default;
    explicit SideRows(const Instance& instance);

    std::vector<double> limits;
    std::vector<std::vector<RowTerm>> of_site;

    bool empty() const { return limits.empty(); }
    bool has_pairs() const { return static_cast<bool>(pair_terms_); }

    /// The power of two by which the user's numbers were multiplied.
    double scale(Index row) const { return scales_[row]; }

    /// The client's, by site and then by row. None is 0, and no row is there twice for a site.
    std::vector<Term> terms_of(Index client) const;

private:
    std::vector<Term> converted(std::span<const Term> given) const;
    void scale_rows(Index client_count, std::span<const Term> site_terms);

    decltype(Rows::pair_terms) pair_terms_;
    std::vector<std::array<Index, 2>>
        sides_;  ///< For each given row, those of its least and its most; or -1.
    std::vector<double> scales_;
};

/// Those at one site, of terms that are sorted by site.
std::vector<RowTerm> terms_at(std::span<const Term> terms, Index site);

}  // namespace circa::engines
