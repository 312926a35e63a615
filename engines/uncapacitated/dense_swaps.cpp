#include "uncapacitated/dense_swaps.hpp"

#include <utility>

#include "search/vectorize.hpp"

namespace circa::engines::uncapacitated {
namespace {

/// A smaller gain, as a share of the cost, may be a rounding error.
constexpr double least_dense_gain = 1e-8;

/// Books what a row would save at each column, now that it pays `now` and no longer `before`.
CIRCA_VECTORIZED void rebook_savings(std::span<const float> costs, float before, float now,
                                     double* __restrict prices) {
    for (std::size_t i = 0; i < costs.size(); ++i) {
        const float saved = before - (costs[i] < before ? costs[i] : before);
        prices[i] += saved - (now - (costs[i] < now ? costs[i] : now));
    }
}

CIRCA_VECTORIZED void book_reliefs(std::span<const float> costs, float first, float second,
                                   float sign, float* __restrict reliefs) {
    for (std::size_t i = 0; i < costs.size(); ++i) {
        const float capped = costs[i] < second ? costs[i] : second;
        reliefs[i] += sign * (second - (capped > first ? capped : first));
    }
}

/// How many of prices[i] - reliefs[i] are below the limit.
CIRCA_VECTORIZED std::int64_t count_below(std::span<const double> prices, const float* reliefs,
                                          double limit) {
    std::int64_t count = 0;
    for (std::size_t i = 0; i < prices.size(); ++i) {
        count += prices[i] - reliefs[i] < limit ? 1 : 0;
    }
    return count;
}

}  // namespace

DenseSwaps::DenseSwaps(const Task& task, const DenseTable& table, std::vector<Index> open)
    : task_(&task),
      table_(&table),
      places_(std::move(open)),
      rows_(task.row_count()),
      prices_(table.width()),
      losses_(places_.size()),
      reliefs_(places_.size(), std::vector<float>(table.width())) {
    std::ranges::transform(table.sites, prices_.begin(),
                           [&](Index site) { return task.opening[site]; });
    std::ranges::for_each(places_, [&](Index column) { cost_ += prices_[column]; });
    for (Index row = 0; row < task.row_count(); ++row) {
        rebook(row, served(row));
    }
}

DenseSwaps::Served DenseSwaps::served(Index row) const {
    const auto penalty = static_cast<float>(task_->penalty(row));
    const std::span<const float> costs = table_->row(row);
    Served state{penalty, penalty};
    for (Index place = 0; place < size_of(places_); ++place) {
        if (const float cost = places_[place] >= 0 ? costs[places_[place]] : penalty;
            cost < state.first) {
            state = {cost, state.first, place, state.holder};
        } else if (cost < state.second) {
            state = {state.first, cost, state.holder, place};
        }
    }
    return state;
}

void DenseSwaps::rebook(Index row, const Served& now) {
    constexpr double work_per_cost = 0.4;
    count_work(work_per_cost * table_->width());
    const Served before = std::exchange(rows_[row], now);
    if (before.first != now.first) {
        rebook_savings(table_->row(row), before.first, now.first, prices_.data());
        cost_ += double{now.first} - before.first;
    }
    for (const auto& [state, sign] : {std::pair(before, -1.0F), std::pair(now, 1.0F)}) {
        if (state.holder >= 0) {
            book_reliefs(table_->row(row), state.first, state.second, sign,
                         reliefs_[state.holder].data());
            losses_[state.holder] += sign * (state.second - state.first);
        }
    }
}

/// By how much the cost rises if the place is emptied; infinity if it may not be.
double DenseSwaps::loss_of(Index place) const {
    if (places_[place] < 0) {
        return infinity;
    }
    const Index site = table_->sites[places_[place]];
    return std::ranges::binary_search(task_->forced, site) ? infinity
                                                           : losses_[place] - task_->opening[site];
}

DenseSwaps::Move DenseSwaps::best_move(double limit,
                                       const std::function<bool(const Move&)>& allows) const {
    constexpr double work_per_swap = 0.2;
    count_work(work_per_swap * table_->width() * size_of(places_));
    const auto count = size_of(places_) - std::ranges::count(places_, -1);
    Move best{.change = limit};
    const auto consider = [&](const Move& move) {
        best = move.change < best.change && (move.in < 0 || !is_open(move.in)) && allows(move)
                   ? move
                   : best;
    };
    for (Index column = 0; column < table_->width() && count < task_->most_open; ++column) {
        consider({column, -1, prices_[column]});
    }
    for (Index place = 0; place < size_of(places_); ++place) {
        const double loss = loss_of(place);
        consider({-1, place, count > task_->least_open() ? loss : infinity});
        if (count_below(prices_, reliefs_[place].data(), best.change - loss) > 0) {
            for (Index column = 0; column < table_->width(); ++column) {
                consider({column, place, loss + prices_[column] - reliefs_[place][column]});
            }
        }
    }
    return best;
}

void DenseSwaps::apply(const Move& move) {
    const Index place = move.out >= 0
                            ? move.out
                            : static_cast<Index>(std::ranges::find(places_, -1) - places_.begin());
    if (place == size_of(places_)) {
        places_.push_back(-1);
        losses_.push_back(0);
        reliefs_.emplace_back(table_->width());
    }
    put(place, move.in);
}

void DenseSwaps::put(Index place, Index column) {
    constexpr double work_per_row = 3;
    count_work(work_per_row * size_of(rows_));
    const auto opening = [&](Index own) {
        return own >= 0 ? task_->opening[table_->sites[own]] : 0;
    };
    cost_ += opening(column) - opening(std::exchange(places_[place], column));
    for (Index row = 0; row < size_of(rows_); ++row) {
        const Served& state = rows_[row];
        const float cost = column >= 0 ? table_->row(row)[column] : state.second;
        if (state.holder == place || state.deputy == place) {
            rebook(row, served(row));
        } else if (cost < state.first) {
            rebook(row, {cost, state.first, place, state.holder});
        } else if (cost < state.second) {
            rebook(row, {state.first, cost, state.holder, place});
        }
    }
}

void DenseSwaps::descend() {
    while (!task_->should_stop()) {
        const Move move =
            best_move(-least_dense_gain * cost_, [](const Move& /*any*/) { return true; });
        if (move.in < 0 && move.out < 0) {
            return;
        }
        // The change is an estimate, and the cost decides whether the descent goes on.
        const double before = cost_;
        apply(move);
        if (cost_ >= before * (1 - least_dense_gain / 2)) {
            return;
        }
    }
}

void DenseSwaps::wander(const ShouldStop& is_over, Random& random) {
    const Index longest_ban = std::clamp(size_of(places_) / 2, 1, 10);
    std::vector<Index> banned_until(table_->width());
    std::vector<Index> best = places_;
    double best_cost = cost_;
    for (Index step = 1; !is_over(); ++step) {
        const Move move = best_move(infinity, [&](const Move& own) {
            return cost_ + own.change < best_cost * (1 - least_dense_gain * 100) ||
                   ((own.in < 0 || banned_until[own.in] < step) &&
                    (own.out < 0 || banned_until[places_[own.out]] < step));
        });
        if (move.change == infinity) {
            break;
        }
        if (move.in >= 0) {
            banned_until[move.in] = step + 1 + random.below(longest_ban);
        }
        if (move.out >= 0) {
            banned_until[places_[move.out]] = step + longest_ban + random.below(longest_ban);
        }
        apply(move);
        if (cost_ < best_cost) {
            best = places_;
            best_cost = cost_;
        }
    }
    best.resize(places_.size(), -1);
    for (Index place = 0; place < size_of(places_); ++place) {
        if (places_[place] != best[place]) {
            put(place, best[place]);
        }
    }
}

std::vector<Index> DenseSwaps::open_sites() const {
    std::vector<Index> sites;
    for (const Index column : places_) {
        if (column >= 0) {
            sites.push_back(table_->sites[column]);
        }
    }
    return sites;
}

}  // namespace circa::engines::uncapacitated
