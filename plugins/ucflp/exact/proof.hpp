#pragma once

#include "capacitated/task.hpp"
#include "ucflp/exact/root.hpp"

namespace circa::ucflp {

struct SearchEnd {
    double bound = 0;

    /// A tree needs every arc that a better plan could use. If the model lacked some, the search
    /// ends once they are few, and should start again on this one, which has them all.
    std::optional<Model> successor{};
};

/// Runs three workers: one refines the root, one grows a tree, and one improves the plan.
SearchEnd search_to_optimum(const Task& task, const Model& model, const Root& root,
                            Incumbent& incumbent, const Context& context);

}  // namespace circa::ucflp
