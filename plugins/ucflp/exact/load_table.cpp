#include "ucflp/exact/load_table.hpp"

#include "search/vectorize.hpp"

#include <cmath>

namespace circa::ucflp {
namespace {

/// Of sums of fractional demands, and of their cells. It errs on the generous side.
constexpr double rounding = 1e-9;

CIRCA_VECTORIZED void raise_to(const double* from, double added, Index count, double* row) {
    for (Index cell = 0; cell < count; ++cell) {
        const double with = from[cell] + added;
        row[cell] = with > row[cell] ? with : row[cell];
    }
}

}  // namespace

LoadTable::LoadTable(const Relaxation& relaxation, Site site, std::span<const Item> items,
                     Index most_cells)
    : rows_(size_of(items)),
      room_(site != relaxation.model().outside ? relaxation.residual().room[site] : infinity),
      need_(relaxation.residual().need[site]),
      copies_(relaxation.copies_on_offer(site)),
      most_(infinity) {
    const bool whole = relaxation.model().whole_demands;
    double offered = 0;
    std::ranges::for_each(items, [&](const Item& item) { offered += item.weight; });
    offered *= whole ? 1 : 1 + rounding;
    if (offered > 0 && (offered > room_ || need_ > 0)) {
        most_ = std::min(offered, room_ + copies_.most * copies_.capacity);
        price_ = std::isfinite(relaxation.price_of_room(site)) ? relaxation.price_of_room(site) : 0;
        is_exact_ = (whole && most_ < most_cells) || most_ <= 0;
        scale_ = is_exact_ ? 1 : std::min(most_cells / most_, std::numeric_limits<double>::max());
        cells_ = static_cast<Index>(most_ * scale_) + 1;
    }
    table_.resize(static_cast<std::size_t>(rows_ + 1) * cells_);
    for (Index cell = 0; cell < cells_ && is_limited(); ++cell) {
        table_[rows_ * cells_ + cell] =
            is_exact_ ? best_close(cell, cell)
                      : best_close((cell - rounding) / scale_, (cell + 1 + rounding) / scale_);
    }
    for (Index row = rows_ - 1; row >= 0; --row) {
        fill_row(row, items[row]);
    }
}

double LoadTable::copies_for(double load) const {
    return load > room_ ? std::ceil((load - room_) / copies_.capacity) : 0;
}

double LoadTable::closing_cost(double load) const {
    return load < need_ || load > most_ ? infinity : copies_for(load) * copies_.cost;
}

/// The most that the refund exceeds the cost of copies by, for a load in that range.
double LoadTable::best_close(double low, double high) const {
    low = std::max(low, need_);
    high = std::min(high, most_);
    return low > high ? -infinity : price_ * (price_ > 0 ? high : low) - closing_cost(low);
}

/// An item takes the loads of one cell into two, unless cells are single loads.
void LoadTable::fill_row(Index row, const Item& item) {
    double* own = table_.data() + static_cast<std::ptrdiff_t>(row) * cells_;
    const double* next = own + cells_;
    std::copy_n(next, cells_, own);
    const double blur = is_exact_ || !is_limited() ? 0 : rounding;
    const double steps = std::min<double>(item.weight * scale_, cells_);
    for (auto step = static_cast<Index>(std::max(0.0, steps - blur));
         step <= std::ceil(steps + blur) && step < cells_; ++step) {
        raise_to(next + step, item.profit - price_ * item.weight, cells_ - step, own);
    }
}

}  // namespace circa::ucflp
