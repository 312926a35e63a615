#include "msr/heuristics/witness_cover.hpp"

#include "search/vectorize.hpp"

#include <bit>

namespace circa::msr {
namespace {

constexpr std::int32_t no_radius = -1;

CIRCA_VECTORIZED void to_keys(const double* distances, Index count, std::int32_t* keys) {
    for (Index i = 0; i < count; ++i) {
        keys[i] = static_cast<std::int32_t>(std::bit_cast<std::uint64_t>(distances[i]) >> 32U);
    }
}

CIRCA_VECTORIZED void recount(const std::int32_t* keys, Index count, std::int32_t from,
                              std::int32_t to, std::int32_t* counts) {
    for (Index i = 0; i < count; ++i) {
        counts[i] += static_cast<int>(keys[i] > from) - static_cast<int>(keys[i] > to);
    }
}

CIRCA_VECTORIZED std::int32_t farthest_sole(const std::int32_t* keys, const std::int32_t* counts,
                                            Index count, std::int32_t radius) {
    std::int32_t farthest = no_radius;
    for (Index i = 0; i < count; ++i) {
        const int shared = static_cast<int>(counts[i] != 1) | static_cast<int>(keys[i] > radius);
        farthest = std::max(farthest, keys[i] | -shared);
    }
    return farthest;
}

CIRCA_VECTORIZED Index sole_at(const std::int32_t* keys, const std::int32_t* counts, Index count,
                               std::int32_t radius) {
    Index last = 0;
    for (Index i = 0; i < count; ++i) {
        last = std::max(
            last, i & -(static_cast<int>(counts[i] == 1) & static_cast<int>(keys[i] == radius)));
    }
    return last;
}

/// Bit i says whether counts[i] is 0, for up to 32 counts.
CIRCA_VECTORIZED std::uint32_t zero_bits(const std::int32_t* counts, Index count) {
    std::uint32_t bits = 0;
    for (Index i = 0; i < count; ++i) {
        bits |= static_cast<std::uint32_t>(counts[i] == 0) << static_cast<std::uint32_t>(i);
    }
    return bits;
}

}  // namespace

WitnessCover::Key WitnessCover::key_of(double distance) {
    return static_cast<Key>(std::bit_cast<std::uint64_t>(std::min(distance, 1e300)) >> 32U);
}

double WitnessCover::distance_of(Key key) {
    return std::bit_cast<double>(static_cast<std::uint64_t>(key) << 32U);
}

WitnessCover::WitnessCover(const ClusteringInstance& instance, Targets witnesses,
                           const Balls& balls)
    : instance_(&instance),
      witnesses_(std::move(witnesses)),
      counts_(witnesses_.size()),
      distances_(witnesses_.size()) {
    // Singletons stay implicit, unless they also hold repeats of their point.
    const std::size_t most_checked = 1000;
    for (const Ball& ball : balls) {
        if (ball.radius > 0) {
            add(ball);
        } else if (instance.outliers > 0 && balls.size() <= most_checked) {
            witnesses_.distances(ball.center, distances_.data());
            if (std::ranges::count(distances_, 0.0) > 1) {
                add(ball);
            }
        }
    }
    commit();
}

void WitnessCover::add(const Ball& ball) {
    if (free_rows_.empty()) {
        free_rows_.push_back(size_of(rows_));
        rows_.emplace_back(witnesses_.size());
    }
    const Index row = free_rows_.back();
    free_rows_.pop_back();
    taken_rows_.push_back(row);
    witnesses_.distances(ball.center, distances_.data());
    to_keys(distances_.data(), witnesses_.size(), rows_[row].data());
    slots_.push_back({ball.center, no_radius, row, 0});
    set_radius(slots_.back(), key_of(ball.radius));
}

void WitnessCover::remove(Index i) {
    set_radius(slots_[i], no_radius);
    dropped_rows_.push_back(slots_[i].row);
    slots_[i] = slots_.back();
    slots_.pop_back();
}

void WitnessCover::set_radius(Slot& slot, Key radius) {
    if (radius != slot.radius) {
        recount(keys(slot), witnesses_.size(), slot.radius, radius, counts_.data());
        slot.radius = radius;
    }
}

void WitnessCover::commit() {
    saved_slots_ = slots_;
    saved_counts_ = counts_;
    saved_uncovered_count_ = uncovered_count_;
    free_rows_.insert(free_rows_.end(), dropped_rows_.begin(), dropped_rows_.end());
    taken_rows_.clear();
    dropped_rows_.clear();
}

void WitnessCover::undo() {
    slots_ = saved_slots_;
    counts_ = saved_counts_;
    uncovered_count_ = saved_uncovered_count_;
    free_rows_.insert(free_rows_.end(), taken_rows_.begin(), taken_rows_.end());
    taken_rows_.clear();
    dropped_rows_.clear();
}

double WitnessCover::repair(Random& random) {
    if (ball_count() > instance_->k || !grow()) {
        return infinity;
    }
    shrink(random);
    double cost = instance_->opening_cost * std::max(0, uncovered_count_ - instance_->outliers);
    for (const Slot& slot : slots_) {
        cost += cost_of(slot.radius);
    }
    return cost;
}

void WitnessCover::find_gaps() {
    gaps_.clear();
    for (Index first = 0; first < witnesses_.size(); first += 32) {
        const Index count = std::min(32, witnesses_.size() - first);
        for (std::uint32_t bits = zero_bits(&counts_[first], count); bits != 0; bits &= bits - 1) {
            gaps_.push_back({infinity, first + std::countr_zero(bits), 0});
        }
    }
    uncovered_count_ = size_of(gaps_);
}

/// A ball that grows only gets cheaper to grow further, so prices need only ever fall.
void WitnessCover::price_gaps(Index slot) {
    const Key* row = keys(slots_[slot]);
    const double paid = cost_of(slots_[slot].radius);
    for (Gap& gap : gaps_) {
        const double price = cost_of(row[gap.witness]) - paid;
        gap.slot = price < gap.price ? slot : gap.slot;
        gap.price = std::min(price, gap.price);
    }
}

/// Of the gaps from `first` on that are cheapest for `slot`, the farthest may cost less as
/// singletons. Removes up to `most` of them, and returns how many, and the radius for the rest.
std::pair<Index, WitnessCover::Key> WitnessCover::split_off_singletons(Index slot, Index first,
                                                                       Index most) {
    const Key* row = keys(slots_[slot]);
    const auto own = std::partition(gaps_.begin() + first, gaps_.end(),
                                    [&](const Gap& gap) { return gap.slot != slot; });
    std::sort(own, gaps_.end(),
              [&](const Gap& a, const Gap& b) { return row[a.witness] < row[b.witness]; });
    const auto count = static_cast<Index>(gaps_.end() - own);
    const auto radius_without = [&](Index singletons) {
        return singletons < count ? row[own[count - 1 - singletons].witness] : slots_[slot].radius;
    };
    const auto cost_with = [&](Index singletons) {
        return cost_of(radius_without(singletons)) + instance_->opening_cost * singletons;
    };
    Index best = std::min(most, count);
    for (Index singletons = best - 1; singletons >= 0; --singletons) {
        best = cost_with(singletons) < cost_with(best) ? singletons : best;
    }
    const Key radius = radius_without(best);
    gaps_.resize(gaps_.size() - best);
    return {best, radius};
}

/// Leaves out the dearest gaps, as many as may be, and closes the dearest of the rest, which
/// usually closes many others too.
bool WitnessCover::grow() {
    find_gaps();
    if (ball_count() == 0) {
        return size_of(gaps_) <= spare();
    }
    const bool free_singletons = instance_->opening_cost == 0;
    Index left_out = free_singletons ? spare() : instance_->outliers;
    for (Index slot = 0; slot < ball_count() && size_of(gaps_) > left_out; ++slot) {
        price_gaps(slot);
    }
    Index singletons = 0;
    while (size_of(gaps_) > left_out) {
        const auto dearer = [](const Gap& a, const Gap& b) { return a.price > b.price; };
        if (left_out == 0) {
            std::iter_swap(gaps_.begin(), std::ranges::min_element(gaps_, dearer));
        } else {
            std::ranges::nth_element(gaps_, gaps_.begin() + left_out, dearer);
        }
        const Gap gap = gaps_[left_out];
        const Index allowed = spare() - left_out - singletons;
        const auto [more, radius] = allowed > 0 ? split_off_singletons(gap.slot, left_out, allowed)
                                                : std::pair(0, keys(slots_[gap.slot])[gap.witness]);
        if (distance_of(radius) == infinity) {
            return false;
        }
        singletons += more;
        set_radius(slots_[gap.slot], radius);
        std::erase_if(gaps_, [&](const Gap& other) { return counts_[other.witness] > 0; });
        price_gaps(gap.slot);
    }
    uncovered_count_ = size_of(gaps_);
    if (singletons > 0) {
        find_gaps();
    }
    return true;
}

void WitnessCover::shrink(Random& random) {
    const Index count = ball_count();
    const Index first = random.below(std::max(1, count));
    for (Index step = 0; step < count; ++step) {
        Slot& slot = slots_[(first + step) % count];
        if (counts_[slot.critical] != 1 || keys(slot)[slot.critical] != slot.radius) {
            const Key radius =
                farthest_sole(keys(slot), counts_.data(), witnesses_.size(), slot.radius);
            slot.critical = sole_at(keys(slot), counts_.data(), witnesses_.size(), radius);
            set_radius(slot, radius);
        }
    }
    for (Index i = count - 1; i >= 0; --i) {
        if (slots_[i].radius == no_radius) {
            remove(i);
        }
    }
}

std::vector<Index> WitnessCover::left_to(Index i) const {
    std::vector<Index> points;
    for (Index witness = 0; witness < witnesses_.size(); ++witness) {
        if (counts_[witness] == (keys(slots_[i])[witness] <= slots_[i].radius ? 1 : 0)) {
            points.push_back(witnesses_[witness]);
        }
    }
    return points;
}

std::vector<Index> WitnessCover::uncovered() const {
    std::vector<Index> points;
    for (Index witness = 0; witness < witnesses_.size(); ++witness) {
        if (counts_[witness] == 0) {
            points.push_back(witnesses_[witness]);
        }
    }
    return points;
}

Balls WitnessCover::stored_balls() const {
    Balls balls(slots_.size());
    for (Index i = 0; i < ball_count(); ++i) {
        balls[i] = ball(i);
    }
    return balls;
}

Balls WitnessCover::all_balls() const {
    Balls balls;
    std::vector<double> distances(witnesses_.size());
    for (const Slot& slot : slots_) {
        witnesses_.distances(slot.center, distances.data());
        double radius = 0;
        for (Index witness = 0; witness < witnesses_.size(); ++witness) {
            radius =
                keys(slot)[witness] <= slot.radius ? std::max(radius, distances[witness]) : radius;
        }
        balls.push_back({slot.center, radius});
    }
    // Free singletons go first, since each may also hold points that are no witnesses.
    Index singletons = instance_->opening_cost == 0 ? instance_->k - ball_count()
                                                    : uncovered_count_ - instance_->outliers;
    for (Index witness = 0; witness < witnesses_.size() && singletons > 0; ++witness) {
        if (counts_[witness] == 0) {
            balls.push_back({witnesses_[witness], 0});
            --singletons;
        }
    }
    return balls;
}

bool WitnessCover::counts_match_keys() const {
    std::vector<std::int32_t> counts(counts_.size());
    for (const Slot& slot : slots_) {
        recount(keys(slot), witnesses_.size(), no_radius, slot.radius, counts.data());
    }
    return counts == counts_;
}

bool WitnessCover::is_consistent() const {
    std::vector<std::int32_t> counts(counts_.size());
    for (const Slot& slot : slots_) {
        for (Index witness = 0; witness < witnesses_.size(); ++witness) {
            counts[witness] +=
                key_of(instance_->metric(slot.center, witnesses_[witness])) <= slot.radius &&
                        instance_->metric(slot.center, witnesses_[witness]) < infinity
                    ? 1
                    : 0;
        }
    }
    return counts == counts_ && std::ranges::count(counts, 0) == uncovered_count_;
}

}  // namespace circa::msr
