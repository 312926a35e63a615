/// The scheduler is start-time fair queueing (Goyal, Vin and Cheng 1996). Each worker has a virtual
/// time, which its work advances in inverse proportion to its weight, and the earliest goes next.
#include "search/portfolio.hpp"

#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <optional>

namespace circa::engines {
namespace {

struct PortfolioTuning {
    /// An easy instance ends on one thread, and so with the same one of several optima every time.
    static constexpr double solo_work = 2e6;
    /// Turns grow with the search. The shortest is long beside the choice of a turn, and the
    /// longest still lets the weights follow the progress.
    static constexpr double shortest_turn = 3e5;
    static constexpr double longest_turn = 1e7;
    static constexpr double turns_per_thread = 64;
    /// What a turn costs at least, so that even one that counts nothing cannot keep others out.
    static constexpr double least_charge = 2e4;
    /// A worker's weight is this, plus the part of the gap that it has lately closed. So one that
    /// has stalled gets about a tenth beside a proof that is closing, and half beside a hopeless
    /// one.
    static constexpr double least_weight = 0.02;
};

constexpr const char* effort_name = "heuristic_effort";

struct Account {
    Worker worker;
    std::vector<bool> busy_lanes;
    double progress = worker.progress();  ///< The most so far.
    int running = 0;
    double spent = 0;
    double virtual_time = 0;
    /// The parts of the gap that it has closed. They fade with the square of its total work.
    double gain = 0;

    double weight() const {
        return worker.effort * (PortfolioTuning::least_weight + std::min(gain, 1.0));
    }
};

/// A turn that has been handed out.
struct Ticket {
    Account* account = nullptr;
    Turn turn;
    double advance = 0;  ///< Of the virtual time, on account of the budget.
    double booked = 0;   ///< The part of its work that the account knows.
};

class Scheduler {
public:
    Scheduler(std::vector<Worker> workers, const PortfolioGoal& goal) : goal_(goal) {
        for (Worker& worker : workers) {
            accounts_.push_back({std::move(worker), std::vector<bool>(threads_)});
        }
    }

    void run() {
        loops_ = 1;
        group_.run_and_wait([this] { loop(); });
        const std::scoped_lock lock(mutex_);  // So that ThreadSanitizer sees the wait too.
        count_work(total_);
    }

private:
    using Tuning = PortfolioTuning;

    bool should_stop() const { return ended_ || goal_.should_stop(); }

    /// A thread without a turn goes back to TBB, where it helps with the workers' own loops.
    void loop() {
        std::unique_lock lock(mutex_);
        while (Account* next = choose()) {
            take_turn(*next, lock, true);
        }
        --loops_;
    }

    double start_time(const Account& account) const { return std::max(account.virtual_time, now_); }

    bool has_turn(const Account& account) const {
        const bool waits = total_ < account.worker.waits_for && running_ + others_ready_ > 0;
        return !waits && account.running < std::min(threads_, account.worker.width());
    }

    /// The worker whose turn is next, if this thread should take one.
    Account* choose() {
        if (should_stop() || !(goal_.gap() > 0)) {
            ended_ = true;
            return nullptr;
        }
        others_ready_ = static_cast<int>(std::ranges::count_if(accounts_, [&](const Account& each) {
            return total_ >= each.worker.waits_for && each.worker.width() > 0;
        }));
        const auto spreading = std::ranges::find_if(accounts_, [](const Account& each) {
            return each.running > 0 && each.worker.spreads();
        });
        Account* next = nullptr;
        for (Account& account : accounts_) {
            // Beside a worker that can use spare threads itself, others take more than half of the
            // threads only if that is their due.
            const bool yields =
                spreading != accounts_.end() && &account != &*spreading &&
                2 * running_ >= threads_ &&
                (account.worker.spreads() || start_time(account) >= spreading->virtual_time);
            if (!yields && has_turn(account) &&
                (next == nullptr || start_time(account) < start_time(*next))) {
                next = &account;
            }
        }
        return next;
    }

    Ticket hand_out(Account& account) {
        const auto lane = std::ranges::find(account.busy_lanes, false);
        *lane = true;
        ++account.running;
        ++running_;
        const double budget = std::clamp(total_ / (Tuning::turns_per_thread * threads_),
                                         Tuning::shortest_turn, Tuning::longest_turn);
        const double advance = budget / account.weight();
        now_ = start_time(account);
        account.virtual_time = now_ + advance;
        return {&account,
                {.lane = static_cast<int>(lane - account.busy_lanes.begin()),
                 .budget = budget,
                 .search_work = total_,
                 .seed = Random(goal_.seed, turns_++).bits(),
                 .should_stop = [this] { return should_stop(); }},
                advance};
    }

    bool has_idle_thread() const {
        return loops_ < threads_ && work_before_ + total_ >= Tuning::solo_work;
    }

    /// Each new thread wakes the next, as long as there are turns.
    void wake_a_thread() {
        if (has_idle_thread() && choose() != nullptr) {
            ++loops_;
            // ThreadSanitizer does not see TBB hand over the task, and so `this`.
            group_.run([this]() __attribute__((no_sanitize("thread"))) { loop(); });
        }
    }

    void take_turn(Account& account, std::unique_lock<std::mutex>& lock, bool may_give_way) {
        Ticket ticket = hand_out(account);
        if (may_give_way) {
            ticket.turn.give_way = [&] { give_way(ticket); };
        }
        wake_a_thread();
        lock.unlock();
        double work = 0;
        try {
            // While a turn waits for its own tasks, it must not take up another thread's loop().
            tbb::this_task_arena::isolate(
                [&] { work = work_aside([&] { account.worker.run(ticket.turn); }); });
        } catch (...) {
            ended_ = true;
            throw;
        }
        lock.lock();
        book(ticket, std::max(work, ticket.booked + Tuning::least_charge));
        account.busy_lanes[ticket.turn.lane] = false;
        --account.running;
        --running_;
    }

    void book(Ticket& ticket, double work_so_far) {
        Account& account = *ticket.account;
        const double work = work_so_far - std::exchange(ticket.booked, work_so_far);
        total_ += work;
        const double older = account.spent / (account.spent + work);
        account.gain *= older * older;
        account.spent += work;
        const double progress = account.worker.progress();
        if (const double rise = progress - account.progress; rise > 0 && std::isfinite(rise)) {
            account.gain += rise / (rise + std::max(0.0, goal_.gap()));
        }
        account.progress = std::max(account.progress, progress);
        account.virtual_time += work / account.weight() - std::exchange(ticket.advance, 0);
    }

    void give_way(Ticket& ticket) {
        const double work = ticket.turn.clock.elapsed();
        if (work < ticket.booked + std::max(ticket.turn.budget, work / Tuning::turns_per_thread)) {
            return;
        }
        std::unique_lock lock(mutex_);
        const Account& own = *ticket.account;
        now_ = std::max(now_, own.virtual_time);  // As if a new turn had begun at its last call.
        book(ticket, work);
        if (has_idle_thread()) {
            wake_a_thread();
            return;
        }
        for (Account* next = choose();
             next != nullptr && next != &own && start_time(*next) < own.virtual_time;
             next = choose()) {
            take_turn(*next, lock, false);
        }
    }

    const PortfolioGoal& goal_;
    const int threads_ = thread_count();
    const double work_before_ = static_cast<double>(work_of_this_thread);
    std::mutex mutex_;
    std::vector<Account> accounts_;
    std::atomic<bool> own_flag_ = false;
    std::atomic<bool>& ended_ = goal_.ended != nullptr ? *goal_.ended : own_flag_;
    double now_ = 0;  ///< The virtual time at which the last turn began.
    double total_ = 0;
    std::uint64_t turns_ = 0;
    int loops_ = 0;  ///< Threads that take turns, or have been woken to.
    int running_ = 0;
    int others_ready_ = 0;  ///< Workers with something to do that wait for nobody.
    tbb::task_group group_;
};

}  // namespace

void run_portfolio(std::vector<Worker> workers, const PortfolioGoal& goal) {
    Scheduler(std::move(workers), goal).run();
}

Parameter effort_parameter() {
    // Not 0: where the proof cannot go on, the improvers are all that makes progress.
    return {.name = effort_name,
            .default_value = "1",
            .minimum = 0.01,
            .maximum = 100,
            .help = "time for improving the solution, as a multiple of the usual"};
}

double effort_in(const Arguments& arguments) {
    return arguments.real(effort_name);
}

}  // namespace circa::engines
