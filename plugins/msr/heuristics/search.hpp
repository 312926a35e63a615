#pragma once

#include "msr/heuristics/chain.hpp"
#include "msr/incumbent.hpp"

#include <array>

namespace circa::msr {

/// Two chains of annealing, a warm and a hot one, that improve the incumbent. The outcome does not
/// depend on the number of threads.
class LocalSearch {
public:
    LocalSearch(const SearchData& data, Incumbent& incumbent, std::uint64_t seed);

    /// Quick covers of the two usual shapes: one large ball, and balls of like size.
    void seed();

    /// Anneals every chain once, with this many moves for each ball.
    void run_round(std::int64_t moves_per_ball);

    /// Anneals the first chain from `start`, at a temperature that keeps its outline.
    void polish(const Balls& start, std::int64_t moves_per_ball);

    const std::vector<Index>& critical_points() const { return critical_; }

private:
    struct Attempt {
        Balls start;
        Schedule schedule;
    };

    void run_attempts(const std::vector<Attempt>& attempts);
    Balls pass_over_neighbourhoods(const Balls& cover, std::int64_t moves_per_ball);
    Balls balls_of_like_size() const;

    const SearchData& data_;
    Incumbent& incumbent_;
    std::array<Chain, 2> chains_;
    std::vector<Index> critical_;
    std::int64_t passes_ = 0;
};

}  // namespace circa::msr
