#pragma once

#include "set_cover/model.hpp"

namespace circa::engines {

/// A set of chosen columns, with what each change would gain or lose in the weights of the rows.
class CoverState {
public:
    /// It borrows the model. The weights are finite.
    CoverState(const CoverModel& model, std::vector<double> weights);

    const std::vector<Index>& chosen() const { return chosen_; }
    const std::vector<Index>& uncovered() const { return uncovered_; }
    const std::vector<Index>& columns_of(Index row) const { return rows_[row]; }
    bool is_chosen(Index column) const { return place_[column] >= 0; }

    /// For a chosen column, the weight that it alone covers; for another, the uncovered weight in
    /// it.
    double score(Index column) const { return score_[column]; }

    void add(Index column);
    void remove(Index column);
    void raise_weight(Index uncovered_row, double by);

    /// Calls visit(chosen column, weight) for each row of `column` that just one chosen column
    /// covers. Adding `column` would lower that one's score by the weight.
    template <class Visit>
    void for_each_overlap(Index column, const Visit& visit) const {
        for (const Index row : model_.columns[column]) {
            if (cover_[row].count == 1) {
                visit(cover_[row].columns, weights_[row]);
            }
        }
    }

    /// Recomputes every score; for tests and assertions.
    bool is_consistent() const;

private:
    struct RowCover {
        Index count = 0;
        Index columns = 0;  ///< Their exclusive or, which is the column itself if there is one.
    };

    const CoverModel& model_;
    IndexSets rows_;
    std::vector<double> weights_;
    std::vector<RowCover> cover_;
    std::vector<double> score_;
    std::vector<Index> chosen_;
    std::vector<Index> place_;  ///< In `chosen_`, or -1.
    std::vector<Index> uncovered_;
    std::vector<Index> row_place_;  ///< In `uncovered_`.
};

}  // namespace circa::engines
