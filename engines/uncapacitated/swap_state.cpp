#include "uncapacitated/swap_state.hpp"

#include "search/vectorize.hpp"
#include "search/work_clock.hpp"

#include <cmath>
#include <cstring>

namespace circa::engines::uncapacitated {
namespace {

using Indices = Index __attribute__((vector_size(lanes * sizeof(Index))));

}  // namespace

SwapState::SwapState(const Model& model, Index least, Index most, std::span<const Index> open)
    : model_(model),
      least_(least),
      most_(most),
      caps_(blocks_for(model.row_count())),
      rows_(caps_.size()),
      servers_(caps_.size()),
      open_(open.begin(), open.end()),
      place_(model.columns.size(), -1),
      loss_(model.columns.size() + 1),
      relief_(loss_.size()),
      cost_(model.offset) {
    for (Index row = 0; row < model.row_count(); ++row) {
        caps_[row / lanes].values[row % lanes] = static_cast<float>(model.caps[row]);
    }
    for (Index place = 0; place < size_of(open_); ++place) {
        const Column& column = model.columns[open_[place]];
        place_[open_[place]] = place;
        loss_[open_[place]] = -column.opening;
        cost_ += column.opening;
        for (std::size_t i = 0; i < column.blocks.size(); ++i) {
            servers_[column.blocks[i]].push_back({open_[place], &column.costs[i]});
        }
    }
    for (Index block = 0; block < size_of(rows_); ++block) {
        refresh(block);
    }
}

void SwapState::book(const RowBlock& rows, double sign) {
    double paid = 0;
    for (Index lane = 0; lane < lanes; ++lane) {
        const double first = rows.first.values[lane];
        paid += first;
        loss_[rows.holder[lane]] += sign * (rows.second.values[lane] - first);
    }
    cost_ += sign * paid;
}

CIRCA_VECTORIZED void SwapState::refresh(Index block) {
    Block::Vector first = caps_[block].values;
    Block::Vector second = first;
    Indices holder = Indices{} + model_.column_count();
    for (const Server& server : servers_[block]) {
        const Block::Vector costs = server.costs->values;
        const Block::Vector worse = costs < first ? first : costs;
        second = worse < second ? worse : second;
        holder = costs < first ? Indices{} + server.column : holder;
        first = costs < first ? costs : first;
    }
    RowBlock& rows = rows_[block];
    book(rows, -1);
    rows.first.values = first;
    rows.second.values = second;
    std::memcpy(rows.holder.data(), &holder, sizeof holder);
    book(rows, 1);
}

void SwapState::toggle(Index index) {
    const Column& column = model_.columns[index];
    const bool opens = !is_open(index);
    if (opens) {
        place_[index] = size_of(open_);
        open_.push_back(index);
        loss_[index] = -column.opening;
    } else {
        place_[open_.back()] = place_[index];
        open_[place_[index]] = open_.back();
        open_.pop_back();
        place_[index] = -1;
    }
    cost_ += opens ? column.opening : -column.opening;
    for (std::size_t i = 0; i < column.blocks.size(); ++i) {
        std::vector<Server>& servers = servers_[column.blocks[i]];
        if (opens) {
            servers.push_back({index, &column.costs[i]});
        } else {
            *std::ranges::find(servers, index, &Server::column) = servers.back();
            servers.pop_back();
        }
        refresh(column.blocks[i]);
    }
    least_missed_ = -1;
}

/// What the rows save if the column opens. It also fills in the reliefs.
CIRCA_VECTORIZED double SwapState::gain_of(Index index) {
    constexpr Block::Vector none{};
    const Column& column = model_.columns[index];
    double gain = 0;
    for (std::size_t i = 0; i < column.blocks.size(); ++i) {
        const RowBlock& rows = rows_[column.blocks[i]];
        const Block::Vector costs = column.costs[i].values;
        const Indices matters = costs < rows.second.values;
        std::array<std::uint64_t, lanes / 2> words{};
        std::memcpy(words.data(), &matters, sizeof matters);
        if ((words[0] | words[1] | words[2] | words[3]) == 0) {
            continue;
        }
        const Block::Vector paid = costs < rows.first.values ? costs : rows.first.values;
        const Block::Vector worse = costs < rows.first.values ? rows.first.values : costs;
        const Block::Vector gains = rows.first.values - paid;
        const Block::Vector reliefs = matters != 0 ? rows.second.values - worse : none;
        gain += ((gains[0] + gains[1]) + (gains[2] + gains[3])) +
                ((gains[4] + gains[5]) + (gains[6] + gains[7]));
        for (Index lane = 0; lane < lanes; ++lane) {
            double& relief = relief_[rows.holder[lane]];
            if (relief == 0 && reliefs[lane] > 0) {
                relieved_.push_back(rows.holder[lane]);
            }
            relief += reliefs[lane];
        }
    }
    return gain;
}

Index SwapState::least_missed() {
    if (least_missed_ < 0 && !open_.empty()) {
        least_missed_ = std::ranges::min(open_, {}, [&](Index column) { return loss_[column]; });
    }
    return least_missed_;
}

SwapState::Move SwapState::best_move(Index column) {
    constexpr double work_per_look = 110;
    constexpr double work_per_block = 28;
    count_work(work_per_look + work_per_block * size_of(model_.columns[column].blocks));
    if (is_open(column)) {
        return {-1, column, size_of(open_) > least_ ? loss_[column] : infinity};
    }
    Move move{column, -1, size_of(open_) < most_ ? 0 : infinity};
    const double gain = gain_of(column);
    const auto consider = [&](Index out) {
        if (out >= 0 && loss_[out] - relief_[out] < move.change) {
            move = {column, out, loss_[out] - relief_[out]};
        }
    };
    consider(least_missed());
    for (const Index out : relieved_) {
        consider(out);
        relief_[out] = 0;
    }
    relieved_.clear();
    move.change += model_.columns[column].opening - gain;
    return move;
}

void SwapState::apply(const Move& move) {
    for (const Index column : {move.in, move.out}) {
        if (column >= 0) {
            toggle(column);
        }
    }
}

void SwapState::fit_count() {
    while (size_of(open_) > std::max(most_, 0)) {
        toggle(least_missed());
    }
    // The best column of a few is good enough, since a descent follows.
    constexpr Index looked_at = 16;
    for (Index next = 0; size_of(open_) < std::min(least_, model_.column_count());) {
        Move best;
        for (Index seen = 0; seen < looked_at; next = (next + 1) % model_.column_count()) {
            if (!is_open(next)) {
                const Move move = best_move(next);
                best = best.in < 0 || move.change < best.change ? move : best;
                ++seen;
            }
        }
        toggle(best.in);
    }
}

bool SwapState::is_consistent() const {
    const SwapState fresh(model_, least_, most_, open_);
    double size = std::abs(model_.offset);
    std::ranges::for_each(model_.columns,
                          [&](const Column& column) { size += std::abs(column.opening); });
    std::ranges::for_each(model_.caps, [&](double cap) { size += cap; });
    const auto agree = [&](double a, double b) { return std::abs(a - b) <= 1e-9 * size; };
    return agree(cost_, fresh.cost_) && std::ranges::all_of(open_, [&](Index column) {
               return agree(loss_[column], fresh.loss_[column]);
           });
}

}  // namespace circa::engines::uncapacitated
