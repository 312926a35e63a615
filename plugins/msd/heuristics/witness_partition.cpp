#include "msd/heuristics/witness_partition.hpp"

#include "msd/heuristics/tuning.hpp"
#include "search/checks.hpp"

#include <utility>

namespace circa::msd {
namespace {

constexpr Index taken_out = -2;

}  // namespace

WitnessPartition::WitnessPartition(const ClusteringInstance& instance, const Witnesses& witnesses,
                                   std::span<const Index> labels)
    : instance_(&instance),
      witnesses_(&witnesses),
      labels_(labels.begin(), labels.end()),
      reaches_(witnesses.size(), infinity) {
    labels_.resize(witnesses.size(), outlier);
    for (Index witness = 0; witness < witnesses.size(); ++witness) {
        const Index label = labels_[witness];
        if (label == outlier) {
            take_out(witness);
        } else {
            clusters_.resize(std::max(size_of(clusters_), label + 1));
            clusters_[label] = {.size = clusters_[label].size + 1, .stale = true};
        }
    }
    rebuild(instance.k);
}

double WitnessPartition::cost() const {
    double total = complete_ ? 0 : infinity;
    for (const Cluster& cluster : clusters_) {
        total += cluster.size > 0 ? instance_->opening_cost + cluster.weight : 0;
    }
    return total;
}

Index WitnessPartition::cluster_count() const {
    return static_cast<Index>(
        std::ranges::count_if(clusters_, [](const Cluster& cluster) { return cluster.size > 0; }));
}

bool WitnessPartition::is_consistent() const {
    std::vector<Cluster> recounted(clusters_.size());
    for (Index witness = 0; witness < size_of(labels_); ++witness) {
        if (const Index label = labels_[witness]; label >= 0) {
            ++recounted[label].size;
            recounted[label].weight =
                std::max(recounted[label].weight, farthest_mate(witness).first);
        }
    }
    return std::ranges::equal(clusters_, recounted, [](const Cluster& kept, const Cluster& exact) {
        return kept.size == exact.size && engines::agrees(kept.weight, exact.weight, exact.weight);
    });
}

void WitnessPartition::take_out(Index witness) {
    const Index label = labels_[witness];
    if (label >= 0) {
        --clusters_[label].size;
        clusters_[label].stale = true;
    }
    if (label != taken_out) {
        labels_[witness] = taken_out;
        loose_.push_back(witness);
    }
}

void WitnessPartition::take_out_around(Index center, Index count) {
    const double* weights = witnesses_->weights(center);
    std::vector<double> nearest(weights, weights + labels_.size());
    const auto last = nearest.begin() + std::min(count, size_of(nearest)) - 1;
    std::ranges::nth_element(nearest, last);
    take_out(center);
    for (Index witness = 0; witness < size_of(labels_) && count > 0; ++witness) {
        if (weights[witness] <= *last) {
            take_out(witness);
            count -= weights[witness] == *last ? 1 : 0;
        }
    }
}

Index WitnessPartition::random_cluster(Random& random, bool by_weight) const {
    Index chosen = 0;
    double total = 0;
    for (Index label = 0; label < size_of(clusters_); ++label) {
        const double share =
            clusters_[label].size == 0 ? 0 : 1e-300 + (by_weight ? clusters_[label].weight : 1);
        total += share;
        chosen = random.uniform() * total < share ? label : chosen;
    }
    return chosen;
}

std::pair<double, Index> WitnessPartition::farthest_mate(Index witness) const {
    const double* weights = witnesses_->weights(witness);
    const Index label = labels_[witness];
    std::pair farthest{0.0, witness};
    for (Index other = 0; other < size_of(labels_); ++other) {
        if (weights[other] > farthest.first && labels_[other] == label) {
            farthest = {weights[other], other};
        }
    }
    return farthest;
}

/// The reaches are upper bounds, so only those above the heaviest pair found need a recount.
void WitnessPartition::remeasure(Index label) {
    Cluster& cluster = clusters_[label];
    if (!cluster.stale) {
        return;
    }
    cluster = {cluster.size, -1, 0, false};
    while (cluster.size > 0) {
        Index top = -1;
        for (Index witness = 0; witness < size_of(labels_); ++witness) {
            if (labels_[witness] == label &&
                reaches_[witness] > (top < 0 ? cluster.weight : reaches_[top])) {
                top = witness;
            }
        }
        if (top < 0) {
            break;
        }
        reaches_[top] = farthest_mate(top).first;
        if (reaches_[top] > cluster.weight) {
            cluster.weight = reaches_[top];
            cluster.end = top;
        }
    }
    cluster.weight = std::max(0.0, cluster.weight);
}

void WitnessPartition::insert(Index witness, Index label, double reach) {
    const double* weights = witnesses_->weights(witness);
    for (Index other = 0; other < size_of(labels_); ++other) {
        reaches_[other] = std::max(reaches_[other], labels_[other] == label ? weights[other] : 0);
    }
    labels_[witness] = label;
    reaches_[witness] = reach;
    Cluster& cluster = clusters_[label];
    if (++cluster.size == 1 || reach > cluster.weight) {
        cluster.weight = reach;
        cluster.end = witness;
    }
}

Index WitnessPartition::empty_cluster() {
    const auto found = std::ranges::find(clusters_, 0, &Cluster::size);
    if (found != clusters_.end()) {
        return static_cast<Index>(found - clusters_.begin());
    }
    clusters_.emplace_back();
    return size_of(clusters_) - 1;
}

/// A row for each loose witness, with its heaviest pair into each cluster.
std::vector<double> WitnessPartition::loose_reaches(std::size_t width) const {
    std::vector<double> reach(loose_.size() * width);
    for (std::size_t i = 0; i < loose_.size(); ++i) {
        const double* weights = witnesses_->weights(loose_[i]);
        for (Index other = 0; other < size_of(labels_); ++other) {
            if (const Index label = labels_[other]; label >= 0) {
                reach[i * width + label] = std::max(reach[i * width + label], weights[other]);
            }
        }
    }
    return reach;
}

/// Places the loose witnesses, the dearest first: as an outlier, in one of up to `new_clusters` new
/// clusters, or where it costs least.
void WitnessPartition::rebuild(Index new_clusters) {
    for (Index label = 0; label < size_of(clusters_); ++label) {
        remeasure(label);
    }
    new_clusters = std::min(new_clusters, instance_->k - cluster_count());
    const std::size_t width = clusters_.size() + std::min(new_clusters, size_of(loose_));
    std::vector<double> reach = loose_reaches(width);
    const auto cheapest = [&](std::size_t i) {
        std::pair best{infinity, Index{0}};
        for (Index label = 0; label < size_of(clusters_); ++label) {
            const double rise = reach[i * width + label] - clusters_[label].weight;
            best = clusters_[label].size > 0 && rise < best.first ? std::pair(rise, label) : best;
        }
        return best;
    };
    std::vector<std::pair<double, Index>> offers(loose_.size());
    for (std::size_t i = 0; i < loose_.size(); ++i) {
        offers[i] = cheapest(i);
    }
    auto outliers = instance_->outliers - std::ranges::count(labels_, outlier);
    complete_ = true;
    for (std::size_t placed = 0; placed < loose_.size(); ++placed) {
        const std::size_t next = std::ranges::max_element(offers) - offers.begin();
        auto [rise, label] = std::exchange(offers[next], {-infinity, 0});
        const bool opens = new_clusters > 0 && rise > instance_->opening_cost;
        if ((rise > 0 && outliers > 0) || (rise == infinity && !opens)) {
            complete_ = complete_ && outliers > 0;
            --outliers;
            labels_[loose_[next]] = outlier;
            continue;
        }
        new_clusters -= opens ? 1 : 0;
        label = opens ? empty_cluster() : label;
        insert(loose_[next], label, reach[next * width + label]);
        const double* weights = witnesses_->weights(loose_[next]);
        for (std::size_t i = 0; i < loose_.size(); ++i) {
            if (offers[i].first > -infinity) {
                double& own = reach[i * width + label];
                own = std::max(own, weights[loose_[i]]);
                offers[i] = offers[i].second == label
                                ? cheapest(i)
                                : std::min(offers[i], {own - clusters_[label].weight, label});
            }
        }
    }
    loose_.clear();
}

void WitnessPartition::ruin_and_rebuild(Random& random) {
    if (cluster_count() == 0) {
        return;
    }
    const Index end =
        clusters_[random_cluster(random, random.chance(ruin_tuning.by_cost_chance))].end;
    const Index other_end = farthest_mate(end).second;
    const Index dissolved =
        random.chance(ruin_tuning.dissolve_chance) ? random_cluster(random, false) : taken_out;
    const bool singletons_too = random.chance(ruin_tuning.singletons_chance);
    const bool small =
        dissolved != taken_out && clusters_[dissolved].size <= ruin_tuning.most_dissolved;
    std::vector<Index> chosen;
    for (Index witness = 0; witness < size_of(labels_); ++witness) {
        const Index label = labels_[witness];
        const bool alone = label == outlier || clusters_[label].size == 1;
        if ((label == dissolved && small) || (alone && singletons_too && random.chance(0.5))) {
            chosen.push_back(witness);
        }
    }
    random.shuffle(chosen);
    chosen.resize(std::min<std::size_t>(chosen.size(), ruin_tuning.most_dissolved));
    std::ranges::for_each(chosen, [&](Index witness) { take_out(witness); });
    const auto some = [&] {
        return 1 + random.below(1 + random.below(ruin_tuning.most_around_end));
    };
    const double side = random.uniform();
    if (side < ruin_tuning.first_end_below) {
        take_out_around(end, some());
    }
    if (side > ruin_tuning.second_end_above) {
        take_out_around(other_end, some());
    }
    // With an opening cost, the dearest-first rule alone would never close a cluster.
    rebuild(instance_->opening_cost > 0 && random.chance(ruin_tuning.no_opening_chance)
                ? 0
                : instance_->k);
}

}  // namespace circa::msd
