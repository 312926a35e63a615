#pragma once

#include <circa/context.hpp>

#include <chrono>

namespace circa::engines {

/// Wall time since it was made. It decides when to submit and to stop, and never how to search.
class Stopwatch {
public:
    double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point start_ = Clock::now();
};

/// Times the work that prepares a submission. The host's check of a solution cannot be stopped, so
/// the work must be given up while there is still time for that check. Short work is always
/// finished, even after the host has asked for a stop, so that the last improvement is not lost.
class SubmissionTimer {
public:
    /// The submission takes about `check_factor` times as long as the work.
    SubmissionTimer(const Context& context, double check_factor)
        : context_(context), check_factor_(check_factor) {}

    double seconds() const { return watch_.seconds(); }

    bool too_late() const {
        const double work = seconds();
        const double check = check_factor_ * work;
        return work + check > overtime &&
               (context_.should_stop() || check > context_.seconds_left() + overtime);
    }

    /// In seconds: half of what the host allows a solver that should stop.
    static constexpr double overtime = 0.3;

private:
    Context context_;
    double check_factor_;
    Stopwatch watch_;
};

}  // namespace circa::engines
