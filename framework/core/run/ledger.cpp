#include "core/run/ledger.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::host {

bool contradicts(double bound, double cost) {
    return bound > cost * (1 + 1e-9) + std::numeric_limits<double>::min();
}

std::string refuted_claim(const Result& result, double cost) {
    if (result.status == Status::infeasible && cost < infinity) {
        return fmt::format("it called the instance infeasible, but a solution costs {}", cost);
    }
    if (contradicts(result.lower_bound, cost)) {
        return fmt::format("its lower bound {} is above a solution of cost {}", result.lower_bound,
                           cost);
    }
    if (const auto factor = result.guarantee.cost;
        factor && contradicts(result.objective, *factor * cost)) {
        return fmt::format("it promised the factor {}, but its cost is {} and a solution costs {}",
                           *factor, result.objective, cost);
    }
    return "";
}

void Ledger::add_solution(Verified solution) {
    const std::scoped_lock lock(mutex_);
    // Allocated before anything changes, so that a cost is never kept without its solution.
    auto added = std::make_shared<const Verified>(std::move(solution));
    if (!added->beyond_allowed_load) {
        best_allowed_cost_ = std::min(best_allowed_cost_, added->objective);
    }
    check_claims();
    if (added->objective <= best_cost_ && added->objective < infinity) {
        best_cost_ = added->objective;
        best_ = std::move(added);
        record_progress();
    }
}

void Ledger::add_bound(double bound) {
    const std::scoped_lock lock(mutex_);
    if (std::isnan(bound) || bound == infinity) {
        add_fault(fmt::format("it stated the lower bound {}", bound));
    } else if (bound > bound_) {
        bound_ = std::max(bound, 0.0);  // No cost is negative.
        check_claims();
        record_progress();
    }
}

void Ledger::add_infeasible(const std::string& reason) {
    const std::scoped_lock lock(mutex_);
    infeasible_ = reason;
    check_claims();
}

void Ledger::add_guarantee(const Guarantee& guarantee) {
    const std::scoped_lock lock(mutex_);
    for (const std::optional<double>& factor : {guarantee.cost, guarantee.capacity}) {
        if (factor && !(*factor >= 1 && *factor < infinity)) {
            add_fault(fmt::format("it stated the factor {}, but a factor is finite and at least 1",
                                  *factor));
            return;
        }
    }
    guarantee_.cost = guarantee.cost ? guarantee.cost : guarantee_.cost;
    guarantee_.capacity = std::max(guarantee.capacity, guarantee_.capacity);
}

double Ledger::capacity_factor() const {
    const std::scoped_lock lock(mutex_);
    return guarantee_.capacity.value_or(1);
}

void Ledger::add_fault(const std::string& fault) {
    const std::scoped_lock lock(mutex_);
    if (!has_fault_) {
        fault_ = fault;
        has_fault_ = true;
    }
}

std::string Ledger::fault() const {
    const std::scoped_lock lock(mutex_);
    return fault_;
}

std::shared_ptr<const Verified> Ledger::best() const {
    const std::scoped_lock lock(mutex_);
    return best_;
}

void Ledger::check_claims() {
    if (best_allowed_cost_ < infinity && infeasible_) {
        add_fault("it called the instance infeasible, but also found a solution");
    } else if (contradicts(bound_, best_allowed_cost_)) {
        add_fault(fmt::format("its lower bound {} is above a verified solution of cost {}",
                              bound_.load(), best_allowed_cost_));
    }
}

/// Moments within 1% of each other's time merge, so a history has a few thousand at most.
void Ledger::record_progress() {
    const Progress now{seconds_since(start_), best_cost_, bound_};
    if (history_.size() >= 2 && now.seconds < 1.01 * history_[history_.size() - 2].seconds) {
        history_.pop_back();
    }
    history_.push_back(now);
}

Result Ledger::result(Stopped stopped) const {
    const std::scoped_lock lock(mutex_);
    Result result;
    result.stopped = stopped;
    result.solution = best_;
    result.history = history_;
    result.objective = best_cost_;
    if (!best_ && infeasible_) {
        result.status = Status::infeasible;
        result.reason = *infeasible_;
        return result;
    }
    result.lower_bound = best_cost_ == 0 ? 0 : std::min<double>(bound_, best_allowed_cost_);
    result.guarantee.capacity = guarantee_.capacity;
    if (best_) {
        result.status =
            result.gap().value_or(1) <= optimal_gap ? Status::optimal : Status::feasible;
        result.status = best_->overloaded ? Status::overloaded : result.status;
        result.guarantee.cost = stopped == Stopped::finished ? guarantee_.cost : std::nullopt;
    }
    return result;
}

}  // namespace circa::host
