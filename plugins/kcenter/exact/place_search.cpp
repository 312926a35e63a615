#include "kcenter/exact/place_search.hpp"

#include "common/threshold.hpp"

#include <array>
#include <bitset>
#include <utility>

namespace circa::kcenter {
namespace {

struct PlaceTuning {
    /// Columns of a place that tell how easily it reaches each row.
    static constexpr Index samples = 15;
    /// Added for any row that it reaches, so that a row with fewer places counts as harder.
    static constexpr int ease_of_reach = 2;
    /// A node copies the list of places, and the search is as deep as its path is long.
    static constexpr common::Threshold most_places{"searched_places", 256};
    static constexpr std::size_t most_kept_places = 20'000;
};

/// For up to `Size` rows, so that a set of them is a few machine words.
template <std::size_t Size>
class PlaceSearch {
public:
    PlaceSearch(const common::CoverModel& model, Index places,
                const common::ShouldStop& should_stop)
        : model_(model),
          most_places_(places),
          should_stop_(should_stop),
          columns_of_(model.rows()),
          rows_of_(model.column_count()),
          failures_(model.row_count(), 1) {
        for (Index column = 0; column < model.column_count(); ++column) {
            std::ranges::for_each(model.columns[column],
                                  [&](Index row) { rows_of_[column].set(row); });
            all_ |= rows_of_[column];
        }
    }

    CoverVerdict run(std::int64_t most_nodes) {
        nodes_left_ = most_nodes;
        verdict_.refuted =
            most_places_ < 0 || std::cmp_less(all_.count(), model_.row_count()) || refute({});
        return verdict_;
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
        for_each_row(rows, [&](Index row) { failures_[row] += share; });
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

    /// False if it found a cover, or gave up.
    bool refute(Node node) {
        constexpr int nodes_per_poll = 64;
        --nodes_left_;
        if (nodes_left_ < 0 || (nodes_left_ % nodes_per_poll == 0 && should_stop_()) ||
            kept_.size() > PlaceTuning::most_kept_places) {
            return false;
        }
        const std::optional<Rows> open = propagate(node);
        if (!open) {
            return true;
        }
        if (open->none()) {
            std::ranges::for_each(node, [&](Index& place) { place = pool_[kept_[place].begin]; });
            verdict_.columns = std::move(node);
            return false;
        }
        // The likeliest place has columns with the row, and as it is open, some without.
        const Index row = hardest_of(*open, node);
        Index& place = *std::ranges::max_element(
            node, {}, [&](Index other) { return kept_[other].ease[row]; });
        const Index whole = place;
        const std::pair sizes(pool_.size(), kept_.size());
        for (const bool covers : {true, false}) {
            place = narrowed(whole, [&](const Rows& column) { return column[row] == covers; });
            if (!refute(node)) {
                return false;
            }
            pool_.resize(sizes.first);
            kept_.resize(sizes.second);
        }
        return true;
    }

    const common::CoverModel& model_;
    Index most_places_;
    const common::ShouldStop& should_stop_;
    common::IndexSets columns_of_;
    std::vector<Rows> rows_of_;
    Rows all_;
    std::vector<double> failures_;
    std::vector<Index> pool_;  ///< These two grow and shrink with the path.
    std::vector<Place> kept_;
    std::int64_t nodes_left_ = 0;
    CoverVerdict verdict_;
};

}  // namespace

CoverVerdict search_places(const common::CoverModel& model, Index places,
                           const common::ShouldStop& should_stop, std::int64_t most_nodes) {
    constexpr Index few_rows = 640;
    constexpr Index most_rows = 2048;
    constexpr common::Threshold narrow_rows{"narrow_place_rows", few_rows};
    if (model.row_count() > most_rows || PlaceTuning::most_places.is_passed_by(places)) {
        return {};
    }
    return !narrow_rows.is_passed_by(model.row_count())
               ? PlaceSearch<few_rows>(model, places, should_stop).run(most_nodes)
               : PlaceSearch<most_rows>(model, places, should_stop).run(most_nodes);
}

}  // namespace circa::kcenter
