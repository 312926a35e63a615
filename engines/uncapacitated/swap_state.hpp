#pragma once

#include "uncapacitated/model.hpp"

namespace circa::engines::uncapacitated {

/// A set of open columns, with each row's two cheapest. From these, one pass over a closed column
/// prices its swap with every open one (Whitaker 1983; Resende and Werneck 2007).
class SwapState {
public:
    /// It borrows the model, in which nothing is decided.
    SwapState(const Model& model, Index least, Index most, std::span<const Index> open);

    /// Opens `in` and closes `out`; either may be -1.
    struct Move {
        Index in = -1;
        Index out = -1;
        double change = infinity;
    };

    const Model& model() const { return model_; }
    const std::vector<Index>& open() const { return open_; }
    bool is_open(Index column) const { return place_[column] >= 0; }
    double cost() const { return cost_; }

    /// The best move that changes this column, and keeps the count within its limits.
    Move best_move(Index column);
    void apply(const Move& move);

    /// Opens or closes the best columns until the count is within its limits.
    void fit_count();

    /// Recomputes the cost and the losses; for tests and assertions.
    bool is_consistent() const;

private:
    struct RowBlock {
        Block first;
        Block second;
        std::array<Index, lanes> holder;  ///< The column of `first`, or the sentinel for the cap.
    };

    struct Server {
        Index column;
        const Block* costs;
    };

    void toggle(Index index);
    void refresh(Index block);
    void book(const RowBlock& rows, double sign);
    double gain_of(Index index);
    Index least_missed();

    const Model& model_;
    Index least_;
    Index most_;
    std::vector<Block> caps_;
    std::vector<RowBlock> rows_;
    std::vector<std::vector<Server>> servers_;  ///< The open columns of each block.
    std::vector<Index> open_;
    std::vector<Index> place_;    ///< In `open_`, or -1.
    std::vector<double> loss_;    ///< By how much the cost rises if an open column closes.
    std::vector<double> relief_;  ///< How much of that a new column would undo. All 0 between uses.
    std::vector<Index> relieved_;
    Index least_missed_ = -1;  ///< The open column of least loss; -1 if that is not known.
    double cost_ = 0;
};

}  // namespace circa::engines::uncapacitated
