#pragma once

#include <circa/ext/start.h>
#include <circa/arguments.hpp>
#include <circa/decided_sites.hpp>
#include <circa/instance.hpp>
#include <circa/lists.hpp>

#include <atomic>
#include <optional>
#include <string>
#include <vector>

namespace circa {

enum class Status : std::uint8_t {
    unknown = CIRCA_STATUS_UNKNOWN,
    optimal = CIRCA_STATUS_OPTIMAL,
    feasible = CIRCA_STATUS_FEASIBLE,
    overloaded = CIRCA_STATUS_OVERLOADED,
    infeasible = CIRCA_STATUS_INFEASIBLE,
};

/// The factors that a theorem promises; see circa_context.state_guarantee.
struct Guarantee {
    std::optional<double> cost{};
    std::optional<double> capacity{};

    static Guarantee from_abi(double cost_factor, double capacity_factor) {
        const auto stated = [](double factor) {
            return factor != 0 ? std::optional(factor) : std::nullopt;
        };
        return {stated(cost_factor), stated(capacity_factor)};
    }
};

/// How to run another solver.
struct Request {
    std::vector<std::string> settings{};  ///< Each "NAME=VALUE".
    double time_limit = infinity;
    double gap = 0;
    std::optional<std::uint64_t> seed{};  ///< The caller's, unless set.
    std::optional<Solution> start{};
    std::optional<Solution> draft{};  ///< As Context::draft().
    double cutoff = infinity;         ///< It stops once no solution can cost less than this.
    bool hands_over = false;          ///< As circa_request defines it.

    // For an instance on sites.
    Rows rows{};  ///< Beside the instance's own.
    std::vector<Index> open_sites{};
    std::vector<Index> closed_sites{};
};

/// What another solver found, verified by the host.
struct Reply {
    Status status = Status::unknown;
    bool finished = false;
    Solution solution{};
    double objective = infinity;
    double lower_bound = -infinity;
    Guarantee guarantee{};
    std::string reason{};  ///< Why it is infeasible.

    bool solved() const { return objective < infinity; }
};

/// A solver's line to the host; circa_context documents each call. Safe to use from any thread.
class Context {
public:
    explicit Context(const circa_context& raw) : raw_(&raw) {}

    Arguments arguments() const { return Arguments(*raw_->arguments); }
    std::uint64_t seed() const { return raw_->seed; }
    double gap() const { return raw_->gap; }
    bool should_stop() const {
        return (ended_ != nullptr && *ended_) || raw_->should_stop(raw_->self) != 0;
    }
    double seconds_left() const { return raw_->seconds_left(raw_->self); }
    double best_cost() const { return raw_->best_cost(raw_->self); }

    /// A copy whose should_stop() is also true once `ended` is, for the parts of a search that
    /// should end when another has finished. The flag must outlive it.
    Context until(const std::atomic<bool>& ended) const {
        Context copy = *this;
        copy.ended_ = &ended;
        return copy;
    }

    /// The verified solution that the solve began with, if any. best_cost() starts at its cost.
    std::optional<Solution> start() const { return solution_in(CIRCA_EXT_START); }

    /// Without a start: the user's plan, if it keeps all but the instance's rows.
    std::optional<Solution> draft() const { return solution_in(CIRCA_EXT_DRAFT); }

    /// Returns the verified cost. Throws a Fault if the solution is invalid.
    double submit(const Solution& solution) const {
        const circa_solution raw = solution.to_abi();
        double cost = infinity;
        if (raw_->submit(raw_->self, &raw, &cost) != CIRCA_OK) {
            throw Fault("the host rejected a solution");
        }
        return cost;
    }

    void state_bound(double bound) const { raw_->state_bound(raw_->self, bound); }

    void state_infeasible(const std::string& reason) const {
        raw_->state_infeasible(raw_->self, reason.c_str());
    }

    void state_guarantee(const Guarantee& guarantee) const {
        raw_->state_guarantee(raw_->self, guarantee.cost.value_or(0),
                              guarantee.capacity.value_or(0));
    }

    void log(const std::string& text) const {
        raw_->log(raw_->self, CIRCA_LOG_DETAIL, text.c_str());
    }

    void warn(const std::string& text) const {
        raw_->log(raw_->self, CIRCA_LOG_WARNING, text.c_str());
    }

    /// Runs the named solver on `instance`. Throws a Refusal or a Fault as that solver does.
    Reply solve(const std::string& solver, const Instance& instance,
                const Request& request = {}) const {
        if (request.rows.empty() && request.open_sites.empty() && request.closed_sites.empty()) {
            return call_solver(solver, instance, request);
        }
        InstanceExtras extras = instance.extras();
        extras.rows.append(request.rows);
        return call_solver(
            solver,
            with_decided_sites({instance.problem_name(), instance.facility(), std::move(extras)},
                               request.open_sites, request.closed_sites),
            request);
    }

private:
    std::optional<Solution> solution_in(const char* extension) const {
        const auto* given = static_cast<const circa_start*>(raw_->extension(raw_->self, extension));
        return given != nullptr ? std::optional(Solution::from_abi(*given->solution))
                                : std::nullopt;
    }

    Reply call_solver(const std::string& solver, const Instance& instance,
                      const Request& request) const {
        const std::vector<const char*> settings = detail::name_list(request.settings);
        const circa_solution start = request.start ? request.start->to_abi() : circa_solution{};
        const circa_solution draft = request.draft ? request.draft->to_abi() : circa_solution{};
        Solution solution{
            std::vector<Index>(instance.size()), std::vector<Index>(instance.size(), -1),
            std::vector<Index>(instance.is_clustering() ? 0
                                                        : instance.facility().facility_count())};
        circa_reply raw{};
        raw.struct_size = sizeof(circa_reply);
        raw.assignment = solution.assignment.data();
        raw.centers = solution.centers.data();
        raw.open = solution.open.data();
        raw.receiver = &solution;
        raw.receive_shares = [](void* receiver, const Share* shares, std::size_t count) {
            return detail::guarded(nullptr, [&] {
                static_cast<Solution*>(receiver)->shares.assign(shares, shares + count);
            });
        };
        raw.receive_supplies = [](void* receiver, const Supply* supplies, std::size_t count) {
            return detail::guarded(nullptr, [&] {
                static_cast<Solution*>(receiver)->supplies.assign(supplies, supplies + count);
            });
        };
        std::string reason = instance.with_abi([&](const circa_instance& part) {
            const circa_request call{.struct_size = sizeof(circa_request),
                                     .solver = solver.c_str(),
                                     .instance = &part,
                                     .settings = settings.data(),
                                     .setting_count = request.settings.size(),
                                     .time_limit = request.time_limit,
                                     .gap = request.gap,
                                     .seed = request.seed.value_or(seed()),
                                     .start = request.start ? &start : nullptr,
                                     .draft = request.draft ? &draft : nullptr,
                                     .cutoff = request.cutoff,
                                     .hands_over = request.hands_over ? 1U : 0U};
            return detail::checked(
                [&](circa_message* why) { return raw_->solve(raw_->self, &call, &raw, why); });
        });
        std::erase(solution.centers, -1);  // The host fills only those that there are.
        solution.open.resize(raw.open_count);
        return {.status = static_cast<Status>(raw.status),
                .finished = raw.finished != 0,
                .solution = raw.objective < infinity ? std::move(solution) : Solution{},
                .objective = raw.objective,
                .lower_bound = raw.lower_bound,
                .guarantee = Guarantee::from_abi(raw.cost_factor, raw.capacity_factor),
                .reason = std::move(reason)};
    }

    const circa_context* raw_;
    const std::atomic<bool>* ended_ = nullptr;
};

}  // namespace circa
