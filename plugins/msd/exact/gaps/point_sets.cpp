#include "msd/exact/gaps/point_sets.hpp"

#include "msd/exact/tuning.hpp"

#include <numeric>

namespace circa::msd {
namespace {

using Cell = engines::PointTree::Cell;

void append(Runs& runs, Run run) {
    if (!runs.empty() && runs.back().end == run.begin) {
        runs.back().end = run.end;
    } else {
        runs.push_back(run);
    }
}

Index dimension_of(const Metric& metric) {
    const std::optional<Coordinates> points = metric.coordinates();
    return points ? points->dimension : 1;
}

}  // namespace

/// The points of a set that lie in one cell.
struct SetGeometry::Part {
    const Cell* cell = nullptr;
    std::span<const Run> runs{};  ///< Those that meet the cell; the outer two may pass its ends.

    std::array<Part, 2> halves() const {
        const Index middle = cell->left->end;
        const auto past_left =
            std::ranges::partition_point(runs, [&](Run run) { return run.begin < middle; });
        const bool straddles = past_left != runs.begin() && (past_left - 1)->end > middle;
        return {Part{cell->left, {runs.begin(), past_left}},
                Part{cell->right, {past_left - (straddles ? 1 : 0), runs.end()}}};
    }

    Run clipped(Run run) const {
        return {std::max(run.begin, cell->begin), std::min(run.end, cell->end)};
    }
};

Index point_count(std::span<const Run> runs) {
    return std::accumulate(runs.begin(), runs.end(), 0,
                           [](Index sum, Run run) { return sum + run.end - run.begin; });
}

SetGeometry::SetGeometry(const SearchData& data, std::function<void(double)> charge)
    : metric_(data.instance.metric),
      tree_(data.tree),
      charge_(std::move(charge)),
      uses_cells_(tree_.has_bounds() && dimension_of(metric_) < gap_tuning.many_dimensions),
      work_per_distance_(metric_.computes_whole_rows() ? gap_tuning.work_per_vertex
                                                       : 2.0 + dimension_of(metric_)) {}

std::vector<Index> SetGeometry::members(std::span<const Run> set) const {
    std::vector<Index> points;
    for (const Run run : set) {
        points.insert(points.end(), tree_.order().begin() + run.begin,
                      tree_.order().begin() + run.end);
    }
    return points;
}

SetGeometry::Part SetGeometry::whole(const Runs& set) const {
    return {&tree_.root(), set};
}

bool SetGeometry::is_batch(const Part& part) const {
    return !uses_cells_ || part.cell->size() <= gap_tuning.batch_size;
}

double SetGeometry::distance(Index from, Index to) {
    charge_(gap_tuning.work_per_call);
    return metric_(from, to);
}

void SetGeometry::measure(Index from, const Part& part) {
    points_.clear();
    for (const Run run : part.runs) {
        const auto [begin, end] = part.clipped(run);
        points_.insert(points_.end(), tree_.order().begin() + begin, tree_.order().begin() + end);
    }
    charge_(gap_tuning.work_per_call + work_per_distance_ * size_of(points_));
    row_.resize(points_.size());
    metric_.distances(from, points_, row_.data());
}

template <class Settles, class OnBatch>
void SetGeometry::descend(const Part& part, Index origin, const Settles& settles,
                          const OnBatch& on_batch) {
    if (part.runs.empty()) {
        return;
    }
    if (uses_cells_) {
        const double to_pivot = distance(origin, part.cell->pivot);
        if (settles(part, part.cell->nearest(to_pivot), part.cell->farthest(to_pivot))) {
            return;
        }
    }
    if (is_batch(part)) {
        measure(origin, part);
        on_batch();
        return;
    }
    for (const Part& half : part.halves()) {
        descend(half, origin, settles, on_batch);
    }
}

FarthestPair SetGeometry::diameter(const Runs& set) {
    if (!uses_cells_) {
        // Between two polls it measures about one row.
        const double row_work = work_per_distance_ * point_count(set);
        return *farthest_pair(metric_, members(set), [&] {
            charge_(row_work);
            return false;
        });
    }
    const Index first = tree_.order()[set.front().begin];
    FarthestPair best{0, first, first};
    compare(whole(set), whole(set), 0, best);
    return best;
}

/// The cells' pivots are that far `apart`. The more promising half goes first, so that `best` soon
/// rules out the other.
void SetGeometry::compare(const Part& a, const Part& b, double apart, FarthestPair& best) {
    if (a.runs.empty() || b.runs.empty() ||
        a.cell->farthest(b.cell->farthest(apart)) <= best.distance) {
        return;
    }
    if (is_batch(a) && is_batch(b)) {
        compare_batches(a, b, best);
    } else if (a.cell == b.cell) {
        const auto [left, right] = a.halves();
        compare(left, right, distance(left.cell->pivot, right.cell->pivot), best);
        compare(left, left, 0, best);
        compare(right, right, 0, best);
    } else if (is_batch(a) || (!is_batch(b) && b.cell->reach > a.cell->reach)) {
        compare(b, a, apart, best);
    } else {
        const std::array<Part, 2> halves = a.halves();
        const std::array away{distance(b.cell->pivot, halves[0].cell->pivot),
                              distance(b.cell->pivot, halves[1].cell->pivot)};
        const bool right_first = away[1] + halves[1].cell->reach > away[0] + halves[0].cell->reach;
        for (const bool right : {right_first, !right_first}) {
            compare(halves[right ? 1 : 0], b, away[right ? 1 : 0], best);
        }
    }
}

void SetGeometry::compare_batches(const Part& a, const Part& b, FarthestPair& best) {
    measure(b.cell->pivot, a);
    std::array<Index, gap_tuning.batch_size> hopeful{};
    std::size_t count = 0;
    for (std::size_t i = 0; i < points_.size(); ++i) {
        if (b.cell->farthest(row_[i]) > best.distance) {
            hopeful[count++] = points_[i];
        }
    }
    for (const Index point : std::span(hopeful).first(count)) {
        measure(point, b);
        if (const auto farthest = std::ranges::max_element(row_); *farthest > best.distance) {
            best = {*farthest, point, points_[farthest - row_.begin()]};
        }
    }
}

WidestGaps SetGeometry::widest_gaps(const Runs& set, const FarthestPair& ends, Index count) {
    const bool few_points = point_count(set) / gap_tuning.buckets_per_gap <= count;
    WidestGaps found = few_points ? all_gaps(set, ends.a)
                                  : wide_gaps(set, ends, count * gap_tuning.buckets_per_gap);
    std::vector<Gap>& gaps = found.gaps;
    const auto kept = gaps.begin() + std::min(count + 1, size_of(gaps));
    std::ranges::partial_sort(gaps, kept, {},
                              [](const Gap& gap) { return std::pair(-gap.width(), gap.low); });
    if (size_of(gaps) > count) {
        found.narrower = gaps[count].width();
        gaps.resize(count);
        gaps.shrink_to_fit();
    }
    return found;
}

WidestGaps SetGeometry::all_gaps(const Runs& set, Index origin) {
    measure(origin, whole(set));
    charge_(gap_tuning.work_per_sorted_point * size_of(row_));
    return {.gaps = engines::gaps_between(row_)};
}

/// Finds the gaps of three buckets or more, without sorting. Each has an empty bucket within, so a
/// cell that neither meets nor borders an empty bucket holds no end of one.
WidestGaps SetGeometry::wide_gaps(const Runs& set, const FarthestPair& ends, Index bucket_count) {
    const double width = ends.distance / bucket_count;
    const auto bucket_of = [&](double place) {
        return static_cast<Index>(std::min(place / width, bucket_count - 1.0));
    };
    // The least and the greatest distance in each bucket.
    std::vector<Gap> spans(bucket_count, {infinity, -infinity});
    std::string filled(bucket_count, '\0');
    const auto borders_no_gap = [&](const Part&, double nearest, double farthest) {
        const Index first = std::max(0, bucket_of(nearest) - 1);
        return std::string_view(filled).substr(first, bucket_of(farthest) + 2 - first).find('\0') ==
               std::string_view::npos;
    };
    descend(whole(set), ends.a, borders_no_gap, [&] {
        for (const double place : row_) {
            const Index bucket = bucket_of(place);
            spans[bucket] = {std::min(spans[bucket].low, place),
                             std::max(spans[bucket].high, place)};
            filled[bucket] = 1;
        }
    });
    WidestGaps found{.narrower = 3 * width};
    Index last = 0;
    for (Index bucket = 1; bucket < bucket_count; ++bucket) {
        if (filled[bucket] != 0) {
            if (const Gap gap{spans[last].high, spans[bucket].low}; gap.width() > found.narrower) {
                found.gaps.push_back(gap);
            }
            last = bucket;
        }
    }
    return found;
}

std::array<Runs, 2> SetGeometry::split(const Runs& set, Index origin, const Gap& gap) {
    std::array<Runs, 2> sides;
    const auto lies_on_one_side = [&](const Part& part, double nearest, double farthest) {
        const bool is_far = nearest > gap.low;
        if (!is_far && farthest >= gap.high) {
            return false;
        }
        for (const Run run : part.runs) {
            append(sides[is_far ? 1 : 0], part.clipped(run));
        }
        return true;
    };
    descend(whole(set), origin, lies_on_one_side, [&] {
        for (std::size_t i = 0; i < points_.size(); ++i) {
            const Index position = tree_.position(points_[i]);
            append(sides[row_[i] - gap.low > gap.high - row_[i] ? 1 : 0], {position, position + 1});
        }
    });
    return sides;
}

}  // namespace circa::msd
