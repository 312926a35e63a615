#include "msd/exact/gaps/gap_search.hpp"

#include "geometry/domain.hpp"
#include "msd/exact/tuning.hpp"
#include "msd/heuristics/start.hpp"
#include "search/cost_grid.hpp"
#include "search/parallel.hpp"
#include "search/work_clock.hpp"

#include <numeric>

namespace circa::msd {
namespace {

/// By how much the spans of k clusters on a line of that length may exceed their diameters.
double stretch(const Metric& metric, Index k, double length) {
    return k * engines::stretch(metric, length);
}

/// What the threads of one run share.
struct Turn {
    const SearchData& data;
    SetTable& table;
    double most_work;
    std::atomic<double> work = 0;
    std::atomic<bool> answered = false;
};

/// One thread's search. All threads start at the same set and share what they learn. Each puts off
/// the gaps whose sides another one is solving.
class Splitter {
public:
    explicit Splitter(Turn& turn)
        : turn_(turn),
          instance_(turn.data.instance),
          geometry_(turn.data, [this](double work) { charge(work); }) {}

    /// Returns a level whose bound reaches its cost or the budget. Throws GiveUp.
    Level solve(const Share& share, double budget) {
        KnownSet& set = *share.set;
        if (const Level known = set.level(share.k); known.bound >= std::min(known.cost, budget)) {
            return known;
        }
        const Visit visit(set);
        const FarthestPair ends = set.ends(geometry_);
        Node node{share, ends, budget, {infinity, ends.distance + instance_.opening_cost}};
        if (const Level known = set.level(share.k); known.cost < node.found.cost) {
            node.found = {infinity, known.cost, known.parts};
        }
        if (share.k > 1 && ends.distance > 0) {
            try_gaps(node);
        }
        node.found.bound = std::min(node.found.bound, node.found.cost);
        set.learn(share.k, node.found);
        return set.level(share.k);
    }

private:
    struct Visit {
        explicit Visit(KnownSet& visited) : set(visited) { ++set.visitors; }
        Visit(const Visit&) = delete;
        Visit& operator=(const Visit&) = delete;
        ~Visit() { --set.visitors; }

        KnownSet& set;
    };

    /// A share that is being solved.
    struct Node {
        Share share;
        FarthestPair ends;
        double budget;
        Level found;  ///< Its bound is the least over the cases so far.
        std::shared_ptr<GapList> line{};

        /// Whether a case with that bound needs no search.
        bool dismisses(double bound) {
            const bool too_dear = bound >= std::min(budget, found.cost);
            found.bound = too_dear ? std::min(found.bound, bound) : found.bound;
            return too_dear;
        }
    };

    void charge(double work) {
        if ((work_ += work) > gap_tuning.work_between_polls) {
            if ((turn_.work += std::exchange(work_, 0)) > turn_.most_work || turn_.answered ||
                turn_.table.is_full() || turn_.data.context.should_stop()) {
                throw engines::GiveUp{};
            }
        }
    }

    double saving(double gap) const { return std::max(0.0, gap - instance_.opening_cost); }

    /// A bound on two or more clusters that cross every gap before `first`, if the gaps past the
    /// list have that width.
    double bound_from(const Node& node, Index first, double unlisted) const {
        const std::vector<Gap>& gaps = node.line->gaps;
        const auto width = [&](Index i) { return i < size_of(gaps) ? gaps[i].width() : unlisted; };
        double bound = node.ends.distance + 2 * instance_.opening_cost - width(first) -
                       stretch(instance_.metric, node.share.k, node.ends.distance);
        for (Index i = first + 1; i < first + node.share.k - 1; ++i) {
            bound -= saving(width(i));
        }
        return bound;
    }

    /// Each gap in turn is taken as the widest that no cluster crosses.
    void try_gaps(Node& node) {
        KnownSet& set = *node.share.set;
        node.line = set.line(gap_tuning.first_gaps, geometry_);
        std::vector<Index> put_off;
        for (Index gap = 0; gap < size_of(node.line->gaps) || node.line->narrower > 0;) {
            if (node.dismisses(bound_from(node, gap, node.line->narrower))) {
                break;
            }
            if (gap == size_of(node.line->gaps) ||
                bound_from(node, gap, 0) >= std::min(node.budget, node.found.cost)) {
                node.line = set.line(gap_tuning.gap_growth * node.line->asked_for, geometry_);
            } else if (const std::array sides = sides_of(node, gap);
                       sides[0]->visitors + sides[1]->visitors > 0) {
                put_off.push_back(gap++);
            } else {
                try_gap(node, gap++);
            }
        }
        for (const Index gap : put_off) {
            try_gap(node, gap);
        }
    }

    std::array<KnownSet*, 2> sides_of(const Node& node, Index gap) {
        auto& [near, far] = node.line->sides[gap];
        if (far == nullptr) {
            const std::array runs =
                geometry_.split(node.share.set->runs(), node.ends.a, node.line->gaps[gap]);
            near = &turn_.table.find_or_add(runs[0]);
            far = &turn_.table.find_or_add(runs[1]);
        }
        return {near, far};
    }

    /// For each side of the gap, bounds on 1, 2, ... clusters that cross all wider gaps.
    std::array<std::vector<double>, 2> side_bounds(const Node& node, Index gap) const {
        const std::vector<Gap>& gaps = node.line->gaps;
        const Index most = node.share.k - 1;
        const double fixed =
            instance_.opening_cost - stretch(instance_.metric, most, node.ends.distance);
        std::array<std::vector<double>, 2> bounds{
            {{gaps[gap].low + fixed}, {node.ends.distance - gaps[gap].high + fixed}}};
        for (const Gap& next : std::span(gaps).subspan(gap + 1)) {
            std::vector<double>& side = bounds[next.low > gaps[gap].low ? 1 : 0];
            if (size_of(side) < most) {
                side.push_back(side.back() - saving(next.width()));
            }
        }
        for (std::vector<double>& side : bounds) {
            while (size_of(side) < most) {
                side.push_back(side.back() - saving(node.line->narrower));
            }
        }
        return bounds;
    }

    /// The smaller side is solved first: it is cheap, and leaves the larger one a tight budget.
    void try_gap(Node& node, Index gap) {
        const Index k = node.share.k;
        charge(gap_tuning.work_per_division * k);
        const std::array sides = sides_of(node, gap);
        const std::array bounds = side_bounds(node, gap);
        const int small = sides[0]->size() <= sides[1]->size() ? 0 : 1;
        const int large = 1 - small;
        const auto least = [&](int side, Index clusters) {
            return std::max(bounds[side][clusters - 1], sides[side]->level(clusters).bound);
        };
        for (Index taken = std::max(1, k - sides[large]->size());
             taken <= std::min(k - 1, sides[small]->size()); ++taken) {
            const Share first{sides[small], taken};
            const Share second{sides[large], k - taken};
            const double limit = std::min(node.budget, node.found.cost);
            if (node.dismisses(least(small, taken) + least(large, second.k))) {
                continue;
            }
            const Level one = solve_beside(first, least(large, second.k), limit);
            if (node.dismisses(least(small, taken) + least(large, second.k))) {
                continue;
            }
            const Level two = solve_beside(second, one.cost, limit);
            if (one.cost + two.cost < node.found.cost) {
                node.found = {node.found.bound, one.cost + two.cost, {first, second}};
            }
            node.found.bound = std::min(node.found.bound, one.cost + two.bound);
        }
    }

    /// Solves the share as far as it could stay below `limit` together with `other`. The budget is
    /// rounded up, so that a bound which reaches it does reach the limit.
    Level solve_beside(const Share& share, double other, double limit) {
        double budget = limit - other;
        while (budget + other < limit) {
            budget = std::nextafter(budget, infinity);
        }
        return solve(share, budget);
    }

    Turn& turn_;
    const ClusteringInstance& instance_;
    SetGeometry geometry_;
    double work_ = 0;
};

void collect_clusters(const Share& share, const SetGeometry& geometry, Clusters& clusters) {
    const auto [first, second] = share.set->level(share.k).parts;
    if (first.set == nullptr) {
        clusters.push_back(geometry.members(share.set->runs()));
    } else {
        collect_clusters(first, geometry, clusters);
        collect_clusters(second, geometry, clusters);
    }
}

Index clusters_and_outliers(const ClusteringInstance& instance) {
    return std::min(instance.size() - instance.outliers, instance.k) + instance.outliers;
}

}  // namespace

bool GapSearch::applies_to(const ClusteringInstance& instance) {
    return instance.power == 1 && instance.metric.connected() &&
           instance.metric.triangle_slack() < infinity &&
           (instance.outliers == 0 || instance.opening_cost == 0) &&
           !gap_tuning.most_clusters.is_passed_by(clusters_and_outliers(instance));
}

GapSearch::GapSearch(const SearchData& data)
    : data_(data),
      k_(clusters_and_outliers(data.instance)),
      table_(k_),
      all_(table_.find_or_add({{0, data.instance.size()}})) {}

double GapSearch::limit() const {
    return std::min(data_.context.best_cost(), all_.level(k_).cost);
}

bool GapSearch::is_solved() const {
    return all_.level(k_).bound >= limit() * (1 - engines::CostGrid::tolerance);
}

/// Split an optimum at uncrossed gaps until none is left. Each set that remains is then spanned by
/// its clusters, so that its diameter exceeds theirs by the stretch at most.
double GapSearch::bound() const {
    const double least = all_.level(k_).bound;
    return std::max(0.0, least - stretch(data_.instance.metric, k_, least));
}

/// A search proves nothing until it ends, so lower targets come first. They cost little, since
/// their sets are needed later too.
void GapSearch::run(double work) {
    Turn turn{data_, table_, work};
    while (can_go_on() && turn.work < work && !data_.context.should_stop()) {
        if (const double reached = all_.level(k_).bound; reached >= target_) {
            const bool is_last = ++targets_tried_ > gap_tuning.lower_targets;
            target_ = is_last ? infinity : reached + gap_tuning.stride * (limit() - reached);
        }
        turn.answered = false;
        engines::for_each_index(engines::thread_count(), [&](Index) {
            try {
                Splitter(turn).solve({&all_, k_}, std::min(target_, limit()));
                turn.answered = true;
            } catch (const engines::GiveUp&) {  // NOLINT(*-empty-catch): the table keeps the work.
            }
        });
        submit_best();
    }
    engines::count_work(turn.work);
    if (target_ < infinity) {
        target_ = std::midpoint(all_.level(k_).bound, target_);  // It was out of reach.
    }
}

void GapSearch::submit_best() {
    const ClusteringInstance& instance = data_.instance;
    const double cost = all_.level(k_).cost;
    if (cost >= std::min(submitted_cost_, data_.context.best_cost())) {
        return;
    }
    submitted_cost_ = cost;
    Clusters clusters;
    collect_clusters({&all_, k_}, SetGeometry(data_, {}), clusters);
    std::ranges::stable_sort(clusters, std::greater(), &std::vector<Index>::size);
    Index left_out = 0;
    for (; size_of(clusters) > instance.k; clusters.pop_back()) {
        left_out += size_of(clusters.back());
    }
    if (left_out <= instance.outliers) {
        submit_in_time(instance, engines::assignment_of(clusters, instance.size()), data_.context);
    }
}

}  // namespace circa::msd
