#include "run/solve.hpp"

#include <fmt/core.h>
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

/// All that the solver's thread uses, so that it can outlive the caller.
struct Job {
    Job(std::shared_ptr<Registry> shared_registry, const Input& input,
        const SolveSettings& settings)
        : registry(std::move(shared_registry)),
          storage(input.storage),
          call(*registry, choose_solver(*registry, settings.solver, input.instance.problem()),
               input.instance, settings.call) {}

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
bool wait_for_solver(const std::future<void>& done, SolverCall& call,
                     const SolveSettings& settings) {
    std::optional<Clock::time_point> due;
    while (done.wait_for(watch_interval) != std::future_status::ready) {
        if (settings.watch && !settings.watch(call.progress())) {
            call.interrupt();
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

const SolverEntry& choose_solver(Registry& registry, const std::string& name, Problem problem) {
    return registry.solver(name.empty() ? std::string(circa::name_of(problem)) + "/exact" : name,
                           problem);
}

Result solve(const std::shared_ptr<Registry>& registry, const Input& input,
             const SolveSettings& settings) {
    const auto job = std::make_shared<Job>(registry, input, settings);
    std::packaged_task<void()> task(
        [job, threads = settings.threads] { run_in_arena(job->call, threads); });
    std::future<void> done = task.get_future();
    std::thread worker(std::move(task));
    worker.detach();
    const bool returned = wait_for_solver(done, job->call, settings);
    if (returned) {
        done.get();
    }
    return job->call.result(returned);
}

}  // namespace circa::host
