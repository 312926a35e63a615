#pragma once

#include "capacitated/cardinality_branching.hpp"
#include "ucflp/engine.hpp"
#include "ucflp/incumbent.hpp"

#include <circa/random.hpp>

namespace circa::ucflp {

/// What the relaxation of the whole model has shown.
struct Root {
    Prices prices{};
    double bound = 0;  ///< No solution costs less than both this and the best one.
    std::vector<double> facility_shares{};
    double work = 0;  ///< Of the last ascent, with its roundings.
    double clients_per_site = 1;
    std::shared_ptr<const FlowCovers> cuts{};  ///< Those that `prices` are for, then untried ones.

    /// All solutions of this model or of a reduced one, under the cuts that have a price.
    Subproblem whole(const Model& model) const;
};

/// Spends about that much work on the best plan, guided by the root as it stands.
using ImprovePlan = std::function<void(const Root&, double work)>;

/// What follows the root. Only a proof needs the cuts that its solution breaks.
enum class RootUse : std::uint8_t { heuristic, proof };

/// Finds first solutions, and raises the bound until it stalls. States each better bound. If that
/// takes long, it calls `improve` now and then, and ends once that gains more than it does.
Root solve_root(const Model& model, Incumbent& incumbent, const Context& context, RootUse use,
                const ImprovePlan& improve = {});

/// Starts again from the root's prices, under its new cuts. The steps are long again, since the
/// volume algorithm often stalls short of the best bound. Unless it `is_patient`, it soon ends to
/// look for further cuts.
Root refined(const Root& root, bool is_patient, const Model& model, Incumbent& incumbent,
             const Context& context, Random& random);

/// States a bound that holds for the solutions that are better than the incumbent.
void state_bound(const Context& context, const Incumbent& incumbent, double bound);

}  // namespace circa::ucflp
