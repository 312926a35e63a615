#pragma once

#include "capacitated/relaxation.hpp"
#include "ucflp/engine.hpp"

namespace circa::ucflp {

/// What an open site can still earn, given its load, as its clients are decided one by one.
///
/// Loads fall into cells, and a cell holds the best of its loads. Room is charged at the
/// knapsack's price and refunded at the end, so wide cells lose no more than the linear program.
class LoadTable {
public:
    /// The items are in the order of their deciding. Loads are beyond the residual's.
    LoadTable(const Relaxation& relaxation, Site site, std::span<const Item> items,
              Index most_cells);

    /// At least the profit of the items from `row` on, less the cost of further copies. After the
    /// last it is exact. Minus infinity if no load in the window can be reached.
    double earnings(Index row, double load) const {
        if (row == rows_ || load > most_) {
            return -closing_cost(load);
        }
        return table_[row * cells_ + static_cast<Index>(load * scale_)] - price_ * load;
    }

    /// Whether its load can matter.
    bool is_limited() const { return scale_ > 0; }

    Index size() const { return size_of(table_); }

private:
    double copies_for(double load) const;
    double closing_cost(double load) const;
    double best_close(double low, double high) const;
    void fill_row(Index row, const Item& item);

    Index rows_;
    double room_;
    double need_;
    Copies copies_;
    double most_;  ///< No load above this is both allowed and within reach.
    double price_ = 0;
    double scale_ = 0;  ///< Cells for each unit of load.
    bool is_exact_ = false;
    Index cells_ = 1;
    std::vector<double> table_;
};

}  // namespace circa::ucflp
