#include "msr/heuristics/chain.hpp"

#include "geometry/searched_rows.hpp"
#include "msr/heuristics/recenter.hpp"
#include "msr/heuristics/tuning.hpp"
#include "msr/uncovered.hpp"

#include <cmath>

namespace circa::msr {
namespace {

Index sample_size(const ClusteringInstance& instance) {
    // On a large graph each witness costs a search and a row of memory.
    if (instance.metric.computes_whole_rows() &&
        witness_tuning.large_graph.is_passed_by(instance.size())) {
        return witness_tuning.large_graph_sample;
    }
    return instance.power > 1 || instance.opening_cost > 0
               ? std::max(witness_tuning.sample_per_ball * instance.k, witness_tuning.least_sample)
               : witness_tuning.plain_sample;
}

}  // namespace

Chain::Chain(const SearchData& data, Random random) : data_(data), random_(random) {
    if (!small_input.is_passed_by(data.instance.size())) {
        add_witnesses(data.tree.order());
    } else {
        std::vector<Index> sample;
        const Index size = witness_tuning.largest_sample.cap(sample_size(data.instance));
        for (const auto* cell : data.tree.parts(size)) {
            sample.push_back(cell->pivot);
        }
        add_witnesses(sample);
    }
    sample_size_ = witness_count();
}

/// Skips the repeats of a point, which one singleton covers together. Outliers must count each.
void Chain::add_witnesses(std::span<const Index> points) {
    const ClusteringInstance& instance = data_.instance;
    const bool skip_repeats = instance.outliers == 0 && instance.metric.coordinates() &&
                              !small_input.is_passed_by(points.size());
    std::vector<Index> added;
    for (const Index point : points) {
        if (!added.empty() && data_.context.should_stop()) {
            break;
        }
        // The first point is always taken, so each call makes progress.
        const bool repeat =
            skip_repeats && std::ranges::count(instance.metric.distances(point, added), 0.0) > 0;
        if (!repeat && known_.insert(point).second) {
            added.push_back(point);
        }
    }
    witnesses_.insert(witnesses_.end(), added.begin(), added.end());
}

std::vector<Index> Chain::missed_by(const Balls& balls) const {
    const ClusteringInstance& instance = data_.instance;
    if (witness_count() == instance.size()) {
        return {};
    }
    const Index wanted = witness_tuning.new_witnesses +
                         witness_tuning.new_witnesses_per_ball * size_of(balls) +
                         instance.outliers / 2;
    return find_uncovered(data_, {balls, std::vector(balls.size(), 1.0)}, 1, known_, wanted);
}

std::optional<WitnessCover> Chain::feasible_cover(const Balls& balls) {
    const auto rows = engines::searched_rows(data_.instance.metric, witnesses_, data_.context);
    if (!rows) {
        return std::nullopt;
    }
    WitnessCover cover(data_.instance, Targets(data_.instance.metric, witnesses_), balls);
    // A witness that no ball can reach, as in a new component, needs a ball of its own.
    for (Index witness = 0; cover.repair(random_) == infinity; ++witness) {
        const auto reaches = [&](const Ball& ball) {
            return data_.instance.metric(ball.center, witnesses_[witness]) < infinity;
        };
        while (witness < witness_count() && std::ranges::any_of(cover.stored_balls(), reaches)) {
            ++witness;
        }
        if (witness == witness_count() || cover.ball_count() >= data_.instance.k) {
            return std::nullopt;
        }
        cover.add({witnesses_[witness], 0});
    }
    cover.commit();
    return cover;
}

std::optional<Balls> Chain::improve(const Balls& start, const Schedule& schedule, double to_beat) {
    forget_old_witnesses();
    // The witnesses learn the cover's weak spots between stages, while it can still adapt.
    const int stages =
        witness_count() < data_.instance.size() && small_input.is_passed_by(data_.instance.size())
            ? witness_tuning.stages
            : 1;
    const double cooling = std::pow(schedule.coldest / schedule.hottest, 1.0 / stages);
    Schedule stage{schedule.length / stages, schedule.hottest, schedule.hottest * cooling};
    Balls balls = start;
    for (int round = 1; !data_.context.should_stop(); ++round) {
        std::optional<WitnessCover> cover = feasible_cover(balls);
        if (!cover) {
            break;
        }
        anneal(*cover, data_, stage, random_);
        recenter(*cover, data_, random_);
        balls = cover->all_balls();
        if (round >= stages && total_cost(data_.instance, balls) >= to_beat) {
            break;
        }
        const std::vector<Index> missed = missed_by(balls);
        if (missed.empty() && round >= stages && !data_.context.should_stop()) {
            note_critical_points(*cover, balls);
            return balls;
        }
        add_witnesses(missed);
        stage = round < stages ? Schedule{stage.length, stage.coldest, stage.coldest * cooling}
                               : Schedule{stage.length / 2, stage.coldest, stage.coldest};
    }
    return std::nullopt;
}

void Chain::note_critical_points(const WitnessCover& cover, const Balls& balls) {
    critical_.clear();
    for (Index i = 0; i < size_of(balls); ++i) {
        critical_.push_back(i < cover.ball_count() ? cover.rim_point(i) : balls[i].center);
    }
}

/// Keeps the sample and the newer half of the rest, once the list has grown slow.
void Chain::forget_old_witnesses() {
    const Index learned = witness_count() - sample_size_;
    if (learned > 2 * sample_size_ + 4 * (size_of(critical_) + data_.instance.outliers) +
                      witness_tuning.spare_witnesses) {
        const auto first = witnesses_.begin() + sample_size_;
        std::for_each(first, first + learned / 2, [&](Index point) { known_.erase(point); });
        witnesses_.erase(first, first + learned / 2);
    }
}

}  // namespace circa::msr
