#pragma once

#include "core/run/argument_list.hpp"
#include "core/run/ledger.hpp"
#include "core/run/memory.hpp"

#include <circa/ext/start.h>

namespace circa::host {

struct CallSettings {
    std::vector<std::string> parameters{};  ///< Each "NAME=VALUE".
    Clock::time_point start = Clock::now();
    double time_limit = infinity;  ///< Seconds from `start`.
    double gap = 0;
    std::uint64_t seed = 0;

    /// A solution to begin with. One that breaks a rule is refused.
    std::optional<Solution> first{};

    /// Takes a CIRCA_LOG_ level and a line, on any thread.
    std::function<void(int, const std::string&)> log{};

    std::optional<Solution>
        draft{};  ///< One that keeps all but the instance's rows, for the solver to repair.
    AppliedRules rules{};      ///< They check a plan in place of the rows.
    double cutoff = infinity;  ///< A bound that is enough.
    bool hands_over = false;   ///< Solutions and bounds count for the parent too.
};

/// One call of one solver: the host's side of its circa_context.
class SolverCall {
public:
    /// Throws a Refusal if the solver does not take the instance or the parameters. `parent` is
    /// the call of the solver that asked for this one.
    SolverCall(Registry& registry, SolverEntry solver, Instance instance, CallSettings settings,
               SolverCall* parent = nullptr);
    SolverCall(const SolverCall&) = delete;
    SolverCall& operator=(const SolverCall&) = delete;

    /// Runs the solver on this thread. Throws a Refusal or a Fault that names it, but not for a
    /// lack of memory.
    void run();

    // The rest is safe to call from any thread, while the solver runs.

    void interrupt() { interrupted_ = true; }
    void note_out_of_memory() { out_of_memory_ = true; }
    bool is_out_of_memory() const { return out_of_memory_; }

    /// Why the solver should stop by now; `finished` if it need not.
    Stopped reason_to_stop() const;
    bool has_fault() const { return ledger_.has_fault(); }
    Progress progress() const;

    /// Takes the latest solution of a solver that this one has called, if it is valid here too. For
    /// a run that may end before this solver can submit it.
    void adopt_nested_solution();

    /// Throws a Fault if the solver made a false claim, or ran out of memory without an answer.
    Result result(bool returned) const;

    /// The same for a solver that goes on, so without what it promises only of a finished run.
    Result result_so_far() const { return result_as(Stopped::running); }

private:
    void begin_with(Solution& first);
    void offer_draft(Solution& draft);
    void add_bound(double bound);
    Result result_as(Stopped stopped) const;
    circa_context make_context();
    bool should_stop();
    double seconds_left() const;
    circa_code submit(const circa_solution* solution, double* cost);
    void pass_best_to_first_caller() const;
    void call_other(const circa_request* request, circa_reply* reply, circa_message* why);

    Registry* registry_;
    SolverEntry solver_;
    ProblemEntry problem_;
    Instance instance_;
    CallSettings settings_;
    SolverCall* parent_;
    int depth_;
    ArgumentList arguments_;
    Ledger ledger_{settings_.start};
    MemoryWatch memory_;
    circa_solution raw_first_{};
    circa_start raw_start_{};
    std::mutex nested_mutex_;
    std::shared_ptr<const Verified> nested_solution_;  ///< Verified only for the nested instance.
    std::atomic<bool> interrupted_ = false;
    std::atomic<bool> out_of_memory_ = false;

    /// The first reason for which the solver was told to stop. If it never was, it finished.
    std::atomic<Stopped> told_ = Stopped::finished;
};

}  // namespace circa::host
