#pragma once

#include <circa/arguments.hpp>
#include <circa/basics.hpp>

#include <algorithm>
#include <atomic>

namespace circa::common {

/// Turns that grow by a factor, so that an easy instance ends soon, and a hard one loses little by
/// changing turns.
struct Turns {
    double first = 0;
    double growth = 1;
    double longest = infinity;
};

/// Shares an exact solver's time between its proof and its heuristics. It counts work and not
/// seconds: an estimate of nanoseconds from counted operations, which is the same in every run.
///
/// A solver either takes turns of length turn(), and lets its heuristics spend what each grant()
/// returns; or it grants work as the proof goes on, and runs them while allows() says so.
class EffortClock {
public:
    /// `effort` multiplies every grant.
    explicit EffortClock(double effort, Turns turns = {})
        : effort_(effort), turns_(turns), turn_(turns.first) {}

    /// The parameter by which a user sets the effort, and the value that it has in this solve.
    static Parameter parameter() {
        // Not 0: where the proof cannot go on, the heuristics are all that makes progress.
        return {.name = parameter_name,
                .default_value = "1",
                .minimum = 0.01,
                .maximum = 100,
                .help = "time for improving the solution, as a multiple of the usual"};
    }
    static double effort_in(const Arguments& arguments) { return arguments.real(parameter_name); }

    // For one thread.
    double turn() const { return turn_; }
    void next_turn() { turn_ = std::min(turns_.growth * turn_, turns_.longest); }

    /// Grants the heuristics their `usual` work times the effort, and returns that. Any thread.
    double grant(double usual) {
        const double work = effort_ * usual;
        granted_ += work;
        return work;
    }

    /// Whether heuristics that have `spent` this much in all may go on. Any thread.
    bool allows(double spent) const { return spent <= granted_; }

private:
    static constexpr const char* parameter_name = "heuristic_effort";

    double effort_;
    Turns turns_;
    double turn_;
    std::atomic<double> granted_ = 0;
};

}  // namespace circa::common
