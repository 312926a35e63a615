#include "uncapacitated/tree.hpp"

namespace circa::engines::uncapacitated {
namespace {

struct TreeTuning {
    /// A node's ascent goes on while this many steps close that share of its gap.
    static constexpr int steps = 25;
    static constexpr double least_progress = 0.1;
    /// Long steps and little patience: many quick nodes do better than a few with close bounds.
    static constexpr double step_size = 1;
    static constexpr int patience = 3;
    /// A model is made anew when no more than this share of its columns is free.
    static constexpr double shrink_share = 0.6;
};

}  // namespace

SiteTree::SiteTree(Task& task, Model model, Decisions decisions, Volume::Start start, double bound)
    : task_(task),

      pseudo_costs_(task.site_count()),
      search_({bound, std::make_shared<Model>(std::move(model)), std::move(decisions),
               std::make_shared<Volume::Start>(std::move(start))},
              NodeOrder::best_first, [&task](double least) { task.state_bound(least); }) {}

Worker SiteTree::worker() {
    return search_.worker([this](const Node& node, const Raise& raise, const Turn& /*turn*/) {
        task_.best.submit_if_due();
        return expand(node, raise);
    });
}

/// Tries the solution that opens these free columns and the taken ones.
void SiteTree::try_columns(const Model& model, const Decisions& decisions,
                           std::vector<Index> columns) {
    Decisions all = decisions;
    std::ranges::for_each(columns, [&](Index column) { all.states[column] = ColumnState::in; });
    columns.clear();
    double cost = model.offset;
    for (Index column = 0; column < model.column_count(); ++column) {
        if (all.states[column] == ColumnState::in) {
            columns.push_back(column);
            cost += model.columns[column].opening;
        }
    }
    std::ranges::for_each(caps_after(model, all), [&](double paid) { cost += paid; });
    const double cutoff = task_.cutoff();
    if (cost < cutoff && size_of(columns) >= decisions.least &&
        size_of(columns) <= decisions.most &&
        task_.try_sites(model.sites_of(columns)) >= aim_for(aim_for(cutoff))) {
        misled_ = true;
    }
}

/// A row that pays more than its price adds the difference to the bound, and so does a column's
/// reduced cost. Pairs at which the two reach `room` are of no use.
void SiteTree::shrink(Node& node, const Relaxation& relaxation, double room,
                      std::vector<double>& shares) {
    std::vector<double> ceilings = relaxation.prices();
    std::ranges::for_each(ceilings, [&](double& price) { price += room; });
    std::vector<double> rises(node.model->columns.size());
    for (const Index column : relaxation.free_columns()) {
        rises[column] = relaxation.rise_if_taken(column);
    }
    Reduction less = reduce(*node.model, node.decisions, ceilings, rises);
    for (std::size_t column = 0; column < less.columns.size(); ++column) {
        shares[column] = shares[less.columns[column]];
    }
    node.start = std::make_shared<Volume::Start>(
        Volume::Start{less.of_rows(node.start->prices), less.of_rows(node.start->scales)});
    node.decisions = std::move(less.decisions);
    node.model_bytes =
        less.model.block_count() * sizeof(Block) + less.model.columns.size() * sizeof(Column);
    node.model = std::make_shared<Model>(std::move(less.model));
}

std::vector<SiteTree::Node> SiteTree::split(Node node, std::span<const double> shares) const {
    Index chosen = -1;
    double best = -infinity;
    for (Index column = 0; column < node.model->column_count(); ++column) {
        if (node.decisions.states[column] == ColumnState::free &&
            (chosen < 0 || shares[column] > 0)) {
            const double worth =
                pseudo_costs_.worth(node.model->columns[column].site, shares[column]);
            chosen = chosen < 0 || worth > best ? column : chosen;
            best = std::max(best, worth);
        }
    }
    std::vector<Node> children{node, std::move(node)};
    for (const bool taken : {false, true}) {
        Node& child = children[taken ? 1 : 0];
        child.decisions.states[chosen] = taken ? ColumnState::in : ColumnState::out;
        child.branch = {child.model->columns[chosen].site, taken, shares[chosen]};
    }
    return children;
}

std::vector<SiteTree::Node> SiteTree::expand(const Node& node, const Raise& raise) {
    using Tuning = TreeTuning;
    if (node.bound >= task_.cutoff()) {
        return {};
    }
    const Model& model = *node.model;

    Relaxation relaxation(model, node.decisions);
    Volume volume = relaxation.ascent(
        {node.start->prices, node.start->scales, Tuning::step_size, Tuning::patience});
    for (double before = -infinity; volume.bound() < aim_for(task_.cutoff());) {
        volume.ascend(Tuning::steps, aim_for(task_.cutoff()), task_.should_stop);
        if (volume.bound() - before <=
            Tuning::least_progress * (aim_for(task_.cutoff()) - volume.bound())) {
            break;
        }
        before = volume.bound();
    }
    const double bound = relaxation.prove(volume.prices());
    std::vector<double> shares(model.columns.size());
    std::vector<Index> rounded;
    for (const Index column :
         bound < task_.cutoff() ? std::span(relaxation.free_columns()) : std::span<const Index>()) {
        shares[column] = volume.share(column);
        if (shares[column] > 0.5) {
            rounded.push_back(column);
        }
    }
    if (bound < task_.cutoff()) {
        try_columns(model, node.decisions, rounded);
    }
    const double cutoff = task_.cutoff();
    raise(std::min(bound, cutoff));
    if (node.branch.site >= 0) {
        pseudo_costs_.record(node.branch, std::min(bound, cutoff) - node.bound);
    }
    if (bound >= cutoff) {
        return {};
    }
    Node next{std::max(bound, node.bound), node.model, node.decisions,
              std::make_shared<Volume::Start>(Volume::Start{volume.prices(), volume.scales()})};
    const Index free = relaxation.fix_by_reduced_cost(cutoff - bound, next.decisions);
    if (free == 0) {
        try_columns(model, next.decisions, {});
        raise(task_.cutoff());
        return {};
    }
    if (free <= Tuning::shrink_share * model.column_count()) {
        shrink(next, relaxation, cutoff - bound, shares);
    }
    return split(std::move(next), shares);
}

}  // namespace circa::engines::uncapacitated
