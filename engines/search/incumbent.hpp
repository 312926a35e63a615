#pragma once

#include "search/submission_timer.hpp"

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

namespace circa::engines {

/// The cheapest solution so far, in a solver's own form. Safe to use from any thread: its lock is
/// held only to exchange a pointer.
template <class Value>
class Incumbent {
public:
    /// Hears of the latest improvement, on one thread at a time.
    using Listener = std::function<void(const Value&)>;

    /// Nothing if the value, the best so far, still breaks a rule.
    using PlanOf = std::function<std::optional<Solution>(const Value&)>;

    /// Only solutions that cost less than `to_beat` count.
    explicit Incumbent(double to_beat = infinity, Listener listener = {})
        : cost_(to_beat), listener_(std::move(listener)) {}

    /// Submits the improvements. Making and checking a whole plan takes a pass over the input, so
    /// those that come in quick succession are passed over; finish() submits the last.
    Incumbent(const Context& context, PlanOf plan_of)
        : Incumbent(infinity, [context, plan_of = std::move(plan_of)](const Value& value) {
              if (const std::optional<Solution> plan = plan_of(value)) {
                  context.submit(*plan);
              }
          }) {
        context_ = context;
    }

    /// Returns whether it was cheaper than any before.
    bool offer(const Value& value, double cost) {
        bool cheaper = cost < cost_;
        if (cheaper) {
            auto fresh = std::make_shared<const Value>(value);
            const std::scoped_lock lock(mutex_);
            cheaper = cost < cost_;
            if (cheaper) {
                best_.swap(fresh);
                cost_ = cost;
                is_pending_ = true;
            }
        }
        submit_if_due();
        return cheaper;
    }

    /// Takes no lock, so a search may ask at every node.
    double cost() const { return cost_; }

    /// Null if there is none.
    std::shared_ptr<const Value> best() const {
        const std::scoped_lock lock(mutex_);
        return best_;
    }

    /// A copy, which is empty if there is none.
    Value value() const {
        const std::shared_ptr<const Value> kept = best();
        return kept ? *kept : Value{};
    }

    /// Call it now and then, so that the last improvement does not wait for long.
    void submit_if_due() {
        while (is_pending_ && listener_ && age_.seconds() >= due_ && !is_busy_.exchange(true)) {
            tell_listener();
            is_busy_ = false;
        }
    }

    /// Whether to stop searching: the host says so, or there is just time to submit what is left.
    /// Once true, it stays so.
    bool should_stop() const {
        // A submission that would outlast the overtime must start before the limit.
        if (context_ && context_->seconds_left() < 2 * took_ - SubmissionTimer::overtime) {
            ends_early_ = true;
        }
        return ends_early_ || (context_ && context_->should_stop());
    }

    /// After the search: submits what is left. If the search ended early for that, it waits for the
    /// host's own stop, so that the run does not count as finished.
    void finish() {
        due_ = 0;
        submit_if_due();
        while (ends_early_ && context_ && !context_->should_stop()) {
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
    }

private:
    /// The pause after a submission, in multiples of the time that it took.
    static constexpr double rest = 10;

    void tell_listener() {
        const double start = age_.seconds();
        is_pending_ = false;
        listener_(*best());
        if (context_) {
            took_ = age_.seconds() - start;
            due_ = age_.seconds() + rest * took_;
        }
    }

    std::atomic<double> cost_;
    Listener listener_;
    std::optional<Context> context_;
    mutable std::mutex mutex_;
    std::shared_ptr<const Value> best_;
    std::atomic<bool> is_pending_ = false;
    std::atomic<bool> is_busy_ = false;  ///< With the listener.
    mutable std::atomic<bool> ends_early_ = false;
    Stopwatch age_;
    std::atomic<double> took_ = 0;
    std::atomic<double> due_ = 0;
};

}  // namespace circa::engines
