#include "uncapacitated/tree.hpp"

namespace circa::engines::uncapacitated {
namespace {

struct TreeTuning {
    struct Pace {
        /// A node's ascent goes on while this many steps close that share of its gap.
        int steps;
        double least_progress;
        double step_size;
        int patience;
    };
    /// Long steps and little patience: many quick nodes do better than a few with close bounds.
    static constexpr Pace for_sites{25, 0.1, 1, 3};
    /// Among sites that are alike the gap is narrow, and only a patient ascent shows a rise.
    static constexpr Pace for_regions{80, 0.03, 0.1, 12};
    /// On one path. Single sites follow, so that the search ends.
    static constexpr int most_regions = 100;
    /// For a region without an open site, in gaps. Its price seldom reaches that.
    static constexpr double fine = 4;
    /// A region's price moves as fast as this share of its anchor's rows together.
    static constexpr double region_scale = 0.3;
    /// A model is made anew when no more than this share of its columns is free.
    static constexpr double shrink_share = 0.6;
};

}  // namespace

SiteTree::SiteTree(TreeGoal goal, Model model, Decisions decisions, Volume::Start start,
                   std::span<const double> shares, double bound)
    : goal_(std::move(goal)),
      splits_regions_(are_sites_alike(model, start.prices, shares)),
      pseudo_costs_(goal_.site_count),
      search_({bound, std::make_shared<Model>(std::move(model)), std::move(decisions),
               std::make_shared<Volume::Start>(std::move(start))},
              NodeOrder::best_first, goal_.bound) {}

Worker SiteTree::worker() {
    return search_.worker([this](const Node& node, const Raise& raise, const Turn& /*turn*/) {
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
    const double cutoff = goal_.cutoff();
    if (cost < cutoff && size_of(columns) >= decisions.least &&
        size_of(columns) <= decisions.most &&
        goal_.try_sites(model.sites_of(columns)) >= aim_for(aim_for(cutoff))) {
        misled_ = true;
    }
}

/// A row that pays more than its price adds the difference to the bound, and so does a column's
/// reduced cost. Pairs at which the two reach `room` are of no use.
void SiteTree::shrink(Node& node, const Model& model, const Relaxation& relaxation, double room,
                      std::vector<double>& shares) {
    std::vector<double> rises(node.model->columns.size());
    for (const Index column : relaxation.free_columns()) {
        rises[column] = relaxation.rise_if_taken(column);
    }
    Reduction less = reduce(model, node.decisions, relaxation.ceilings(room), rises);
    for (std::size_t column = 0; column < less.columns.size(); ++column) {
        shares[column] = shares[less.columns[column]];
    }
    node.start = std::make_shared<Volume::Start>(
        Volume::Start{less.of_rows(node.start->prices), less.of_rows(node.start->scales)});
    node.decisions = std::move(less.decisions);
    node.regions.clear();
    node.model_bytes = less.model.bytes();
    node.model = std::make_shared<Model>(std::move(less.model));
}

std::vector<SiteTree::Node> SiteTree::split_on_region(Node node, Region region) const {
    const Column& anchor = node.model->columns[region.anchor];
    node.branch = {};
    std::vector<Node> children{node, node};
    Node& none = children[0];
    for (const Index column : region.columns) {
        none.decisions.states[column] = ColumnState::out;
    }

    Node& some = children[1];
    region.fine = TreeTuning::fine * std::max(0.0, goal_.cutoff() - node.bound);
    some.regions.push_back(std::move(region));
    ++some.region_depth;
    Volume::Start start = *node.start;
    double scale = 1;
    anchor.for_each([&](Index row, double cost) {
        scale += cost < start.prices[row] ? TreeTuning::region_scale * start.scales[row] : 0;
    });
    start.prices.push_back(0);
    start.scales.push_back(scale);
    some.start = std::make_shared<Volume::Start>(std::move(start));
    return children;
}

std::vector<SiteTree::Node> SiteTree::split(Node node, std::span<const double> shares) const {
    if (splits_regions_ && node.region_depth < TreeTuning::most_regions) {
        if (std::optional<Region> region = doubtful_region(*node.model, node.decisions, shares)) {
            return split_on_region(std::move(node), std::move(*region));
        }
    }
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
    if (node.bound >= goal_.cutoff()) {
        return {};
    }
    const Model fined = node.regions.empty() ? Model() : with_rows_for(node.regions, *node.model);
    const Model& model = node.regions.empty() ? *node.model : fined;
    const Tuning::Pace& pace = splits_regions_ ? Tuning::for_regions : Tuning::for_sites;
    Relaxation relaxation(model, node.decisions);
    Volume volume =
        relaxation.ascent({node.start->prices, node.start->scales, pace.step_size, pace.patience});
    for (double before = -infinity; volume.bound() < aim_for(goal_.cutoff());) {
        volume.ascend(pace.steps, aim_for(goal_.cutoff()), goal_.should_stop);
        if (volume.bound() - before <=
            pace.least_progress * (aim_for(goal_.cutoff()) - volume.bound())) {
            break;
        }
        before = volume.bound();
    }
    const double bound = relaxation.prove(volume.prices());
    std::vector<double> shares(model.columns.size());
    std::vector<Index> rounded;
    for (const Index column :
         bound < goal_.cutoff() ? std::span(relaxation.free_columns()) : std::span<const Index>()) {
        shares[column] = volume.share(column);
        if (shares[column] > 0.5) {
            rounded.push_back(column);
        }
    }
    if (bound < goal_.cutoff()) {
        try_columns(model, node.decisions, rounded);
    }
    const double cutoff = goal_.cutoff();
    raise(std::min(bound, cutoff));
    if (node.branch.site >= 0) {
        pseudo_costs_.record(node.branch, std::min(bound, cutoff) - node.bound);
    }
    if (bound >= cutoff) {
        return {};
    }
    Node next{std::max(bound, node.bound), node.model, node.decisions,
              std::make_shared<Volume::Start>(Volume::Start{volume.prices(), volume.scales()})};
    next.regions = node.regions;
    next.region_depth = node.region_depth;
    const Index free = relaxation.fix_by_reduced_cost(cutoff - bound, next.decisions);
    if (free == 0) {
        try_columns(model, next.decisions, {});
        raise(goal_.cutoff());
        return {};
    }
    if (free <= Tuning::shrink_share * model.column_count()) {
        shrink(next, model, relaxation, cutoff - bound, shares);
    }
    return split(std::move(next), shares);
}

}  // namespace circa::engines::uncapacitated
