/// An exact solver is a list of workers: proofs, bounds and improvers. The portfolio keeps every
/// thread busy with their turns, and gives more to those that have lately narrowed the gap.
#pragma once

#include "search/parallel.hpp"
#include "search/work_clock.hpp"

#include <circa/arguments.hpp>
#include <circa/random.hpp>

#include <memory>
#include <string>
#include <vector>

namespace circa::engines {

/// One task of a worker.
struct Turn {
    /// Below thread_count(). No other turn of this worker has the same lane at the same time.
    int lane = 0;
    double budget = infinity;  ///< The work after which it should return.
    double search_work = 0;    ///< Of all turns before it.
    std::uint64_t seed = 0;

    /// Whether the whole search ends. Any thread may ask.
    ShouldStop should_stop = [] { return false; };

    /// A turn that cannot keep to its budget calls this now and then, on its own thread. Workers
    /// that have fallen behind then get their turns.
    std::function<void()> give_way = [] {};

    WorkClock clock{};

    bool is_over() const { return clock.elapsed() >= budget || should_stop(); }

    /// should_stop, for a long routine on this thread. It gives way first.
    ShouldStop polled() const {
        return [this] {
            give_way();
            return should_stop();
        };
    }
};

/// All but `run` are called under the portfolio's lock, and must be quick.
struct Worker {
    std::function<void(const Turn&)> run;

    /// How many turns it could use at once just now, those that are running included.
    std::function<int()> width;

    /// Rises as it succeeds: its own bound, or minus the best cost.
    std::function<double()> progress;

    double effort = 1;     ///< Multiplies its part of the work.
    double waits_for = 0;  ///< The others' work before its first turn, to spare easy instances.

    /// Whether a turn runs parallel loops of its own, for which the spare threads are then left.
    std::function<bool()> spreads = [] { return false; };
};

struct PortfolioGoal {
    /// What is left between the cost and the bound. The search ends once it is 0 or less.
    std::function<double()> gap;
    ShouldStop should_stop;
    std::uint64_t seed = 0;
    /// Is set when the search ends, for turns that ask a Context::until() whether to stop.
    std::atomic<bool>* ended = nullptr;
};

/// Returns when the goal says so, or no worker has anything to do. Of workers with an equal claim,
/// the first in the list goes first.
void run_portfolio(std::vector<Worker> workers, const PortfolioGoal& goal);

/// The parameter by which a user multiplies the improvers' effort, and its value in this solve.
Parameter effort_parameter();
double effort_in(const Arguments& arguments);

/// An object for each lane of a worker, which is made when that lane first needs it.
template <class State>
class PerLane {
public:
    /// `make` returns a State.
    template <class Make>
    State& at(int lane, const Make& make) {
        if (!states_[lane]) {
            // NOLINTNEXTLINE(modernize-make-unique): this way a State need not be movable.
            states_[lane].reset(new State(make()));
        }
        return *states_[lane];
    }

private:
    std::vector<std::unique_ptr<State>> states_ =
        std::vector<std::unique_ptr<State>>(thread_count());
};

}  // namespace circa::engines
