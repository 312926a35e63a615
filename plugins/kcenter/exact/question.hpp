#pragma once

#include "kcenter/exact/place_search.hpp"
#include "search/shared_values.hpp"
#include "set_cover/search.hpp"

namespace circa::kcenter {

/// The complete searches for a cover. Which is faster depends on k and on the radius.
enum class Prover : std::uint8_t { linear_program, propagation, cuts };

/// Whether so many columns cover a model's rows. All provers work on it, from any thread.
class CoverQuestion {
public:
    /// It is given up after `most_work`.
    CoverQuestion(const engines::CoverModel& model, Index places, double most_work,
                  const engines::ShouldStop& should_stop);

    /// As a worker's. Returns whether it is this turn that has found the answer.
    bool run(Prover prover, const engines::Turn& turn);
    int width(Prover prover) const;

    /// Whether it is answered or given up, or no prover can go on.
    bool is_over() const {
        return width(Prover::linear_program) + width(Prover::propagation) + width(Prover::cuts) ==
               0;
    }
    void give_up() { is_closed_ = true; }

    CoverVerdict verdict() const;
    double work() const { return work_; }

private:
    engines::ReducedCover reduced_;
    Index places_;  ///< For the reduced model.
    double most_work_;
    engines::Latest<std::vector<Index>> cover_;
    engines::CoverSearch program_;
    std::unique_ptr<PlaceSearch> propagation_;
    std::atomic<double> work_ = 0;
    std::atomic<int> program_turns_ = 0;  ///< That are running.
    std::atomic<int> cutting_turns_ = 0;
    std::atomic<bool> is_closed_ = false;
};

}  // namespace circa::kcenter
