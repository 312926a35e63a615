#pragma once

#include "search/large_array.hpp"
#include "uncapacitated/task.hpp"

#include <circa/random.hpp>

namespace circa::engines::uncapacitated {

/// The costs of every row of a task at some sites, in single precision. None is above its row's
/// penalty.
struct DenseTable {
    std::vector<Index> sites{};
    LargeArray<float> costs{};  ///< Row by row.

    Index width() const { return size_of(sites); }
    std::span<float> row(Index index) const {
        return costs.values().subspan(index * sites.size(), sites.size());
    }
};

/// A set of open columns of a table, with the price of every swap kept up to date (Resende and
/// Werneck 2007). Where no pair is far, that beats the sparse SwapState.
class DenseSwaps {
public:
    /// Opens the column `in`, and closes the one in the place `out`; either may be -1.
    struct Move {
        Index in = -1;
        Index out = -1;
        double change = infinity;
    };

    /// It borrows the task and the table.
    DenseSwaps(const Task& task, const DenseTable& table, std::vector<Index> open);

    double cost() const { return cost_; }
    float paid(Index row) const { return rows_[row].first; }
    float second_cost(Index row) const { return rows_[row].second; }

    /// The place that serves the row, or -1.
    Index holder(Index row) const { return rows_[row].holder; }

    /// The column in each place, or -1 for a place that is empty.
    const std::vector<Index>& places() const { return places_; }
    std::vector<Index> open_sites() const;
    bool is_open(Index column) const { return std::ranges::count(places_, column) > 0; }

    /// Makes the best move until none gains.
    void descend();

    /// Tabu search (Rolland, Schilling and Current 1996): makes the best move even if it loses, and
    /// for a while does not undo it. It ends at the best sites that it has seen.
    void wander(const ShouldStop& is_over, Random& random);

private:
    /// A row's two least costs, and their places. The penalty has the place -1.
    struct Served {
        float first = 0;
        float second = 0;
        Index holder = -1;
        Index deputy = -1;
    };

    Served served(Index row) const;
    void rebook(Index row, const Served& now);
    double loss_of(Index place) const;
    Move best_move(double limit, const std::function<bool(const Move&)>& allows) const;
    void apply(const Move& move);
    void put(Index place, Index column);

    const Task* task_;
    const DenseTable* table_;
    std::vector<Index> places_;
    std::vector<Served> rows_;
    std::vector<double> prices_;  ///< By column: its opening cost, less what the rows would save.
    std::vector<double> losses_;  ///< By place: how much more its rows pay at their deputies.
    std::vector<std::vector<float>> reliefs_;  ///< By place and column: how much of that it undoes.
    double cost_ = 0;
};

}  // namespace circa::engines::uncapacitated
