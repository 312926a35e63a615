#pragma once

#include "common/best_first.hpp"
#include "ucflp/exact/brancher.hpp"
#include "ucflp/exact/root.hpp"

#include <tbb/enumerable_thread_specific.h>

namespace circa::ucflp {

/// The branch and bound over a whole model, best first and in parallel. It can be paused.
class Tree {
public:
    /// `reduced` has every solution that costs less than `limit`.
    Tree(Model reduced, double limit, Subproblem root, Incumbent& incumbent, Experience& experience,
         const Context& context);

    /// Spends about that much work, and states each better bound.
    void run(double work);

    bool exhausted() const { return search_.exhausted(); }
    double bound() const { return std::min(limit_, search_.bound()); }
    double work() const { return work_; }
    Index arc_count() const { return model_.arc_count(); }

private:
    std::vector<Node> expand(const Node& node, const common::BestFirst<Node>::Raise& raise);

    Model model_;
    double limit_;
    Incumbent& incumbent_;
    Context context_;
    Experience& experience_;
    std::atomic<std::uint64_t> streams_ = 0;
    tbb::enumerable_thread_specific<Brancher> branchers_;
    common::BestFirst<Node> search_;
    std::atomic<double> work_ = 0;
};

}  // namespace circa::ucflp
