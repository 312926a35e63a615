#pragma once

#include "msr/ball.hpp"

#include <circa/random.hpp>

#include <cstdint>

namespace circa::msr {

/// Balls over a fixed list of witness points, with the count of balls on each. It is the state of
/// the annealing: changes since commit() can be undone.
///
/// Singletons are not stored. A witness outside every ball is an outlier or a singleton, so the
/// cover is feasible while there are no more of those than outliers and unused clusters.
class WitnessCover {
public:
    WitnessCover(const ClusteringInstance& instance, Targets witnesses, const Balls& balls);

    const Targets& witnesses() const { return witnesses_; }
    Index ball_count() const { return size_of(slots_); }
    Ball ball(Index i) const { return {slots_[i].center, distance_of(slots_[i].radius)}; }

    /// A witness that only this ball covers, on its rim. Valid after a repair.
    Index rim_point(Index i) const { return witnesses_[slots_[i].critical]; }

    /// The witnesses that no ball covers, and those that only ball `i` covers.
    std::vector<Index> left_to(Index i) const;
    std::vector<Index> uncovered() const;
    Index uncovered_count() const { return uncovered_count_; }

    void add(const Ball& ball);
    void remove(Index i);
    void resize(Index i, double radius) { set_radius(slots_[i], key_of(radius)); }

    /// Grows balls until the cover is feasible, and then shrinks each as far as it can. Returns
    /// the cost, which is infinite if that failed.
    double repair(Random& random);

    void commit();
    void undo();

    /// The stored balls; or those with exact radii, followed by the singletons.
    Balls stored_balls() const;
    Balls all_balls() const;

    /// Whether the counts agree with a recount: from the metric, or far faster from the stored
    /// keys.
    bool is_consistent() const;
    bool counts_match_keys() const;

private:
    /// The upper half of a distance's bits. Keys sort like distances, to six digits, and eight of
    /// them fit in a vector register.
    using Key = std::int32_t;
    static Key key_of(double distance);
    static double distance_of(Key key);

    struct Slot {
        Index center;
        Key radius;
        Index row;       ///< In `rows_`.
        Index critical;  ///< The witness that last kept the radius from shrinking.
    };

    /// An uncovered witness, and the cheapest way to cover it.
    struct Gap {
        double price;
        Index witness;
        Index slot;
    };

    const Key* keys(const Slot& slot) const { return rows_[slot.row].data(); }
    double cost_of(Key radius) const { return instance_->cost(distance_of(radius)); }
    Index spare() const { return instance_->outliers + instance_->k - ball_count(); }
    void set_radius(Slot& slot, Key radius);
    void find_gaps();
    void price_gaps(Index slot);
    std::pair<Index, Key> split_off_singletons(Index slot, Index first, Index most);
    bool grow();
    void shrink(Random& random);

    const ClusteringInstance* instance_;
    Targets witnesses_;
    std::vector<Slot> slots_;
    std::vector<std::int32_t> counts_;
    Index uncovered_count_ = 0;

    std::vector<Slot> saved_slots_;
    std::vector<std::int32_t> saved_counts_;
    Index saved_uncovered_count_ = 0;

    std::vector<std::vector<Key>> rows_;  ///< From a centre to each witness.
    std::vector<Index> free_rows_;
    std::vector<Index> taken_rows_;    ///< Since the last commit.
    std::vector<Index> dropped_rows_;  ///< Likewise.
    std::vector<double> distances_;
    std::vector<Gap> gaps_;
};

}  // namespace circa::msr
