#include "capacitated/cardinality_branching.hpp"

#include "capacitated/ascent.hpp"
#include "capacitated/site_clusters.hpp"
#include "search/parallel.hpp"

#include <ranges>

namespace circa::engines::capacitated {
namespace {

struct CardinalityTuning {
    static constexpr Index clusters_per_trial = 3;
    static constexpr Index clusters_sought =
        8;  ///< Since some have their cardinality constraint already.
    static constexpr int trial_steps = 60;
    static constexpr double trial_step_size = 0.2;
    static constexpr int trial_patience = 3;
    /// A split that closes about 70% of the gap on both sides leaves too little to try for.
    static constexpr double ample_worth = 0.5;
    /// Each node above this depth has a trial until cardinality constraints have lost, since its
    /// subtree is large.
    static constexpr int shallow_depth = 3;
    /// Nodes between trials otherwise: few while cardinality constraints win, and many once they
    /// have lost.
    static constexpr int short_pause = 8;
    static constexpr int long_pause = 300;
    static constexpr double lost = 0.15;
    static constexpr double memory = 0.7;  ///< Of the share of wins, at each trial.
};

/// Nothing if the cluster has fewer than two free sites, or has that cardinality constraint
/// already.
std::optional<std::array<Subproblem, 2>> children_of(const Subproblem& node, SiteCluster cluster) {
    std::vector<Index>& sites = cluster.sites;
    auto most = static_cast<Index>(cluster.count);
    std::erase_if(sites, [&](Index site) {
        most -= node.domain.facilities[site] == Choice::open ? 1 : 0;
        return node.domain.facilities[site] != Choice::free;
    });
    const auto repeats = [&](const Cardinality& cardinality) {
        return cardinality.is_most
                   ? cardinality.count <= most && std::ranges::includes(*cardinality.sites, sites)
                   : cardinality.count > most && std::ranges::includes(sites, *cardinality.sites);
    };
    if (sites.size() < 2 || most < 0 || most >= size_of(sites) ||
        std::ranges::any_of(node.domain.cardinalities, repeats)) {
        return std::nullopt;
    }
    const auto shared = std::make_shared<const std::vector<Index>>(std::move(sites));
    std::array children{node, node};
    children[0].domain.cardinalities.push_back({shared, most, true});
    children[1].domain.cardinalities.push_back({shared, most + 1, false});
    return children;
}

}  // namespace

CardinalityBranching::CardinalityBranching(const Model& model, const Context& context,
                                           Record& record)
    : model_(model), context_(context), record_(record) {}

bool CardinalityBranching::is_due(int depth) {
    const double wins = record_.wins;
    tries_now_ = wins < CardinalityTuning::lost
                     ? ++nodes_since_trial_ > CardinalityTuning::long_pause
                     : depth < CardinalityTuning::shallow_depth ||
                           ++nodes_since_trial_ > CardinalityTuning::short_pause;
    return tries_now_ || wins > 0.5;
}

/// Raises its bound, and returns the part of the gap that it closes.
double CardinalityBranching::try_child(Subproblem& child, double bound, double limit) {
    constexpr double no_rise = 0.01;  // So that the other child still counts.
    std::unique_ptr<Relaxation> relaxation;
    if (!relaxations_.try_pop(relaxation)) {
        relaxation = std::make_unique<Relaxation>(model_);
    }
    const double before = relaxation->work();
    if (relaxation->restrict_to(child.domain)) {
        Ascent ascent(*relaxation, child.prices, CardinalityTuning::trial_step_size,
                      CardinalityTuning::trial_patience);
        ascent.ascend(CardinalityTuning::trial_steps, limit, context_);
        child.bound = std::max(child.bound, ascent.bound());
        child.prices = ascent.prices();
    } else {
        child.bound = infinity;
    }
    work_ += relaxation->work() - before;
    relaxations_.push(std::move(relaxation));
    return std::clamp((child.bound - bound) / (limit - bound), no_rise, 1.0);
}

/// A split is worth the product of the parts that its two children close. Idle threads take the
/// children in order, and skip those that can no longer matter.
Index CardinalityBranching::best_split(std::span<const std::span<Subproblem>> splits, double bound,
                                       double limit) {
    std::vector<std::atomic<double>> closed(2 * splits.size());  // 0 until it is known.
    const auto worth = [&](std::size_t split) { return closed[2 * split] * closed[2 * split + 1]; };
    const auto best = [&] {
        return std::ranges::max(std::views::iota(0, size_of(splits)), {}, worth);
    };
    std::atomic<Index> next = 0;
    for_each_index(size_of(closed), [&](Index /*any*/) {
        const Index child = next++;
        const double sibling = closed[child ^ 1];
        if (const double to_beat = worth(best());
            to_beat <= CardinalityTuning::ample_worth && (sibling == 0 || sibling > to_beat)) {
            closed[child] = try_child(splits[child / 2][child % 2], bound, limit);
        }
    });
    return best();
}

std::optional<std::array<Subproblem, 2>> CardinalityBranching::split(const Subproblem& node,
                                                                     std::span<const double> shares,
                                                                     std::span<Subproblem> rivals,
                                                                     double limit) {
    work_ += 20.0 * model_.arc_count();
    std::vector<std::array<Subproblem, 2>> splits;
    for (SiteCluster& cluster :
         doubtful_clusters(model_, node.prices, shares, CardinalityTuning::clusters_sought)) {
        if (size_of(splits) < (tries_now_ ? CardinalityTuning::clusters_per_trial : 1)) {
            if (auto children = children_of(node, std::move(cluster))) {
                splits.push_back(std::move(*children));
            }
        }
    }
    if (splits.empty() || !tries_now_) {
        return splits.empty() ? std::nullopt : std::optional(std::move(splits.front()));
    }
    std::vector<std::span<Subproblem>> all{rivals};
    all.insert(all.end(), splits.begin(), splits.end());
    const Index best = best_split(all, node.bound, limit);
    nodes_since_trial_ = 0;
    record_.wins =
        CardinalityTuning::memory * record_.wins + (best > 0 ? 1 - CardinalityTuning::memory : 0);
    return best > 0 ? std::optional(std::move(splits[best - 1])) : std::nullopt;
}

}  // namespace circa::engines::capacitated
