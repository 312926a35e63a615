#include "set_cover/model.hpp"

namespace circa::engines {

std::int64_t CoverModel::entry_count() const {
    std::int64_t count = 0;
    for (const std::vector<Index>& column : columns) {
        count += size_of(column);
    }
    return count;
}

IndexSets CoverModel::rows() const {
    IndexSets rows(row_count());
    for (Index column = 0; column < column_count(); ++column) {
        for (const Index row : columns[column]) {
            rows[row].push_back(column);
        }
    }
    return rows;
}

double CoverModel::cost_of(std::span<const Index> chosen) const {
    std::vector<bool> covered(row_count());
    double total = 0;
    for (const Index column : chosen) {
        total += cost[column];
        for (const Index row : columns[column]) {
            covered[row] = true;
        }
    }
    double missed = 0;
    for (Index row = 0; row < row_count(); ++row) {
        missed += covered[row] ? 0 : miss[row];
    }
    return missed > miss_budget ? infinity : total;
}

void SetFamily::add(std::span<const Index> set) {
    bits_.resize(bits_.size() + words_);
    for (const Index item : set) {
        bits_[count_ * words_ + item / 64] |= std::uint64_t{1} << (item % 64);
        holders_[item].push_back(count_);
    }
    ++count_;
}

}  // namespace circa::engines
