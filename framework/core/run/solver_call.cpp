#include "core/run/solver_call.hpp"

#include "core/loader/abi_checks.hpp"
#include "core/rules/applied_rule.hpp"
#include "core/run/admission.hpp"
#include "core/run/verify.hpp"
#include "core/shapes/shape.hpp"

#include <fmt/format.h>

#include <utility>

namespace circa::host {
namespace {

constexpr int deepest_call = 16;

SolverCall& call_at(void* self) {
    return *static_cast<SolverCall*>(self);
}

std::string text_or_empty(const char* text) {
    return text != nullptr ? text : "";
}

/// A solver may change the assignment and submit it, so only the idle sites are listed as open.
Solution for_a_solver(const Instance& instance, const Verified& verified) {
    Solution solution = verified.solution();
    solution.open.clear();
    for (const OpenFacility& site : verified.facilities) {
        if (site.clients == 0 && !instance.facility().is_required(site.index)) {
            solution.open.push_back(site.index);
        }
    }
    return solution;
}

void fill_reply(const Instance& instance, const Result& result, circa_reply& reply) {
    reply.objective = result.objective;
    reply.lower_bound = result.lower_bound;
    reply.cost_factor = result.guarantee.cost.value_or(0);
    reply.capacity_factor = result.guarantee.capacity.value_or(0);
    reply.cluster_count = result.solution ? size_of(result.solution->clusters) : 0;
    reply.status = static_cast<std::int32_t>(result.status);
    reply.finished = result.stopped == Stopped::finished ? 1 : 0;
    const Solution solution =
        result.solution ? for_a_solver(instance, *result.solution) : Solution();
    std::ranges::copy(solution.assignment, reply.assignment);
    if (reply.centers != nullptr) {
        std::ranges::copy(solution.centers, reply.centers);
    }
    if (CIRCA_HAS_FIELD(&reply, circa_reply, open_count) && reply.open != nullptr) {
        std::ranges::copy(solution.open, reply.open);
        reply.open_count = size_of(solution.open);
    }
    if (CIRCA_HAS_FIELD(&reply, circa_reply, receive_shares) && reply.receive_shares != nullptr &&
        !solution.shares.empty() &&
        reply.receive_shares(reply.receiver, solution.shares.data(), solution.shares.size()) !=
            CIRCA_OK) {
        throw Fault("its reply did not take the shares");
    }
    if (CIRCA_HAS_FIELD(&reply, circa_reply, receive_supplies) &&
        reply.receive_supplies != nullptr && !solution.supplies.empty() &&
        reply.receive_supplies(reply.receiver, solution.supplies.data(),
                               solution.supplies.size()) != CIRCA_OK) {
        throw Fault("its reply did not take the supplies");
    }
}

}  // namespace

SolverCall::SolverCall(Registry& registry, SolverEntry solver, Instance instance,
                       CallSettings settings, SolverCall* parent)
    : registry_(&registry),
      solver_(std::move(solver)),
      problem_(registry.problem(instance.problem_name())),
      instance_(std::move(instance)),
      settings_(std::move(settings)),
      parent_(parent),
      depth_(parent != nullptr ? parent->depth_ + 1 : 0),
      arguments_(solver_, settings_.parameters, instance_, registry) {
    if (&shape_of(problem_) != &shape_of(instance_)) {
        throw Fault("the instance does not fit its problem, " + problem_.name);
    }
    problem_.applied_rules = settings_.rules;
    admit(solver_, instance_, arguments_, registry);
    if (const double overload = shape_of(instance_).overload(instance_); overload > 1) {
        ledger_.add_guarantee({.capacity = overload});
    }
    if (settings_.first) {
        begin_with(*settings_.first);
    } else if (settings_.draft && !instance_.extras().rows.empty()) {
        offer_draft(*settings_.draft);
    }
}

/// One that breaks more than the rows is dropped.
void SolverCall::offer_draft(Solution& draft) {
    try {
        const Verified verified =
            evaluate(registry_->problem(problem_.name), under_rules(instance_, {}), draft);
        if (verified.broken_rules.empty()) {
            draft = for_a_solver(instance_, verified);
            raw_first_ = draft.to_abi();
            raw_start_ = {sizeof(circa_start), &raw_first_, verified.objective};
        }
    } catch (const InvalidSolution&) {
        return;
    }
}

void SolverCall::add_bound(double bound) {
    ledger_.add_bound(bound);
    if (settings_.hands_over) {
        parent_->add_bound(bound);
    }
}

void SolverCall::begin_with(Solution& first) {
    try {
        Verified verified = verify(problem_, instance_, first);
        first = for_a_solver(instance_, verified);
        raw_first_ = first.to_abi();
        raw_start_ = {sizeof(circa_start), &raw_first_, verified.objective};
        ledger_.add_solution(std::move(verified));
    } catch (const InvalidSolution& invalid) {
        throw Refusal(fmt::format("the plan to start from is not valid: {}", invalid.what()));
    }
}

void SolverCall::run() {
    const circa_context context = make_context();
    try {
        instance_.with_abi([&](const circa_instance& raw) {
            call_plugin(solver_.name, [&](circa_message* why) {
                return solver_.raw->solve(solver_.raw->self, &raw, &context, why);
            });
        });
    } catch (const Refusal&) {
        if (!has_fault()) {  // Otherwise result() reports the cause, and this is only its echo.
            throw;
        }
    } catch (const std::exception& error) {
        if (memory_.explains(error)) {
            note_out_of_memory();
        }
        if (!has_fault() && !out_of_memory_) {
            throw;
        }
    }
}

void SolverCall::adopt_nested_solution() {
    // Only a lack of memory is worth a slow verification.
    if (shape_of(instance_).is_slow_to_verify && !out_of_memory_) {
        return;
    }
    std::unique_lock lock(nested_mutex_);
    const std::shared_ptr<const Verified> nested = std::exchange(nested_solution_, nullptr);
    lock.unlock();
    try {
        if (nested) {
            ledger_.add_solution(verify(problem_, instance_, nested->solution()));
        }
    } catch (const std::exception&) {
        return;  // It solves another problem, or there is no memory to verify it.
    }
}

Stopped SolverCall::reason_to_stop() const {
    if (interrupted_) {
        return Stopped::interrupted;
    }
    if (out_of_memory_) {
        return Stopped::out_of_memory;
    }
    const Progress now = ledger_.progress();
    if ((settings_.gap > 0 && now.gap().value_or(infinity) <= settings_.gap) ||
        now.lower_bound >= settings_.cutoff) {
        return Stopped::gap;
    }
    return seconds_since(settings_.start) >= settings_.time_limit ? Stopped::time_limit
                                                                  : Stopped::finished;
}

bool SolverCall::should_stop() {
    if (told_ != Stopped::finished || has_fault()) {
        return true;
    }
    Stopped reason = reason_to_stop();
    if (parent_ != nullptr && parent_->should_stop()) {
        reason = Stopped::interrupted;
    }
    if (reason == Stopped::finished) {
        return false;
    }
    Stopped not_yet = Stopped::finished;
    told_.compare_exchange_strong(not_yet, reason);
    return true;
}

double SolverCall::seconds_left() const {
    const double own = std::max(0.0, settings_.time_limit - seconds_since(settings_.start));
    return parent_ != nullptr ? std::min(own, parent_->seconds_left()) : own;
}

Progress SolverCall::progress() const {
    Progress now = ledger_.progress();
    now.seconds = seconds_since(settings_.start);
    return now;
}

Result SolverCall::result(bool returned) const {
    const bool cut_short = !returned || interrupted_ || out_of_memory_;
    Result result = result_as(cut_short ? reason_to_stop() : told_.load());
    if (out_of_memory_ && !result.solution && result.status != Status::infeasible) {
        throw Fault(solver_.name + " failed: it ran out of memory");
    }
    result.abandoned = !returned;
    return result;
}

Result SolverCall::result_as(Stopped stopped) const {
    Result result = ledger_.result(stopped);
    // Asked second: a solver that still runs could make a false claim in between.
    if (has_fault()) {
        throw Fault(fmt::format("{} failed: {}", solver_.name, ledger_.fault()));
    }
    result.solver = solver_.name;
    result.seed = settings_.seed;
    result.seconds = seconds_since(settings_.start);
    return result;
}

circa_code SolverCall::submit(const circa_solution* solution, double* cost) {
    try {
        if (solution == nullptr || !CIRCA_HAS_FIELD(solution, circa_solution, center_count)) {
            throw InvalidSolution("its struct_size is too small");
        }
        Verified verified =
            verify(problem_, instance_, Solution::from_abi(*solution), ledger_.capacity_factor());
        if (cost != nullptr) {
            *cost = verified.objective;
        }
        ledger_.add_solution(std::move(verified));
        if (settings_.hands_over) {
            return parent_->submit(solution, nullptr);
        }
        pass_best_to_first_caller();
        return CIRCA_OK;
    } catch (const InvalidSolution& invalid) {
        ledger_.add_fault(fmt::format("it submitted an invalid solution: {}", invalid.what()));
    } catch (const std::exception& error) {
        if (memory_.explains(error)) {
            note_out_of_memory();
        } else {
            ledger_.add_fault(fmt::format("its solution could not be verified: {}", error.what()));
        }
    }
    return CIRCA_FAILED;
}

void SolverCall::pass_best_to_first_caller() const {
    SolverCall* first = parent_;
    while (first != nullptr && first->parent_ != nullptr) {
        first = first->parent_;
    }
    if (first != nullptr && first->instance_.size() == instance_.size() &&
        &shape_of(first->instance_) == &shape_of(instance_)) {
        const std::scoped_lock lock(first->nested_mutex_);
        first->nested_solution_ = ledger_.best();
    }
}

void SolverCall::call_other(const circa_request* request, circa_reply* reply, circa_message* why) {
    if (request == nullptr || reply == nullptr || !CIRCA_HAS_FIELD(request, circa_request, seed) ||
        !CIRCA_HAS_FIELD(reply, circa_reply, finished)) {
        throw Fault("the struct_size of its request or reply is too small");
    }
    if (depth_ == deepest_call) {
        // Recorded at the top too, or each level would add its name to the message.
        const std::string fault =
            fmt::format("solvers call each other more than {} deep; the last is {}", deepest_call,
                        solver_.name);
        for (SolverCall* call = this; call != nullptr; call = call->parent_) {
            call->ledger_.add_fault(fault);
        }
        throw Fault(fault);
    }
    const Instance instance = checked_instance(request->instance);
    if (reply->assignment == nullptr && instance.size() > 0) {
        throw Fault("its reply has no room for the assignment");
    }
    CallSettings settings{.time_limit = request->time_limit,
                          .gap = request->gap,
                          .seed = request->seed,
                          .log = settings_.log};
    if (CIRCA_HAS_FIELD(request, circa_request, start) && request->start != nullptr) {
        settings.first = Solution::from_abi(*request->start);
    }
    if (CIRCA_HAS_FIELD(request, circa_request, hands_over)) {
        settings.draft = request->draft != nullptr
                             ? std::optional(Solution::from_abi(*request->draft))
                             : std::nullopt;
        settings.cutoff = request->cutoff > 0 ? request->cutoff : infinity;
        settings.hands_over = request->hands_over != 0;
    }
    for (const char* setting : std::span(request->settings, request->setting_count)) {
        settings.parameters.push_back(text_or_empty(setting));
    }
    SolverCall other(*registry_,
                     registry_->solver(text_or_empty(request->solver), instance.problem_name()),
                     instance, std::move(settings), this);
    other.run();
    const Result result = other.result(true);
    if (result.stopped == Stopped::out_of_memory) {
        note_out_of_memory();  // The caller's guarantee may rest on a finished run.
    }
    fill_reply(instance, result, *reply);
    detail::write_message(why, result.reason);
}

circa_context SolverCall::make_context() {
    using detail::guarded;
    return {
        .struct_size = sizeof(circa_context),
        .self = this,
        .arguments = arguments_.abi(),
        .seed = settings_.seed,
        .gap = settings_.gap,
        .should_stop = [](void* self) { return call_at(self).should_stop() ? 1 : 0; },
        .seconds_left = [](void* self) { return call_at(self).seconds_left(); },
        .submit = [](void* self, const circa_solution* solution,
                     double* cost) { return call_at(self).submit(solution, cost); },
        .best_cost = [](void* self) { return call_at(self).ledger_.best_cost(); },
        .state_bound =
            [](void* self, double bound) {
                guarded(nullptr, [&] { call_at(self).add_bound(bound); });
            },
        .state_infeasible =
            [](void* self, const char* reason) {
                guarded(nullptr,
                        [&] { call_at(self).ledger_.add_infeasible(text_or_empty(reason)); });
            },
        .state_guarantee =
            [](void* self, double cost, double capacity) {
                guarded(nullptr, [&] {
                    call_at(self).ledger_.add_guarantee(Guarantee::from_abi(cost, capacity));
                });
            },
        .log =
            [](void* self, std::int32_t level, const char* text) {
                const SolverCall& call = call_at(self);
                if (call.settings_.log) {
                    guarded(nullptr, [&] {
                        call.settings_.log(level, call.solver_.name + ": " + text_or_empty(text));
                    });
                }
            },
        .solve =
            [](void* self, const circa_request* request, circa_reply* reply, circa_message* why) {
                return guarded(why, [&] { call_at(self).call_other(request, reply, why); });
            },
        .extension = [](void* self, const char* name) -> const void* {
            const SolverCall& call = call_at(self);
            const char* kept = call.settings_.first ? CIRCA_EXT_START : CIRCA_EXT_DRAFT;
            return text_or_empty(name) == kept && call.raw_start_.solution != nullptr
                       ? &call.raw_start_
                       : nullptr;
        }};
}

}  // namespace circa::host
