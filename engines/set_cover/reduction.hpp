#pragma once

#include "search/work_clock.hpp"
#include "set_cover/model.hpp"

namespace circa::engines {

/// A smaller model with the same optimum, once the forced columns and the offset are added.
struct ReducedCover {
    CoverModel model{};
    std::vector<Index> origin{};  ///< Each column's number in the first model.
    std::vector<Index> forced{};  ///< Likewise, the columns that are taken.
    double offset = 0;            ///< Their cost; infinity if there is no solution.

    explicit ReducedCover(CoverModel first);

    /// Takes the columns `in`, and drops the columns `out`.
    void decide(std::span<const Index> in, std::span<const Index> out);

    /// Drops columns that another covers for no more, and rows that are covered whenever another
    /// is. Takes the only column of a row that must be covered.
    void simplify(const ShouldStop& should_stop);

    /// A solution of `model` as one of the first.
    std::vector<Index> in_first_model(std::span<const Index> chosen) const;

private:
    void keep(const std::vector<bool>& columns, std::vector<bool> rows);
    std::vector<bool> undominated_columns(const ShouldStop& should_stop) const;
    std::vector<bool> undominated_rows(const IndexSets& rows, const ShouldStop& should_stop) const;
};

}  // namespace circa::engines
