#include "core/run/solve.hpp"

#include "core/rules/conflict.hpp"
#include "core/run/memory.hpp"

#include <fmt/format.h>
#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/task_arena.h>

#include <future>
#include <thread>

namespace circa::host {
namespace {

constexpr std::chrono::milliseconds watch_interval{50};

/// How long a solver may take to return once it should stop.
constexpr double grace_seconds = 0.6;

/// Room to report a result. While its JSON is built, that holds each id several times.
std::size_t bytes_for_result(const Instance& instance) {
    constexpr std::size_t least = std::size_t{8} << 20U;
    constexpr std::size_t per_item = 160;
    constexpr std::size_t copies_of_id = 6;
    constexpr Index samples = 1000;
    const Index stride = 1 + instance.size() / samples;
    std::size_t bytes = least;
    for (Index item = 0; item < instance.size(); item += stride) {
        bytes += stride * (per_item + copies_of_id * instance.id(item).size());
    }
    return bytes;
}

/// Decides when SolveSettings::checkpoint is called.
class CheckpointSchedule {
public:
    explicit CheckpointSchedule(const SolveSettings& settings)
        : settings_(&settings), due_(settings.checkpoint_seconds) {}

    void offer(SolverCall& call) {
        if (!settings_->checkpoint || call.progress().seconds < due_) {
            return;
        }
        call.adopt_nested_solution();
        const Progress now = call.progress();
        const bool improved =
            now.objective < kept_.objective || now.lower_bound > kept_.lower_bound;
        if (now.objective == infinity || !improved) {
            return;
        }
        settings_->checkpoint(call.result_so_far());
        kept_ = now;
        const double took = call.progress().seconds - now.seconds;
        due_ = now.seconds + std::max(settings_->checkpoint_seconds, checkpoint_rest * took);
    }

private:
    const SolveSettings* settings_;
    double due_;
    Progress kept_;
};

/// All that the solver's thread uses, so that it can outlive the caller.
struct Job {
    Job(std::shared_ptr<Registry> shared_registry, const OwnedInstance& input,
        const SolveSettings& settings)
        : registry(std::move(shared_registry)),
          storage(input.storage),
          call(*registry, choose_solver(*registry, settings.solver, input.instance.problem_name()),
               input.instance, with_rules(settings.call, input.rules)) {}

    static CallSettings with_rules(CallSettings settings, const AppliedRules& rules) {
        settings.rules = rules;
        return settings;
    }

    std::shared_ptr<Registry> registry;
    std::shared_ptr<const void> storage;
    SolverCall call;
};

void run_in_arena(SolverCall& call, int threads) {
    // TBB starts no more workers than there are cores, unless it is told to.
    std::optional<tbb::global_control> more_workers;
    if (threads > tbb::info::default_concurrency()) {
        more_workers.emplace(tbb::global_control::max_allowed_parallelism, threads);
    }
    tbb::task_arena(threads > 0 ? threads : tbb::task_arena::automatic).execute([&] {
        call.run();
    });
}

/// Whether the solver returned, rather than outstay its grace.
bool wait_for_solver(const std::future<void>& done, SolverCall& call, const SolveSettings& settings,
                     const MemoryWatch& memory) {
    std::optional<Clock::time_point> due;
    CheckpointSchedule checkpoints(settings);
    while (done.wait_for(watch_interval) != std::future_status::ready) {
        try {
            if (settings.watch && !settings.watch(call.progress())) {
                call.interrupt();
            }
            checkpoints.offer(call);
        } catch (const std::bad_alloc&) {
            call.note_out_of_memory();
        }
        if (memory.saw_halt()) {
            call.note_out_of_memory();
        }
        if (!due && (call.reason_to_stop() != Stopped::finished || call.has_fault())) {
            due = Clock::now();
        }
        if (due && seconds_since(*due) > grace_seconds) {
            return false;
        }
    }
    return true;
}

}  // namespace

SolveSettings checked_settings(const SolveLimits& limits) {
    constexpr int most_threads = 1024;
    const auto& [time_limit, gap, given_threads, seed] = limits;
    const std::int64_t threads = given_threads.value_or(0);
    if (!(time_limit > 0)) {
        throw Refusal(fmt::format("--time-limit must be above 0, but is {}", time_limit));
    }
    if (!(gap >= 0 && gap < 1)) {
        throw Refusal(
            fmt::format("--gap is a fraction from 0 to below 1, where 0.01 is 1%, but is {}", gap));
    }
    if (given_threads && (threads < 1 || threads > most_threads)) {
        throw Refusal(
            fmt::format("--threads must be from 1 to {}, but is {}", most_threads, threads));
    }
    if (seed < 0) {
        throw Refusal(fmt::format("--seed must be at least 0, but is {}", seed));
    }
    return {
        .threads = static_cast<int>(threads),
        .call = {.time_limit = time_limit, .gap = gap, .seed = static_cast<std::uint64_t>(seed)}};
}

const SolverEntry& choose_solver(Registry& registry, const std::string& name,
                                 const std::string& problem) {
    return name.empty() ? registry.default_solver(problem) : registry.solver(name, problem);
}

namespace {

Result solve_once(const std::shared_ptr<Registry>& registry, const OwnedInstance& input,
                  const SolveSettings& settings) {
    const auto job = std::make_shared<Job>(registry, input, settings);
    std::packaged_task<void()> task(
        [job, threads = settings.threads] { run_in_arena(job->call, threads); });
    std::future<void> done = task.get_future();
    std::optional<MemoryReserve> reserve(std::in_place, bytes_for_result(input.instance));
    const MemoryWatch memory;
    std::thread worker;
    try {
        worker = std::thread(std::move(task));
    } catch (const std::system_error&) {  // There is no room for its stack.
        reserve.reset();
        job->call.note_out_of_memory();
        return job->call.result(true);
    }
    bool returned = false;
    try {
        returned = wait_for_solver(done, job->call, settings, memory);
    } catch (...) {
        job->call.interrupt();
        worker.detach();
        throw;
    }
    reserve.reset();
    if (returned) {
        worker.join();  // So that it cannot race with the end of the process.
        done.get();
    } else {
        worker.detach();
    }
    if (!returned || job->call.is_out_of_memory()) {
        job->call.adopt_nested_solution();
    }
    return job->call.result(returned);
}

/// Solves with fewer or looser rules, until the time limit but for no longer than a user would
/// wait.
std::string conflict_of(const std::shared_ptr<Registry>& registry, const OwnedInstance& input,
                        const SolveSettings& settings) {
    constexpr double most_seconds = 8;
    bool was_interrupted = false;
    const auto try_rules = [&](const AppliedRules& rules, double seconds) {
        const auto watch = [&](const Progress& /*now*/) {
            was_interrupted =
                was_interrupted ||
                (settings.watch && !settings.watch({seconds_since(settings.call.start)}));
            return !was_interrupted;
        };
        try {
            return was_interrupted
                       ? Result()
                       : solve_once(registry,
                                    {under_rules(input.instance, rules), input.storage, rules},
                                    {.solver = settings.solver,
                                     .threads = settings.threads,
                                     .call = {.parameters = settings.call.parameters,
                                              .time_limit = seconds,
                                              .gap = 1,
                                              .seed = settings.call.seed},
                                     .watch = watch});
        } catch (const Refusal&) {
            return Result();  // The solver may take the instance only with its rules.
        }
    };
    return explain_conflict(
        input.rules, try_rules,
        std::min(most_seconds, settings.call.time_limit - seconds_since(settings.call.start)));
}

}  // namespace

Result solve(const std::shared_ptr<Registry>& registry, const OwnedInstance& input,
             const SolveSettings& settings) {
    Result result = solve_once(registry, input, settings);
    if (result.status == Status::infeasible && !input.rules.empty()) {
        result.reason = conflict_of(registry, input, settings);
        result.seconds = seconds_since(settings.call.start);
    }
    return result;
}

}  // namespace circa::host
