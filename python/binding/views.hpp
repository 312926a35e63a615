/// What a plugin in Python sees of the host. _instance.py and _context.py wrap it.
#pragma once

#include "interpreter.hpp"

#include <circa/context.hpp>
#include <circa/rule.hpp>

#include <mutex>
#include <shared_mutex>

namespace circa::python {

/// Python may keep an object for good, but what the host lends lasts only for one call.
class Loan {
public:
    /// Runs `use` without the GIL. Throws a Fault once the loan has ended.
    template <class Use>
    auto with(const Use& use) const {
        const ReleasedGil released;
        return while_held(use);
    }

    /// The same for a caller without the GIL, who may hold the loan `held` already.
    template <class Use>
    auto while_held(const Use& use, const Loan* held = nullptr) const {
        const auto lock =
            this == held ? std::shared_lock<std::shared_mutex>() : std::shared_lock(mutex_);
        if (has_ended_) {
            throw Fault(
                "an instance or a context can be used only during the call that it was given to");
        }
        return use();
    }

    /// Waits for its users, who need no GIL meanwhile.
    void end() {
        const std::unique_lock lock(mutex_);
        has_ended_ = true;
    }

private:
    mutable std::shared_mutex mutex_;
    bool has_ended_ = false;
};

/// A loan for one scope.
struct ScopedLoan {
    std::shared_ptr<Loan> loan = std::make_shared<Loan>();

    ScopedLoan() = default;
    ScopedLoan(const ScopedLoan&) = delete;
    ScopedLoan& operator=(const ScopedLoan&) = delete;
    ~ScopedLoan() { loan->end(); }
};

struct InstanceView {
    Instance instance;
    std::shared_ptr<const Loan> loan = std::make_shared<Loan>();
    std::vector<std::shared_ptr<const void>> storage{};  ///< What it borrows beyond the loan.
    decltype(RuleInput::distances) distances{};          ///< For a rule.
};

struct ContextView {
    Context context;
    std::shared_ptr<const Loan> loan;
};

/// As the fields of a Plan in _instance.py.
nb::tuple plan_fields(const Solution& solution);

void bind_instance(nb::module_& module);
void bind_context(nb::module_& module);

}  // namespace circa::python
