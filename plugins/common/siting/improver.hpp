#pragma once

#include "common/siting/relaxation.hpp"

namespace circa::common::siting {

/// Seeks better sites among a model's columns, one region at a time. The prices tell which columns
/// are worth a look. Several may work on one task at once.
class Improver {
public:
    /// It borrows the model, which has the task's rows and a column for each of the best sites.
    Improver(Task& task, const Model& model, std::span<const double> prices, Random random);

    /// Descends from these columns, with all others as candidates.
    void polish(std::span<const Index> columns, const ShouldStop& should_stop);

    void run(const ShouldStop& should_stop);

private:
    void keep_promising(std::span<const Index> columns, Index count, Decisions& decisions);
    void improve_region(const ShouldStop& should_stop);
    Decisions draw_region(const std::vector<Index>& open);
    void spread(Index wanted, const std::vector<bool>& is_open, std::vector<bool>& inside);

    Task& task_;
    const Model& model_;
    Decisions decisions_;
    Relaxation relaxation_;
    Random random_;
};

}  // namespace circa::common::siting
