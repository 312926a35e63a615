#include "ucflp/exact/tree.hpp"

#include "ucflp/exact/tuning.hpp"

namespace circa::ucflp {

Tree::Tree(Model reduced, double limit, Subproblem root, Incumbent& incumbent,
           Experience& experience, const Context& context)
    : model_(std::move(reduced)),
      limit_(limit),
      incumbent_(incumbent),
      context_(context),
      experience_(experience),
      branchers_([this, &incumbent, context] {
          Brancher brancher(model_, incumbent, context, Random(~context.seed(), streams_++),
                            experience_);
          brancher.use_quotas();
          return brancher;
      }),
      search_(
          context, [this](const Node& node, const auto& raise) { return expand(node, raise); },
          [this](double bound) { state_bound(context_, incumbent_, std::min(bound, limit_)); }) {
    search_.start({std::move(root.domain), std::make_shared<const Prices>(std::move(root.prices)),
                   root.bound});
}

std::vector<Node> Tree::expand(const Node& node, const common::BestFirst<Node>::Raise& raise) {
    Brancher& brancher = branchers_.local();
    const double before = brancher.work();
    Brancher::Outcome outcome =
        brancher.expand(node, node.depth < node_tuning.shallow_depth || node.has_new_quota
                                  ? node_tuning.shallow_steps
                                  : node_tuning.deep_steps);
    raise(outcome.bound);
    work_ += brancher.work() - before;
    return std::move(outcome.children);
}

void Tree::run(double work) {
    search_.run([this, end = work_ + work] { return work_ >= end; });
}

}  // namespace circa::ucflp
