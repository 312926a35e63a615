#pragma once

#include "capacitated/cardinality_branching.hpp"
#include "capacitated/task.hpp"
#include "ucflp/engine.hpp"

namespace circa::ucflp {

/// What a set of prices leaves of a model, for the solutions below a limit.
class Reduction {
public:
    Reduction(const Model& model, const Subproblem& root, double limit);

    /// Whether they rule out all.
    bool is_empty() const { return is_empty_; }

    Index arc_count() const;
    double work() const { return relaxation_.work(); }

    /// The arcs that are left. The model must be complete.
    Model reduced() const;

    /// For a model of the task that is not complete: those arcs, those of `plan`, and the task's
    /// other pairs that are not ruled out. Nothing under rows over pairs, if that makes more than
    /// `most_arcs`, or the host asks for a stop.
    std::optional<Model> completed(const Task& task, const Assignment& plan, Index most_arcs,
                                   const Context& context) const;

private:
    std::vector<Arc> arcs_left(Client client) const;
    void add_pairs_beyond(const Task& task, Client client, std::vector<Arc>& arcs) const;

    const Model& model_;
    Prices prices_;
    Relaxation relaxation_;
    bool is_empty_;
};

}  // namespace circa::ucflp
