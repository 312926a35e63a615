#pragma once

#include "search/portfolio.hpp"
#include "set_cover/model.hpp"

#include <optional>

namespace circa::kcenter {

/// Whether some number of columns cover all rows. It may be neither found nor refuted.
struct CoverVerdict {
    bool refuted = false;
    std::optional<std::vector<Index>> columns{};

    bool is_known() const { return refuted || columns; }
};

/// Constraint propagation, for a model in which no row may be missed.
///
/// Each of the `places` keeps the columns that it may still take. A row that only one place can
/// reach rules out that place's columns without it, and the search branches on the rows that are
/// hardest to reach. Near the optimal radius that takes far fewer nodes than a linear program.
class PlaceSearch {
public:
    /// It borrows the model. Null if that is too large.
    static std::unique_ptr<PlaceSearch> of(const engines::CoverModel& model, Index places);

    virtual ~PlaceSearch() = default;

    /// As a worker's. Several turns may run at once.
    virtual void run(const engines::Turn& turn) = 0;
    virtual int width() const = 0;

    virtual CoverVerdict verdict() const = 0;
};

}  // namespace circa::kcenter
