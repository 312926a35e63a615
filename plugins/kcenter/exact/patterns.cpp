#include "kcenter/exact/patterns.hpp"

#include "search/threshold.hpp"
#include "search/work_clock.hpp"

#include <circa/metric_source.hpp>

#include <cmath>

namespace circa::kcenter {
namespace {

/// For the sets and their index together. Each search has its own.
constexpr engines::Threshold most_pattern_bytes{"pattern_bytes", std::int64_t{150} * 1024 * 1024};

/// Up to this many pairs every site is measured, which also finds the next radius.
constexpr engines::Threshold most_scanned_pairs{"scanned_pairs", 12'000'000};

class PatternFinder {
public:
    PatternFinder(const engines::SiteCosts& costs, const std::vector<Index>& clients, double radius,
                  const engines::ShouldStop& should_stop)
        : costs_(costs),
          clients_(clients),
          radius_(radius),
          should_stop_(should_stop),
          family_(size_of(clients)) {}

    std::optional<Patterns> find() {
        // With few clients the tree rules out nearly all sites, however few there are.
        const bool few = !most_scanned_pairs.is_passed_by(std::int64_t{costs_.site_count()} *
                                                          size_of(clients_)) &&
                         costs_.site_count() < 8 * 1024;
        if (const engines::PointTree* tree = few ? nullptr : costs_.site_tree()) {
            found_.next_radius = std::nextafter(radius_, infinity);
            descend(*tree, tree->root(), MetricSource::first_points(size_of(clients_)));
            return result();
        }
        return find_among(MetricSource::first_points(costs_.site_count()));
    }

    std::optional<Patterns> find_among(std::span<const Index> sites) {
        scan(sites);
        return result();
    }

private:
    std::optional<Patterns> result() {
        return gave_up_ ? std::nullopt : std::optional(without_contained_sets());
    }

    bool goes_on() {
        gave_up_ = gave_up_ || should_stop_() ||
                   most_pattern_bytes.is_passed_by(family_.bytes() + 2 * entries_ * sizeof(Index));
        return !gave_up_;
    }

    bool is_known(std::span<const Index> set) const {
        return set.empty() || family_.any_superset(set, [](Index) { return true; });
    }

    void note(Index site, std::vector<Index> set) {
        if (!is_known(set)) {
            family_.add(set);
            entries_ += set.size();
            found_.sets.push_back(std::move(set));
            found_.sites.push_back(site);
        }
    }

    void scan(std::span<const Index> sites) {
        const engines::SiteCosts::Clients batch(costs_, clients_);
        row_.resize(clients_.size());
        std::vector<Index> near(clients_.size());
        for (const Index site : sites) {
            if (!goes_on()) {
                return;
            }
            batch.from_site(site, row_.data());
            Index count = 0;
            double next = found_.next_radius;
            for (Index i = 0; i < size_of(row_);
                 ++i) {  // Without a branch, which would often miss.
                const bool is_near = row_[i] <= radius_;
                near[count] = i;
                count += is_near ? 1 : 0;
                next = std::min(next, is_near ? infinity : row_[i]);
            }
            found_.next_radius = next;
            note(site, {near.begin(), near.begin() + count});
        }
    }

    /// Those of `positions` for which `test` holds of the value in `row_`.
    template <class Test>
    std::vector<Index> those_of(std::span<const Index> positions, const Test& test) const {
        std::vector<Index> kept(positions.size());
        std::size_t count = 0;
        for (std::size_t i = 0; i < positions.size(); ++i) {
            kept[count] = positions[i];
            count += test(clients_[positions[i]], row_[i]) ? 1 : 0;
        }
        kept.resize(count);
        return kept;
    }

    void list_clients(std::span<const Index> positions) {
        constexpr double work_per_client = 20;
        engines::count_work(work_per_client * size_of(positions));
        listed_.resize(positions.size());
        row_.resize(positions.size());
        std::ranges::transform(positions, listed_.begin(),
                               [&](Index position) { return clients_[position]; });
    }

    /// No site of the cell serves a client outside `possible`.
    void descend(const engines::PointTree& tree, const engines::PointTree::Cell& cell,
                 std::span<const Index> outer) {
        list_clients(outer);
        costs_.distances_from(cell.pivot, listed_, row_.data());
        const std::vector<Index> possible = those_of(outer, [&](Index client, double distance) {
            return costs_.least_cost(client, cell.nearest(distance)) <= radius_;
        });
        if (is_known(possible)) {
            return;
        }
        if (!cell.is_leaf()) {
            for (const engines::PointTree::Cell* child : {cell.left, cell.right}) {
                if (cell.size() < asking_size ? !gave_up_ : goes_on()) {
                    descend(tree, *child, possible);
                }
            }
            return;
        }
        list_clients(possible);
        for (const Index site : tree.points(cell)) {
            costs_.from_site(site, listed_, row_.data());
            note(site, those_of(possible,
                                [&](Index /*client*/, double cost) { return cost <= radius_; }));
        }
    }

    /// A set that was found early may lie within a later one.
    Patterns without_contained_sets() {
        Patterns kept{.next_radius = found_.next_radius};
        for (Index i = 0; i < size_of(found_.sets); ++i) {
            if (!family_.any_superset(found_.sets[i], [&](Index other) { return other != i; })) {
                kept.sets.push_back(std::move(found_.sets[i]));
                kept.sites.push_back(found_.sites[i]);
            }
        }
        return kept;
    }

    static constexpr Index asking_size =
        64;  ///< Smaller cells are done too quickly to ask for a stop.

    const engines::SiteCosts& costs_;
    const std::vector<Index>& clients_;
    double radius_;
    const engines::ShouldStop& should_stop_;
    engines::SetFamily family_;
    Patterns found_;
    std::size_t entries_ = 0;
    std::vector<Index> listed_;
    std::vector<double> row_;
    bool gave_up_ = false;
};

}  // namespace

std::optional<Patterns> find_patterns(const engines::SiteCosts& costs,
                                      const std::vector<Index>& clients, double radius,
                                      const engines::ShouldStop& should_stop) {
    return PatternFinder(costs, clients, radius, should_stop).find();
}

std::optional<Patterns> find_patterns_among(std::span<const Index> sites,
                                            const engines::SiteCosts& costs,
                                            const std::vector<Index>& clients, double radius,
                                            const engines::ShouldStop& should_stop) {
    return PatternFinder(costs, clients, radius, should_stop).find_among(sites);
}

}  // namespace circa::kcenter
