#pragma once

#include "linear/node_program.hpp"

#include <circa/basics.hpp>

#include <cstdint>
#include <span>
#include <vector>

namespace circa::engines {

/// Choose columns to cover rows, at the least cost. A row that no chosen column covers is missed.
struct CoverModel {
    IndexSets columns{};         ///< Each one's rows, in rising order.
    std::vector<double> cost{};  ///< Per column.
    std::vector<double>
        miss{};              ///< Per row, the weight of missing it; infinity if it must be covered.
    double miss_budget = 0;  ///< The most weight that may be missed. It is finite.

    Index row_count() const { return size_of(miss); }
    Index column_count() const { return size_of(columns); }
    std::int64_t entry_count() const;

    /// Each row's columns, in rising order.
    IndexSets rows() const;

    /// Infinity if the columns are no solution.
    double cost_of(std::span<const Index> chosen) const;
};

/// Sets over 0, ..., size - 1, which can be searched for those that contain a given one.
class SetFamily {
public:
    explicit SetFamily(Index size) : words_((size + 63) / 64), holders_(size) {}

    /// Sets are numbered from 0, in the order in which they are added.
    void add(std::span<const Index> set);

    std::size_t bytes() const { return bits_.size() * sizeof(std::uint64_t); }

    /// Calls `found` with each set that contains `part`, which is not empty, until it returns true.
    template <class Found>
    bool any_superset(std::span<const Index> part, const Found& found) const {
        const Index rarest =
            *std::ranges::min_element(part, {}, [&](Index item) { return holders_[item].size(); });
        // The latest sets are the likeliest, when sets are found by a walk through space.
        return std::any_of(holders_[rarest].rbegin(), holders_[rarest].rend(), [&](Index set) {
            const std::uint64_t* bits = &bits_[set * words_];
            const auto holds = [&](Index item) {
                return ((bits[item / 64] >> (item % 64)) & 1U) != 0;
            };
            return holds(part.back()) && std::ranges::all_of(part, holds) && found(set);
        });
    }

private:
    std::size_t words_;
    std::vector<std::uint64_t> bits_;
    IndexSets holders_;
    Index count_ = 0;
};

}  // namespace circa::engines
