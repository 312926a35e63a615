#pragma once

#include "search/annealing_schedule.hpp"
#include "search/portfolio.hpp"
#include "set_cover/ruled_cover.hpp"

#include <circa/random.hpp>

namespace circa::engines {

/// Simulated annealing on the chosen columns of a RuledCover. It may break a side row, at a penalty
/// that rises while the row is broken and sinks while it holds. One object serves one thread.
class RuledAnnealing {
public:
    /// It borrows the model, and each column's clients.
    RuledAnnealing(const RuledCover& model, const IndexSets& clients_of, Random random);

    /// Goes on until the turn is over. A new run starts from what `start` gives. Returns the best
    /// solution below `cutoff` that it met.
    std::optional<std::vector<Index>> run(const Turn& turn, double cutoff,
                                          const std::function<std::vector<Index>()>& start);

private:
    void restart(const std::vector<Index>& columns);
    void flip(Index column);
    void book_miss(const RuledCover::Client& client, double sign);
    double penalty() const;
    Index draw_entering();
    Index draw_leaving(Index entering);
    void try_move(double temperature);
    void adapt_weights();
    bool is_free(Index column) const { return !std::ranges::binary_search(model_.forced, column); }

    const RuledCover& model_;
    const IndexSets& clients_of_;
    Random random_;
    std::vector<Index> chosen_;
    std::vector<Index> place_;   ///< In `chosen_`, or -1.
    std::vector<Index> counts_;  ///< Of each client's chosen columns.
    double cost_ = 0;
    std::vector<double>
        excess_;  ///< By side row. One more counts the missed clients that must be covered.
    std::vector<double> weights_;
    double worth_ = 0;  ///< About what one column changes in the cost.
    AnnealingSchedule schedule_;
    std::int64_t step_ = 0;
};

}  // namespace circa::engines
