/// The steps of PlaceSearch.
#pragma once

#include "search/work_clock.hpp"
#include "set_cover/model.hpp"

#include <array>
#include <bitset>
#include <optional>

namespace circa::kcenter {

struct PlaceTuning {
    /// Columns of a place that tell how easily it reaches each row.
    static constexpr Index samples = 15;
    /// Added for any row that it reaches, so that a row with fewer places counts as harder.
    static constexpr int ease_of_reach = 2;
    static constexpr std::size_t most_kept_places = 20'000;
    static constexpr double work_per_row = 3;
    static constexpr double work_per_word = 1;
};

/// A branch: whether the place at that position covers the row.
struct PlaceDecision {
    Index place = 0;
    Index row = 0;
    bool covers = true;

    bool operator==(const PlaceDecision&) const = default;
};

/// Follows a path of decisions. It takes up to `Size` rows, so that a set of them is a few machine
/// words. One object serves one thread.
template <std::size_t Size>
class Propagation {
public:
    enum class State : std::uint8_t { open, refuted, covered, too_deep };

    Propagation(const engines::CoverModel& model, Index places)
        : model_(model),
          most_places_(places),
          columns_of_(model.rows()),
          rows_of_(model.column_count()),
          failures_(model.row_count(), 1),
          news_(model.row_count()) {
        for (Index column = 0; column < model.column_count(); ++column) {
            std::ranges::for_each(model.columns[column],
                                  [&](Index row) { rows_of_[column].set(row); });
            all_ |= rows_of_[column];
        }
        if (places < 0 || std::cmp_less(all_.count(), model.row_count())) {
            frames_.emplace_back();
        } else {
            settle({});
        }
    }

    const std::vector<PlaceDecision>& path() const { return path_; }

    State state() const {
        if (const std::optional<Rows>& open = frames_.back().open; !open || open->none()) {
            return open ? State::covered : State::refuted;
        }
        return kept_.size() > PlaceTuning::most_kept_places ? State::too_deep : State::open;
    }

    /// In an open state.
    void push(const PlaceDecision& decision) {
        Node node = frames_.back().node;
        node[decision.place] = narrowed(node[decision.place], [&](const Rows& column) {
            return column[decision.row] == decision.covers;
        });
        path_.push_back(decision);
        settle(std::move(node));
    }

    void pop() {
        path_.pop_back();
        frames_.pop_back();
        pool_.resize(frames_.back().pool_size);
        kept_.resize(frames_.back().kept_size);
    }

    /// In an open state. The likeliest place has columns with the row, and as the row is open, some
    /// without.
    PlaceDecision next_decision() const {
        const auto& [node, open, pool_size, kept_size] = frames_.back();
        const Index row = hardest_of(open.value_or(all_), node);
        const auto place =
            std::ranges::max_element(node, {}, [&](Index other) { return kept_[other].ease[row]; });
        return {static_cast<Index>(place - node.begin()), row};
    }

    /// In a covered state.
    std::vector<Index> columns() const {
        std::vector<Index> found = frames_.back().node;
        std::ranges::for_each(found, [&](Index& place) { place = pool_[kept_[place].begin]; });
        return found;
    }

    /// Adds its new failures to those of all threads, and takes these over.
    void share_failures(std::vector<double>& all) {
        std::ranges::transform(all, news_, all.begin(), std::plus());
        std::ranges::fill(news_, 0);
        failures_ = all;
    }

private:
    using Rows = std::bitset<Size>;
    using Ease = std::array<std::uint8_t, Size>;

    struct Place {
        Index begin = 0;  ///< It may take the columns pool_[begin, end).
        Index end = 0;
        Rows reach{};  ///< One of those covers these,
        Rows sure{};   ///< and all of them these.
        Ease ease{};   ///< By row: rises with the share of the columns that cover it.
    };

    /// The places in use, as positions in `kept_`. The others may still take any column.
    using Node = std::vector<Index>;

    template <class Visit>
    void for_each_row(const Rows& rows, const Visit& visit) const {
        for (Index row = 0; row < model_.row_count(); ++row) {
            if (rows[row]) {
                visit(row);
            }
        }
    }

    /// Keeps a place with the columns from `begin` to the end of the pool; -1 if there are none.
    Index keep_place(Index begin) {
        const Index count = size_of(pool_) - begin;
        if (count == 0) {
            return -1;
        }
        Place& place = kept_.emplace_back(Place{begin, size_of(pool_), {}, all_});
        engines::count_work(PlaceTuning::work_per_row * model_.row_count() +
                            PlaceTuning::work_per_word * count * Size / 64);
        for (const Index column : std::span(pool_).subspan(begin)) {
            place.reach |= rows_of_[column];
            place.sure &= rows_of_[column];
        }
        for (Index row = 0; row < model_.row_count(); ++row) {
            place.ease[row] = place.reach[row] ? PlaceTuning::ease_of_reach : 0;
        }
        for (std::int64_t sample = 0; sample < PlaceTuning::samples; ++sample) {
            const Index column = pool_[begin + (2 * sample + 1) * count / 2 / PlaceTuning::samples];
            std::ranges::for_each(model_.columns[column], [&](Index row) { ++place.ease[row]; });
        }
        return size_of(kept_) - 1;
    }

    template <class Test>
    Index narrowed(Index place, const Test& test) {
        const Index begin = size_of(pool_);
        for (Index i = kept_[place].begin; i < kept_[place].end; ++i) {
            if (const Index column = pool_[i]; test(rows_of_[column])) {
                pool_.push_back(column);
            }
        }
        return keep_place(begin);
    }

    /// The unused places are all alike, so any one may take the row with the fewest columns.
    Index new_place_for(const Rows& rows) {
        const std::vector<Index>* fewest = nullptr;
        for_each_row(rows, [&](Index row) {
            if (fewest == nullptr || columns_of_[row].size() < fewest->size()) {
                fewest = &columns_of_[row];
            }
        });
        const Index begin = size_of(pool_);
        pool_.insert(pool_.end(), fewest->begin(), fewest->end());
        return keep_place(begin);
    }

    /// Rows that took part in failures are branched on sooner (Boussemart et al. 2004).
    void blame(const Rows& rows) {
        const double share = 1.0 / static_cast<double>(rows.count());
        for_each_row(rows, [&](Index row) {
            failures_[row] += share;
            news_[row] += share;
        });
    }

    /// Each place that alone reaches some of these rows must cover them. False if one cannot.
    bool force(const Rows& rows, Node& node) {
        for (Index& place : node) {
            if (const Rows own = rows & kept_[place].reach; own.any()) {
                place = narrowed(place, [&](const Rows& column) { return (own & column) == own; });
                if (place < 0) {
                    blame(own);
                    return false;
                }
            }
        }
        return true;
    }

    /// Returns the rows that are not surely covered, or nothing if some cannot be.
    std::optional<Rows> propagate(Node& node) {
        while (true) {
            Rows once;
            Rows twice;
            Rows sure;
            for (const Index place : node) {
                twice |= once & kept_[place].reach;
                once |= kept_[place].reach;
                sure |= kept_[place].sure;
            }
            const bool all_in_use = size_of(node) == most_places_;
            if (once != all_ && all_in_use) {
                blame(all_ ^ once);
                return std::nullopt;
            }
            if (once != all_) {
                node.push_back(new_place_for(all_ ^ once));
            } else if (!all_in_use || (twice | sure) == all_) {
                return all_ ^ sure;
            } else if (!force(all_ ^ (twice | sure), node)) {
                return std::nullopt;
            }
        }
    }

    Index hardest_of(const Rows& rows, const Node& node) const {
        engines::count_work(PlaceTuning::work_per_word * size_of(node) * Size / 8);
        std::array<std::uint16_t, Size> ease{};
        for (const Index place : node) {
            std::ranges::transform(ease, kept_[place].ease, ease.begin(), std::plus());
        }
        Index hardest = -1;
        for_each_row(rows, [&](Index row) {
            if (hardest < 0 || ease[row] * failures_[hardest] < ease[hardest] * failures_[row]) {
                hardest = row;
            }
        });
        return hardest;
    }

    /// The state after a decision.
    struct Frame {
        Node node{};
        std::optional<Rows> open{};
        std::size_t pool_size = 0;
        std::size_t kept_size = 0;
    };

    void settle(Node node) {
        const std::optional<Rows> open = propagate(node);
        frames_.push_back({std::move(node), open, pool_.size(), kept_.size()});
    }

    const engines::CoverModel& model_;
    Index most_places_;
    engines::IndexSets columns_of_;
    std::vector<Rows> rows_of_;
    Rows all_;
    std::vector<double> failures_;
    std::vector<double> news_;  ///< The part of those that the other threads do not know.
    std::vector<PlaceDecision> path_;
    std::vector<Frame> frames_;  ///< These three grow and shrink with the path.
    std::vector<Index> pool_;
    std::vector<Place> kept_;
};

}  // namespace circa::kcenter
