#include "ucflp/exact/tree.hpp"

#include "ucflp/exact/tuning.hpp"

namespace circa::ucflp {

Tree::Tree(Model reduced, double limit, const Root& root, Incumbent& incumbent,
           const Context& context)
    : model_(std::move(reduced)),
      limit_(limit),
      branchers_([this, &incumbent, context] {
          return Brancher(model_, incumbent, context, Random(~context.seed(), streams_++));
      }),
      search_(
          context, [this](const Node& node, const auto& raise) { return expand(node, raise); },
          [&incumbent, context, limit](double bound) {
              state_bound(context, incumbent, std::min(bound, limit));
          }) {
    search_.start({Domain::whole(model_), std::make_shared<const Prices>(root.prices), root.bound});
}

std::vector<Node> Tree::expand(const Node& node, const common::BestFirst<Node>::Raise& raise) {
    Brancher& brancher = branchers_.local();
    const double before = brancher.work();
    Brancher::Outcome outcome =
        brancher.expand(node, node.depth < node_tuning.shallow_depth ? node_tuning.shallow_steps
                                                                     : node_tuning.deep_steps);
    raise(outcome.bound);
    work_ += brancher.work() - before;
    return std::move(outcome.children);
}

void Tree::run(double work) {
    search_.run([this, end = work_ + work] { return work_ >= end; });
}

}  // namespace circa::ucflp
