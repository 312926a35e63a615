#include "set_cover/branching.hpp"

#include <set>

namespace circa::engines {
namespace {

struct RowPair {
    double promise = 0;
    Index a = 0;
    Index b = 0;
};

/// For each row with a price, its best partner. Dear rows hold the bound up, so splitting them
/// pays.
std::vector<RowPair> fractional_pairs(const CoverModel& model, const IndexSets& rows,
                                      const CoverProgram& program) {
    const std::span<const double> values = program.values();
    const std::vector<double>& prices = program.prices();
    std::vector<RowPair> pairs;
    std::vector<double> together(model.row_count());
    std::vector<Index> touched;
    for (Index a = 0; a < model.row_count(); ++a) {
        for (const Index column : prices[a] > 0 ? std::span(rows[a]) : std::span<const Index>()) {
            for (const Index b : values[column] > simplex_noise ? std::span(model.columns[column])
                                                                : std::span<const Index>()) {
                if (together[b] == 0) {
                    touched.push_back(b);
                }
                together[b] += values[column];
            }
        }
        RowPair best;
        for (const Index b : touched) {
            const double doubt = std::min(together[b], 1 - together[b]);
            if (const double promise = doubt * (prices[a] + std::min(prices[a], prices[b]));
                doubt > simplex_noise && promise > best.promise) {
                best = {promise, a, b};
            }
            together[b] = 0;
        }
        touched.clear();
        if (best.promise > 0) {
            pairs.push_back(best);
        }
    }
    std::ranges::sort(pairs, std::greater(), &RowPair::promise);
    return pairs;
}

}  // namespace

IndexSets sets_of_row_pairs(const CoverModel& model, const IndexSets& rows,
                            const CoverProgram& program, Index most) {
    const std::span<const double> values = program.values();
    const auto is_decided = [&](Index column) {
        return program.restriction().states[column] != ColumnState::free;
    };
    IndexSets sets;
    std::set<std::vector<Index>> supports;
    for (const RowPair& pair : fractional_pairs(model, rows, program)) {
        std::vector<Index> set;
        std::ranges::set_intersection(rows[pair.a], rows[pair.b], std::back_inserter(set));
        std::erase_if(set, is_decided);
        std::vector<Index> support = set;
        std::erase_if(support, [&](Index column) { return values[column] <= simplex_noise; });
        // A set that is a group already would give the same child again.
        const bool is_new = std::ranges::count(program.restriction().groups, set) == 0;
        if (!support.empty() && is_new && supports.insert(support).second) {
            sets.push_back(std::move(set));
        }
        if (size_of(sets) == most) {
            return sets;
        }
    }
    return sets;
}

}  // namespace circa::engines
