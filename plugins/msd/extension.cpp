#include "msd/extension.hpp"

#include "geometry/searched_rows.hpp"
#include "search/parallel.hpp"

#include <circa/diameter.hpp>

namespace circa::msd {
namespace {

using Cell = engines::PointTree::Cell;

/// The witnesses that have a cluster.
struct Skeleton {
    Targets points{};
    std::vector<Index> labels{};
    std::vector<double> diameters{};  ///< By label; negative for one that is not used.
};

/// A point that lies `excess` beyond a cluster's diameter from one of its witnesses.
struct Misfit {
    double excess;
    Index point;
};

/// Places the points of one part of the tree, whole cells at a time where the choice is clear.
class Placer {
public:
    Placer(const SearchData& data, const Skeleton& skeleton, std::vector<Index>& assignment)
        : tree_(data.tree),
          context_(data.context),
          skeleton_(skeleton),
          assignment_(assignment),
          distances_(skeleton.labels.size()) {}

    std::vector<Misfit> place(const Cell& cell) {
        visit(cell);
        return std::move(misfits_);
    }

private:
    struct Choice {
        Index label = 0;
        double room = -infinity;
        double next_room = -infinity;
    };

    Choice choose(Index point) {
        skeleton_.points.distances(point, distances_.data());
        rooms_ = skeleton_.diameters;
        for (std::size_t i = 0; i < distances_.size(); ++i) {
            const Index label = skeleton_.labels[i];
            rooms_[label] = std::min(rooms_[label], skeleton_.diameters[label] - distances_[i]);
        }
        Choice choice{skeleton_.labels[0]};
        for (Index label = 0; label < size_of(rooms_); ++label) {
            const double room = skeleton_.diameters[label] >= 0 ? rooms_[label] : -infinity;
            choice = room > choice.room
                         ? Choice{label, room, choice.room}
                         : Choice{choice.label, choice.room, std::max(choice.next_room, room)};
        }
        return choice;
    }

    void visit(const Cell& cell) {
        if ((cell.size() > 256 || (!tree_.has_bounds() && cell.is_leaf())) &&
            context_.should_stop()) {
            return;
        }
        if (tree_.has_bounds()) {
            const Choice choice = choose(cell.pivot);
            if (choice.room - std::max(0.0, choice.next_room) > cell.reach) {
                std::ranges::for_each(tree_.points(cell),
                                      [&](Index point) { assignment_[point] = choice.label; });
                return;
            }
        }
        if (!cell.is_leaf()) {
            visit(*cell.left);
            visit(*cell.right);
            return;
        }
        for (const Index point : tree_.points(cell)) {
            const Choice choice = choose(point);
            assignment_[point] = choice.label;
            if (choice.room < 0) {
                misfits_.push_back({-choice.room, point});
            }
        }
    }

    const engines::PointTree& tree_;
    const Context& context_;
    const Skeleton& skeleton_;
    std::vector<Index>& assignment_;
    std::vector<double> distances_;
    std::vector<double> rooms_;
    std::vector<Misfit> misfits_;
};

/// Of no use if the host asks for a stop.
Skeleton skeleton_of(const Metric& metric, const Witnesses& witnesses,
                     std::span<const Index> labels, const Context& context) {
    Skeleton skeleton;
    std::vector<Index> points;
    for (std::vector<Index> members : engines::clusters_of(labels)) {
        for (Index& member : members) {
            member = witnesses.point(member);
            points.push_back(member);
            skeleton.labels.push_back(size_of(skeleton.diameters));
        }
        double diameter = members.empty() ? -1 : 0;
        for (std::size_t i = 1; i < members.size() && !context.should_stop(); ++i) {
            diameter = std::max(diameter, std::ranges::max(metric.distances(
                                              members[i], std::span(members).first(i))));
        }
        skeleton.diameters.push_back(diameter);
    }
    skeleton.points = Targets(metric, std::move(points));
    return skeleton;
}

/// The worst misfit of each part, if it is no witness. Every part that has one adds the next worst
/// too, as many as outliers ask for.
std::vector<Index> worst_misfits(std::vector<std::vector<Misfit>>& by_part,
                                 std::span<const Index> witnesses, Index each) {
    std::vector<Index> known(witnesses.begin(), witnesses.end());
    std::ranges::sort(known);
    std::vector<Index> worst;
    for (std::vector<Misfit>& misfits : by_part) {
        std::erase_if(misfits, [&](const Misfit& misfit) {
            return std::ranges::binary_search(known, misfit.point);
        });
        const auto end = misfits.begin() + std::min(each, size_of(misfits));
        std::ranges::partial_sort(misfits, end, std::greater(), &Misfit::excess);
        std::transform(misfits.begin(), end, std::back_inserter(worst),
                       [](const Misfit& misfit) { return misfit.point; });
    }
    return worst;
}

}  // namespace

Extension extend(const SearchData& data, const Witnesses& witnesses, std::span<const Index> labels,
                 bool always_measure) {
    const ClusteringInstance& instance = data.instance;
    const auto rows = engines::searched_rows(instance.metric,
                                             witnesses.points().first(labels.size()), data.context);
    if (!rows) {
        return {};
    }
    const Skeleton skeleton = skeleton_of(instance.metric, witnesses, labels, data.context);
    Extension extension{std::vector<Index>(instance.size(), outlier)};
    const std::vector<const Cell*> parts = data.tree.parts(16);
    std::vector<std::vector<Misfit>> misfits(parts.size());
    const auto place_part = [&](Index part) {
        if (skeleton.labels.empty()) {
            std::ranges::for_each(data.tree.points(*parts[part]),
                                  [&](Index point) { misfits[part].push_back({1, point}); });
        } else {
            misfits[part] = Placer(data, skeleton, extension.assignment).place(*parts[part]);
        }
    };
    engines::for_each_index(size_of(parts), place_part, instance.size() > 5000);
    if (data.context.should_stop()) {
        return {};
    }
    for (Index witness = 0; witness < size_of(labels); ++witness) {
        extension.assignment[witnesses.point(witness)] = labels[witness];
    }
    const Index each =
        1 + (always_measure ? (instance.outliers + size_of(skeleton.diameters)) / 16 : 0);
    extension.trouble = worst_misfits(misfits, witnesses.points().first(labels.size()), each);
    if (!extension.trouble.empty() && (!always_measure || skeleton.labels.empty())) {
        return extension;
    }
    const Clusters clusters = engines::clusters_of(extension.assignment);
    const auto pairs = farthest_pairs(instance.metric, clusters, {data.context, 1});
    if (!pairs) {
        return {};
    }
    std::vector<double> diameters;
    for (Index label = 0; label < size_of(clusters); ++label) {
        if (!clusters[label].empty()) {
            const FarthestPair pair = (*pairs)[label];
            diameters.push_back(pair.distance);
            if (pair.distance > skeleton.diameters[label]) {
                extension.trouble.insert(extension.trouble.end(), {pair.a, pair.b});
            }
        }
    }
    extension.cost = instance.total_cost(std::move(diameters));
    return extension;
}

}  // namespace circa::msd
