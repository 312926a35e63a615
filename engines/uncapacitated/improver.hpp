#pragma once

#include "search/portfolio.hpp"
#include "uncapacitated/relaxation.hpp"

namespace circa::engines::uncapacitated {

/// Seeks better sites among a model's columns, one neighbourhood at a time. The prices tell which
/// columns are worth a look. Several may work on one task at once.
class Improver {
public:
    /// It borrows the model, which has the task's rows and a column for each of the best sites.
    Improver(Task& task, const Model& model, std::span<const double> prices, Random random);

    /// Descends from these columns, with all others as candidates.
    void polish(std::span<const Index> columns, const ShouldStop& should_stop);

    void improve_neighbourhood(const ShouldStop& should_stop);

private:
    void keep_promising(std::span<const Index> columns, Index count, Decisions& decisions);
    Decisions draw_neighbourhood(const std::vector<Index>& open);
    void spread(Index wanted, const std::vector<bool>& is_open, std::vector<bool>& inside);

    Task& task_;
    const Model& model_;
    Decisions decisions_;
    Relaxation relaxation_;
    Random random_;
};

/// A worker with an Improver on each lane, on up to `width` of them. It borrows the model.
Worker improving_worker(Task& task, const Model& model, std::vector<double> prices, int width);

}  // namespace circa::engines::uncapacitated
