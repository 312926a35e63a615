#pragma once

#include "msr/heuristics/annealing.hpp"
#include "search/threshold.hpp"

#include <optional>
#include <unordered_set>

namespace circa::msr {

/// One line of local search. On a large input it anneals on a sample of witnesses, and adds the
/// points that its covers miss until they miss none.
class Chain {
public:
    /// Up to this many points, all are witnesses.
    static constexpr engines::Threshold small_input{"annealed_points", 1500};

    Chain(const SearchData& data, Random random);

    /// A cover of all points but the allowed outliers, annealed from `start`, which need not be
    /// one. Returns nothing if time runs out, or if it cannot cost less than `to_beat`.
    std::optional<Balls> improve(const Balls& start, const Schedule& schedule,
                                 double to_beat = infinity);

    /// The points that have shaped the last cover: those on the rims, and those left out.
    const std::vector<Index>& critical_points() const { return critical_; }

    Index witness_count() const { return size_of(witnesses_); }
    Random& random() { return random_; }

private:
    void add_witnesses(std::span<const Index> points);
    std::vector<Index> missed_by(const Balls& balls) const;
    std::optional<WitnessCover> feasible_cover(const Balls& balls);
    void note_critical_points(const WitnessCover& cover, const Balls& balls);
    void forget_old_witnesses();

    const SearchData& data_;
    Random random_;
    std::vector<Index> witnesses_;
    std::unordered_set<Index> known_;  ///< The same points.
    Index sample_size_ = 0;            ///< The first witnesses are an even sample, and always stay.
    std::vector<Index> critical_;
};

}  // namespace circa::msr
