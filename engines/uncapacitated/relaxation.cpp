#include "uncapacitated/relaxation.hpp"

#include "search/parallel.hpp"
#include "search/vectorize.hpp"
#include "search/work_clock.hpp"

#include <numeric>

namespace circa::engines::uncapacitated {
namespace {

CIRCA_VECTORIZED void estimate_reduced_costs(const Model& model, std::span<const Index> columns,
                                             const Block* prices, double* reduced) {
    constexpr Block::Vector none{};
    for (const Index index : columns) {
        const Column& column = model.columns[index];
        const Index* blocks = column.blocks.data();
        const Block* costs = column.costs.data();
        const std::size_t count = column.blocks.size();
        // Two sums, so that one addition need not wait for the last.
        Block::Vector even = none;
        Block::Vector odd = none;
        for (std::size_t i = 0; i + 1 < count; i += 2) {
            const Block::Vector first = prices[blocks[i]].values - costs[i].values;
            const Block::Vector second = prices[blocks[i + 1]].values - costs[i + 1].values;
            even += first > none ? first : none;
            odd += second > none ? second : none;
        }
        if (count % 2 == 1) {
            const Block::Vector last = prices[blocks[count - 1]].values - costs[count - 1].values;
            even += last > none ? last : none;
        }
        even += odd;
        even += __builtin_shufflevector(even, even, 4, 5, 6, 7, 0, 1, 2, 3);
        even += __builtin_shufflevector(even, even, 2, 3, 0, 1, 6, 7, 4, 5);
        reduced[index] = column.opening - (even[0] + even[1]);
    }
}

CIRCA_VECTORIZED void count_service(const Model& model, std::span<const Index> columns,
                                    const Block* prices, Block* times) {
    constexpr Block::Vector none{};
    for (const Index index : columns) {
        const Column& column = model.columns[index];
        for (std::size_t i = 0; i < column.blocks.size(); ++i) {
            const Index block = column.blocks[i];
            times[block].values += column.costs[i].values < prices[block].values ? none + 1 : none;
        }
    }
}

/// `prices` is padded to whole blocks.
CIRCA_VECTORIZED double income_of(const Column& column, const double* prices) {
    std::array<double, lanes> sums{};
    for (std::size_t i = 0; i < column.blocks.size(); ++i) {
        const double* block = prices + static_cast<std::size_t>(column.blocks[i]) * lanes;
        for (Index lane = 0; lane < lanes; ++lane) {
            const double gain = block[lane] - column.costs[i].values[lane];
            sums[lane] += gain > 0 ? gain : 0;
        }
    }
    return std::accumulate(sums.begin(), sums.end(), 0.0);
}

}  // namespace

Relaxation::Relaxation(const Model& model, const Decisions& decisions)
    : model_(model),
      caps_(caps_after(model, decisions)),
      least_(decisions.least),
      most_(decisions.most),
      offset_(model.offset),
      reduced_(model.columns.size()),
      price_blocks_(blocks_for(model.row_count())),
      times_served_(price_blocks_.size()) {
    std::int64_t blocks = 0;
    for (Index column = 0; column < model.column_count(); ++column) {
        if (decisions.states[column] == ColumnState::free) {
            free_.push_back(column);
            blocks += size_of(model.columns[column].blocks);
        } else if (decisions.states[column] == ColumnState::in) {
            offset_ += model.columns[column].opening;
            --least_;
            --most_;
        }
    }
    constexpr std::int64_t blocks_per_part = 40'000;
    parts_ = static_cast<Index>(1 + blocks / blocks_per_part);
    constexpr double work_per_block = 1.5;
    constexpr double work_per_column = 15;
    work_ = work_per_block * static_cast<double>(blocks) + work_per_column * size_of(free_);
}

template <class Work>
void Relaxation::in_parts(const Work& work) const {
    count_work(work_);
    for_each_index(parts_, [&](Index part) {
        const std::size_t first = free_.size() * part / parts_;
        work(std::span(free_).subspan(first, free_.size() * (part + 1) / parts_ - first));
    });
}

Volume Relaxation::ascent(Volume::Start start) {
    if (start.scales.empty()) {
        const double mean = std::accumulate(start.prices.begin(), start.prices.end(), 0.0) /
                            std::max(1, size_of(start.prices));
        constexpr double least_scale = 0.05;
        for (const double price : start.prices) {
            start.scales.push_back(mean > 0 ? std::max(least_scale, price / mean) : 1);
        }
    }
    return {std::bind_front(&Relaxation::estimate, this), model_.column_count(), caps_,
            std::move(start)};
}

double Relaxation::estimate(std::span<const double> prices, std::span<double> subgradient,
                            std::vector<Index>& chosen) {
    // NOLINTBEGIN(*-reinterpret-cast): a vector's lanes may be used as an array.
    auto* rounded = reinterpret_cast<float*>(price_blocks_.data());
    const auto* times = reinterpret_cast<const float*>(times_served_.data());
    // NOLINTEND(*-reinterpret-cast)
    std::ranges::transform(prices, rounded, [](double price) { return static_cast<float>(price); });
    in_parts([&](std::span<const Index> columns) {
        estimate_reduced_costs(model_, columns, price_blocks_.data(), reduced_.data());
    });
    const double columns = choice_.choose(reduced_, free_, least_, most_);
    chosen = choice_.chosen();
    std::ranges::fill(times_served_, Block{});
    count_service(model_, chosen, price_blocks_.data(), times_served_.data());
    std::transform(times, times + prices.size(), subgradient.begin(),
                   [](double served) { return 1 - served; });
    return offset_ + std::reduce(prices.begin(), prices.end()) + columns;
}

double Relaxation::prove(std::span<const double> prices) {
    prices_.assign(price_blocks_.size() * lanes, 0);
    std::ranges::transform(prices, caps_, prices_.begin(), std::ranges::min);
    in_parts([&](std::span<const Index> columns) {
        for (const Index column : columns) {
            reduced_[column] =
                model_.columns[column].opening - income_of(model_.columns[column], prices_.data());
        }
    });
    prices_.resize(prices.size());
    const double paid = offset_ + std::reduce(prices_.begin(), prices_.end());
    const double columns = choice_.choose(reduced_, free_, least_, most_);
    return less_rounding(paid + columns, paid + std::abs(columns));
}

std::vector<double> Relaxation::ceilings(double room) const {
    std::vector<double> raised = prices_;
    std::ranges::for_each(raised, [&](double& price) { price += room; });
    return raised;
}

Index Relaxation::fix_by_reduced_cost(double room, Decisions& decisions) const {
    Index still_free = 0;
    for (const Index column : free_) {
        if (rise_if_taken(column) >= room) {
            decisions.states[column] = ColumnState::out;
        } else if (rise_if_dropped(column) >= room) {
            decisions.states[column] = ColumnState::in;
        } else {
            ++still_free;
        }
    }
    return still_free;
}

}  // namespace circa::engines::uncapacitated
