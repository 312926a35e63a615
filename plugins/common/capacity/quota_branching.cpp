#include "common/capacity/quota_branching.hpp"

#include "common/capacity/ascent.hpp"
#include "common/capacity/regions.hpp"
#include "common/parallel.hpp"

namespace circa::common::capacity {
namespace {

struct QuotaTuning {
    static constexpr Index regions_per_trial = 3;
    static constexpr Index regions_sought = 8;  ///< Since some have their quota already.
    static constexpr int trial_steps = 60;
    static constexpr double trial_step_factor = 0.2;
    static constexpr int trial_patience = 3;
    /// A split that closes about 70% of the gap on both sides leaves too little to try for.
    static constexpr double ample_worth = 0.5;
    /// Each node above this depth has a trial until quotas have lost, since its subtree is large.
    static constexpr int shallow_depth = 3;
    /// Nodes between trials otherwise: few while quotas win, and many once they have lost.
    static constexpr int short_pause = 8;
    static constexpr int long_pause = 300;
    static constexpr double lost = 0.15;
    static constexpr double memory = 0.7;  ///< Of the share of wins, at each trial.
};

/// Nothing if the region has fewer than two free sites, or has that quota already.
std::optional<std::array<Subproblem, 2>> children_of(const Subproblem& node, Region region) {
    std::vector<Index>& sites = region.sites;
    auto most = static_cast<Index>(region.count);
    std::erase_if(sites, [&](Index site) {
        most -= node.domain.facilities[site] == Choice::open ? 1 : 0;
        return node.domain.facilities[site] != Choice::free;
    });
    const auto repeats = [&](const Quota& quota) {
        return quota.is_most ? quota.count <= most && std::ranges::includes(*quota.sites, sites)
                             : quota.count > most && std::ranges::includes(sites, *quota.sites);
    };
    if (sites.size() < 2 || most < 0 || most >= size_of(sites) ||
        std::ranges::any_of(node.domain.quotas, repeats)) {
        return std::nullopt;
    }
    const auto shared = std::make_shared<const std::vector<Index>>(std::move(sites));
    std::array children{node, node};
    children[0].domain.quotas.push_back({shared, most, true});
    children[1].domain.quotas.push_back({shared, most + 1, false});
    return children;
}

}  // namespace

QuotaBranching::QuotaBranching(const Model& model, const Context& context, Record& record)
    : model_(model),
      context_(context),
      relaxations_{Relaxation(model), Relaxation(model)},
      record_(record) {}

bool QuotaBranching::is_due(int depth) {
    const double wins = record_.wins;
    tries_now_ = wins < QuotaTuning::lost ? ++nodes_since_trial_ > QuotaTuning::long_pause
                                          : depth < QuotaTuning::shallow_depth ||
                                                ++nodes_since_trial_ > QuotaTuning::short_pause;
    return tries_now_ || wins > 0.5;
}

/// Raises their bounds, and returns the product of the shares of the gap that they close. It ends
/// once that cannot exceed `to_beat`.
double QuotaBranching::try_children(std::span<Subproblem> children, double bound, double limit,
                                    double to_beat) {
    constexpr double no_rise = 0.01;  // So that the other child still counts.
    std::array<std::atomic<double>, 2> closed{1.0, 1.0};
    for_each_index(2, [&](Index side) {
        if (closed[1 - side] <= to_beat) {
            return;
        }
        Subproblem& child = children[side];
        if (relaxations_[side].restrict_to(child.domain)) {
            Ascent ascent(relaxations_[side], child.prices, QuotaTuning::trial_step_factor,
                          QuotaTuning::trial_patience);
            ascent.ascend(QuotaTuning::trial_steps, limit, context_);
            child.bound = std::max(child.bound, ascent.bound());
            child.prices = ascent.prices();
        } else {
            child.bound = infinity;
        }
        closed[side] = std::clamp((child.bound - bound) / (limit - bound), no_rise, 1.0);
    });
    return closed[0] * closed[1];
}

std::optional<std::array<Subproblem, 2>> QuotaBranching::split(const Subproblem& node,
                                                               std::span<const double> shares,
                                                               std::span<Subproblem> rivals,
                                                               double limit) {
    work_ += 20.0 * model_.arc_count();
    std::vector<std::array<Subproblem, 2>> splits;
    for (Region& region :
         doubtful_regions(model_, node.prices, shares, QuotaTuning::regions_sought)) {
        if (size_of(splits) < (tries_now_ ? QuotaTuning::regions_per_trial : 1)) {
            if (auto children = children_of(node, std::move(region))) {
                splits.push_back(std::move(*children));
            }
        }
    }
    if (splits.empty() || !tries_now_) {
        return splits.empty() ? std::nullopt : std::optional(std::move(splits.front()));
    }
    std::optional<std::array<Subproblem, 2>> best;
    double best_worth = try_children(rivals, node.bound, limit, 0);
    for (std::array<Subproblem, 2>& children : splits) {
        if (best_worth > QuotaTuning::ample_worth) {
            break;
        }
        if (const double worth = try_children(children, node.bound, limit, best_worth);
            worth > best_worth) {
            best_worth = worth;
            best = std::move(children);
        }
    }
    nodes_since_trial_ = 0;
    record_.wins = QuotaTuning::memory * record_.wins + (best ? 1 - QuotaTuning::memory : 0);
    return best;
}

}  // namespace circa::common::capacity
