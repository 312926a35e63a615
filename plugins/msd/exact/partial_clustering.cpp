#include "msd/exact/partial_clustering.hpp"

#include "search/checks.hpp"
#include "search/vectorize.hpp"

#include <cassert>

namespace circa::msd {
namespace {

CIRCA_VECTORIZED void larger_of(const double* a, const double* b, Index count, double* out) {
    for (Index i = 0; i < count; ++i) {
        out[i] = a[i] > b[i] ? a[i] : b[i];
    }
}

CIRCA_VECTORIZED void lower_rises(const double* reach, double weight, Index count, double* rises) {
    for (Index i = 0; i < count; ++i) {
        const double rise = reach[i] - weight;
        rises[i] = rise < rises[i] ? rise : rises[i];
    }
}

}  // namespace

double PartialClustering::rise(Placement placement) const {
    if (placement.label == outlier || placement.label == cluster_count()) {
        return placement.label == outlier ? 0 : instance_.opening_cost;
    }
    const Level& top = levels_[tops_[placement.label]];
    return std::max(0.0, top.reach[placement.witness] - top.weight);
}

bool PartialClustering::projects_beyond(double limit) {
    const Index cuts = instance_.k - std::max(1, cluster_count()) + instance_.outliers;
    for (std::size_t line = 0; line < projections_.line_count() && projections_.prunes(); ++line) {
        spans_.clear();
        for (const Index top : tops_) {
            spans_.push_back(levels_[top].spans[line]);
        }
        if (projections_.sum_of_diameters(line, spans_, cuts) +
                cluster_count() * instance_.opening_cost >=
            limit) {
            return true;
        }
    }
    return false;
}

Index PartialClustering::roomiest(Index witness) const {
    const auto excess = [&](Index top) {
        return levels_[top].reach[witness] - levels_[top].weight;
    };
    return static_cast<Index>(std::ranges::min_element(tops_, {}, excess) - tops_.begin());
}

void PartialClustering::push(Placement placement) {
    const double total = cost() + rise(placement);
    const std::size_t depth = placements_.size();
    placements_.push_back(placement);
    levels_.resize(std::max(levels_.size(), depth + 1));
    labels_[placement.witness] = placement.label;
    Level& level = levels_[depth];
    level.total = total;
    if (placement.label == outlier) {
        ++outliers_;
        return;
    }
    tops_.resize(std::max(cluster_count(), placement.label + 1), -1);
    level.below = tops_[placement.label];
    level.weight = level.below < 0 ? 0
                                   : std::max(levels_[level.below].weight,
                                              levels_[level.below].reach[placement.witness]);
    level.spans =
        projections_.widened(level.below < 0 ? Projections::Spans{} : levels_[level.below].spans,
                             witnesses_.point(placement.witness));
    tops_[placement.label] = static_cast<Index>(depth);
    fill(depth, 0);
    assert(engines::agrees(total, recounted_cost(), total));
}

double PartialClustering::recounted_cost() const {
    double total = 0;
    for (const Index top : tops_) {
        total += instance_.opening_cost + levels_[top].weight;
    }
    return total;
}

void PartialClustering::fill(std::size_t depth, Index first) {
    Level& level = levels_[depth];
    level.reach.resize(witness_count());
    const double* own = witnesses_.weights(placements_[depth].witness);
    const double* before = level.below < 0 ? own : levels_[level.below].reach.data();
    larger_of(own + first, before + first, witness_count() - first, level.reach.data() + first);
}

void PartialClustering::pop() {
    const Placement placement = placements_.back();
    placements_.pop_back();
    labels_[placement.witness] = unplaced;
    if (placement.label == outlier) {
        --outliers_;
    } else if (const Index below = levels_[placements_.size()].below; below >= 0) {
        tops_[placement.label] = below;
    } else {
        tops_.pop_back();
    }
}

bool PartialClustering::catch_up() {
    const Index known = witness_count();
    labels_.resize(witnesses_.size(), unplaced);
    for (std::size_t depth = 0; depth < placements_.size() && known < witness_count(); ++depth) {
        if (placements_[depth].label != outlier) {
            fill(depth, known);
        }
    }
    return known < witness_count();
}

void PartialClustering::least_rises(std::vector<double>& rises) const {
    rises.assign(witness_count(), infinity);
    for (const Index top : tops_) {
        lower_rises(levels_[top].reach.data(), levels_[top].weight, witness_count(), rises.data());
    }
    for (std::size_t depth = 0; depth < placements_.size() && outliers_ > 0; ++depth) {
        rises[placements_[depth].witness] = 0;
    }
}

}  // namespace circa::msd
