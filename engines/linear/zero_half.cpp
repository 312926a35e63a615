#include "linear/zero_half.hpp"

#include <cmath>
#include <map>
#include <set>

namespace circa::engines {
namespace {

struct CutTuning {
    static constexpr double noise = 1e-6;  ///< Of the simplex's values.
    /// A sum whose rows and bounds have this much slack gives too weak a cut; at 1 it gives none.
    static constexpr double most_slack = 0.9;
    /// Longer sums give dense cuts, which slow the simplex more than they help.
    static constexpr std::size_t most_summands = 40;
    static constexpr int largest_factor = 8;
};

std::vector<Index> in_just_one(const std::vector<Index>& a, const std::vector<Index>& b) {
    std::vector<Index> either;
    std::ranges::set_symmetric_difference(a, b, std::back_inserter(either));
    return either;
}

/// A sum of rows modulo 2, in which each variable is measured from its nearer bound.
struct Parity {
    std::vector<Index> rows{};
    std::vector<Index> odd_variables{};  ///< Only the fractional ones.
    bool odd_side = false;

    void add(const Parity& other) {
        rows = in_just_one(rows, other.rows);
        odd_variables = in_just_one(odd_variables, other.odd_variables);
        odd_side = odd_side != other.odd_side;
    }
};

class Separator {
public:
    Separator(std::span<const Inequality> rows, std::span<const double> values)
        : rows_(rows), values_(values), slacks_(rows.size()), pivots_(values.size()) {}

    std::vector<Inequality> run(Random& random) {
        std::vector<std::pair<double, Parity>> order;
        for (Index row = 0; row < size_of(rows_); ++row) {
            slacks_[row] = rows_[row].slack(values_);
            if (slacks_[row] < CutTuning::most_slack) {
                Parity parity = parity_of(row);
                // Tight rows first, and of those the short ones, which make short sums.
                constexpr double per_variable = 0.01;
                const double rank = slacks_[row] + per_variable * (size_of(parity.odd_variables) +
                                                                   random.uniform());
                order.emplace_back(rank, std::move(parity));
            }
        }
        std::ranges::sort(order, {}, &std::pair<double, Parity>::first);
        for (auto& [rank, parity] : order) {
            eliminate(std::move(parity));
        }
        return {cuts_.begin(), cuts_.end()};
    }

private:
    bool is_high(Index variable) const { return values_[variable] > 0.5; }
    double doubt(Index variable) const {
        return std::min(values_[variable], 1 - values_[variable]);
    }

    Parity parity_of(Index row) const {
        Parity parity{{row}, {}, rows_[row].least % 2 != 0};
        for (const auto& [variable, factor] : rows_[row].terms) {
            if (factor % 2 != 0) {
                parity.odd_side = parity.odd_side != is_high(variable);
                if (doubt(variable) > CutTuning::noise) {
                    parity.odd_variables.push_back(variable);
                }
            }
        }
        return parity;
    }

    /// Cancels the most doubtful variable, again and again, by the sums that came before.
    void eliminate(Parity sum) {
        while (sum.rows.size() <= CutTuning::most_summands) {
            if (sum.odd_side && slack_of(sum) < CutTuning::most_slack) {
                add_cut(sum.rows);
            }
            if (sum.odd_variables.empty()) {
                return;
            }
            Parity& pivot = pivots_[std::ranges::max(sum.odd_variables, {}, [&](Index variable) {
                return std::pair(std::round(doubt(variable) / CutTuning::noise), variable);
            })];
            if (pivot.rows.empty()) {
                pivot = std::move(sum);
                return;
            }
            sum.add(pivot);
        }
    }

    double slack_of(const Parity& sum) const {
        double slack = 0;
        std::ranges::for_each(sum.rows, [&](Index row) { slack += slacks_[row]; });
        std::ranges::for_each(sum.odd_variables, [&](Index variable) { slack += doubt(variable); });
        return slack;
    }

    void add_cut(std::span<const Index> summands) {
        std::map<Index, int> factors;
        int least = 0;
        for (const Index row : summands) {
            least += rows_[row].least;
            for (const auto& [variable, factor] : rows_[row].terms) {
                factors[variable] += factor;
            }
        }
        Inequality cut;
        for (auto [variable, factor] : factors) {
            if (factor % 2 != 0) {  // Adds -x >= -1, or x >= 0.
                least -= is_high(variable) ? 1 : 0;
                factor += is_high(variable) ? -1 : 1;
            }
            if (std::abs(factor) > 2 * CutTuning::largest_factor) {
                return;
            }
            if (factor != 0) {
                cut.terms.push_back({variable, factor / 2});
            }
        }
        cut.least = static_cast<int>(std::ceil(least / 2.0));
        cuts_.insert(std::move(cut));
    }

    std::span<const Inequality> rows_;
    std::span<const double> values_;
    std::vector<double> slacks_;
    std::vector<Parity> pivots_;  ///< By the variable that each cancels.
    std::set<Inequality> cuts_;
};

}  // namespace

std::vector<Inequality> zero_half_cuts(std::span<const Inequality> rows,
                                       std::span<const double> values, Random& random) {
    return Separator(rows, values).run(random);
}

}  // namespace circa::engines
