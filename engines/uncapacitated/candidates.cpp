#include "uncapacitated/candidates.hpp"

#include "search/threshold.hpp"

#include <cmath>

namespace circa::engines::uncapacitated {
namespace {

/// A site in a cell around this one. Each size up to `most` is as likely as twice that size.
Index site_near(const PointTree& tree, Index site, Index most, Random& random) {
    const double size = PointTree::leaf_size * std::pow(1.0 + most, random.uniform());
    const PointTree::Cell* cell = &tree.root();
    while (!cell->is_leaf() && cell->size() > size) {
        cell = tree.position(site) < cell->left->end ? cell->left : cell->right;
    }
    return random.pick(tree.points(*cell));
}

}  // namespace

Candidates::Candidates(const Task& task, std::span<const Index> needed,
                       std::span<const Index> favourites, std::vector<Index> allowed,
                       Random& random) {
    std::vector<bool> waiting(task.site_count());
    const auto list = [&](Index site) {
        if (waiting[site]) {
            waiting[site] = false;
            order.push_back(site);
        }
    };
    const std::vector<Index> best = task.best.value();
    for (const std::span<const Index> sites :
         {std::span(best), needed, std::span<const Index>(allowed)}) {
        std::ranges::for_each(sites, [&](Index site) { waiting[site] = true; });
    }
    std::ranges::for_each(best, list);
    std::ranges::for_each(needed, list);
    essential = size_of(order);
    random.shuffle(allowed);
    // With few sites for each open one, a model holds them all anyway.
    const Index sites_per_open = task.site_count() / std::max(1, size_of(best));
    constexpr Threshold few{"sites_per_open_site", 32};
    constexpr std::size_t most_near_each = 256;
    const PointTree* tree = few.is_passed_by(sites_per_open) ? task.costs.site_tree() : nullptr;
    for (std::size_t i = 0; i < allowed.size(); ++i) {
        if (i < favourites.size()) {
            list(favourites[i]);
        }
        if (tree != nullptr && i < most_near_each * best.size()) {
            list(site_near(*tree, best[i % best.size()], sites_per_open / PointTree::leaf_size,
                           random));
        }
        list(allowed[i]);
    }
}

}  // namespace circa::engines::uncapacitated
