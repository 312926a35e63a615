#include "clustering/separator_recursion.hpp"

namespace circa::engines {
namespace {

constexpr std::size_t most_table_entries = 2'000'000;

/// The smallest balanced rectangle only widens the bounding box's shorter side, so the box has the
/// same separators.
std::vector<Separator> middle_third_lines(const Coordinates& points, const PointMask& set) {
    std::array<std::vector<std::pair<double, Index>>, 2> along;
    for (const Index axis : {0, 1}) {
        set.for_each([&](Index point) { along[axis].emplace_back(points[point][axis], point); });
        std::ranges::sort(along[axis]);
    }
    const auto length = [](const auto& places) {
        return places.back().first - places.front().first;
    };
    const auto& places = along[length(along[1]) > length(along[0]) ? 1 : 0];
    const double from = places.front().first + length(places) / 3;
    const double to = places.back().first - length(places) / 3;
    std::vector<Separator> found;
    PointMask lower;
    for (std::size_t i = 0; i + 1 < places.size(); ++i) {
        lower.add(places[i].second);
        if (places[i].first < places[i + 1].first && places[i].first <= to &&
            places[i + 1].first >= from) {
            found.push_back({lower});
        }
    }
    return found;
}

}  // namespace

/// The loops of one call: over separators, the clusters that they cut, and the rest's split.
class SeparatorRecursion::Step {
public:
    Step(SeparatorRecursion& recursion, const PointMask& set, Index clusters, double budget,
         double factor)
        : recursion_(recursion),
          prices_(recursion.prices_),
          set_(set),
          clusters_(clusters),
          budget_(budget),
          factor_(factor) {}

    std::optional<Cover> run() {
        const std::vector<Separator> separators = recursion_.separators_(set_);
        if (separators.empty()) {
            return budget_ > 0 ? std::optional(Cover{0, {set_}}) : std::nullopt;
        }
        std::vector<Candidate> all = recursion_.candidates_(set_, room() - prices_.cluster);
        std::ranges::stable_sort(
            all, {}, [&](const Candidate& candidate) { return reduced_cost(candidate); });
        for (const Separator& parts : separators) {
            parts_ = parts;
            cut_.clear();
            std::ranges::copy_if(all, std::back_inserter(cut_), [&](const Candidate& candidate) {
                return std::ranges::any_of(parts, [&](const PointMask& part) {
                    return !(candidate.members & part).empty() &&
                           !(candidate.members - part).empty();
                });
            });
            choose_cut(0, set_, 0);
        }
        return std::move(best_);
    }

private:
    /// A cover costs at least the prices' bound plus the reduced costs of its clusters.
    double room() const { return budget_ - prices_.bound(set_, clusters_) + rounding_; }
    double reduced_cost(const Candidate& candidate) const {
        return candidate.cost - prices_.bound(candidate.members, 1);
    }

    void choose_cut(std::size_t first, const PointMask& rest, double cost) {
        if (recursion_.context_.should_stop()) {
            throw GiveUp{};
        }
        const Index left = clusters_ - size_of(chosen_);
        share_out(0, rest, left, cost, chosen_);
        if (left == 0 || size_of(chosen_) == recursion_.most_cut_) {
            return;
        }
        const double reached = cost + prices_.bound(rest, left) - rounding_;
        for (std::size_t i = first; i < cut_.size() && reached + reduced_cost(cut_[i]) < budget_;
             ++i) {
            const PointMask smaller = rest - cut_[i].members;
            if (smaller != rest &&
                cost + cut_[i].cost + std::max(0.0, prices_.bound(smaller, left - 1)) < budget_) {
                chosen_.push_back(cut_[i].members);
                choose_cut(i + 1, smaller, cost + cut_[i].cost);
                chosen_.pop_back();
            }
        }
    }

    /// What the parts from `first` on need at least. Each that has points takes a cluster.
    double reserve_for(std::size_t first, const PointMask& rest, Index clusters) const {
        if (first == parts_.size()) {
            return recursion_.lower_bound(rest, clusters);
        }
        const auto filled = std::ranges::count_if(
            parts_.subspan(first), [&](const PointMask& part) { return !(rest & part).empty(); });
        return filled > clusters ? infinity : std::max(0.0, prices_.bound(rest, clusters));
    }

    /// The knapsack over the parts from `first` on: each in turn takes some of the clusters.
    void share_out(std::size_t first, const PointMask& rest, Index clusters, double cost,
                   const std::vector<PointMask>& so_far) {
        const bool is_last = first == parts_.size();
        const PointMask own = is_last ? rest : rest & parts_[first];
        const Index most = is_last ? clusters : std::min(clusters, size_of(own.points()));
        for (Index count = is_last ? clusters : 0; count <= most; ++count) {
            const double reserved =
                is_last ? 0 : reserve_for(first + 1, rest - own, clusters - count);
            if (std::optional<Cover> cover =
                    recursion_.optimum(own, count, budget_ - cost - reserved)) {
                cover->cost += cost;
                cover->clusters.insert(cover->clusters.begin(), so_far.begin(), so_far.end());
                if (is_last) {
                    budget_ = cover->cost / factor_;
                    best_ = std::move(cover);
                } else {
                    share_out(first + 1, rest - own, clusters - count, cover->cost,
                              cover->clusters);
                }
            }
        }
    }

    SeparatorRecursion& recursion_;
    const CoverPrices& prices_;
    PointMask set_;
    Index clusters_;
    double budget_;
    double factor_;
    /// Covers the error in a reduced cost. At a high power the prices can be far above the budget.
    double rounding_ = 1e-12 * (set_.sum(prices_.points) + clusters_ * prices_.cluster);
    std::span<const PointMask> parts_;
    std::vector<Candidate> cut_;
    std::vector<PointMask> chosen_;
    std::optional<Cover> best_;
};

SeparatorRecursion::SeparatorRecursion(Separators separators, Candidates candidates,
                                       CoverPrices prices, Index most_cut, const Context& context)
    : separators_(std::move(separators)),
      candidates_(std::move(candidates)),
      prices_(std::move(prices)),
      most_cut_(most_cut),
      context_(context) {}

/// The recursion is fast only when its budget is near the bound, so the budget rises in steps.
std::optional<SeparatorRecursion::Cover> SeparatorRecursion::improve(
    const ClusteringInstance& instance, double bound, double factor, double enough) {
    constexpr double rounding = 1 - 1e-12;
    const PointMask all = PointMask::first(instance.size());
    // The prizes and the price of the clusters can nearly cancel.
    bound = std::max(0.0, bound - 1e-12 * all.sum(prices_.points));
    context_.state_bound(bound * rounding);
    for (double step = std::max(0.01 * bound, 1e-6 * enough); bound < enough; step *= 1.5) {
        const double budget = std::min(bound + step, enough);
        if (std::optional<Cover> cover = Step(*this, all, instance.k, budget, factor).run()) {
            context_.state_bound(cover->cost / factor * rounding);
            return cover;
        }
        bound = budget;
        context_.state_bound(bound * rounding);
    }
    return std::nullopt;
}

double SeparatorRecursion::lower_bound(const PointMask& set, Index clusters) const {
    if (set.empty() || clusters == 0) {
        return set.empty() ? 0 : infinity;
    }
    const auto known = table_.find({set, clusters});
    return std::max(prices_.bound(set, clusters),
                    known != table_.end() ? known->second.lower_bound : 0);
}

std::optional<SeparatorRecursion::Cover> SeparatorRecursion::optimum(const PointMask& set,
                                                                     Index clusters,
                                                                     double budget) {
    if (!(lower_bound(set, clusters) < budget)) {
        return std::nullopt;
    }
    if (set.empty()) {
        return Cover{};
    }
    if (table_.size() >= most_table_entries) {
        throw GiveUp{true};
    }
    Entry& entry = table_[{set, clusters}];
    if (!entry.optimum) {
        entry.optimum = Step(*this, set, clusters, budget, 1).run();
        entry.lower_bound = entry.optimum ? entry.optimum->cost : budget;
    }
    return entry.optimum;
}

Separators plane_separators(const Coordinates& points) {
    return [points](const PointMask& set) { return middle_third_lines(points, set); };
}

}  // namespace circa::engines
