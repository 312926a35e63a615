/// What `circa check-plugin` asks of a solver.
#pragma once

#include "check/samples.hpp"
#include "check/verdict.hpp"
#include "core/loader/registry.hpp"

#include <memory>

namespace circa::host {

struct SolverCheck {
    std::string name;
    std::function<Verdict()> run;
};

/// `settings` may name parameters of other solvers too. A check may crash or hang with its solver,
/// so it first saves each instance in `folder`, as save_sample() does.
std::vector<SolverCheck> solver_checks(const std::shared_ptr<Registry>& registry,
                                       const SolverEntry& solver,
                                       const std::vector<std::string>& settings,
                                       const std::vector<OwnInstance>& own,
                                       const std::filesystem::path& folder);

}  // namespace circa::host
