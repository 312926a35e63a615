#include "io/roads/many_paths.hpp"

#include "io/roads/contraction.hpp"
#include "io/roads/routes.hpp"

#include <circa/random.hpp>

#include <gmock/gmock.h>

namespace circa::test {
namespace {

/// A grid with gaps, one-way roads, loops and twins. Many lengths are equal, or 0.
host::RoadGraph random_grid(Random& random, Index side, bool directed) {
    host::RoadGraph graph{side * side};
    for (Index road = 0; road < 2 * side * side; ++road) {
        const Index from = random.below(side * side);
        const Index step = std::array{0, 1, 1, 1, side, side, side}.at(random.below(7));
        const double length = random.below(4);
        const double back = random.below(3) == 0 ? infinity : random.below(4);
        graph.roads.push_back(
            {from, (from + step) % (side * side), length, directed ? back : length});
    }
    return graph;
}

TEST(ManyPaths, AreThoseOfPlainSearchesWhicheverMethodIsChosen) {
    for (int trial = 0; trial < 48; ++trial) {
        Random random(trial);
        const host::RoadGraph graph = random_grid(random, 3 + trial, trial % 2 == 0);
        const double limit = trial % 3 == 0 ? random.below(40) : infinity;
        std::vector<Index> sources(trial % 4 == 1 ? 3 : 203);
        std::vector<Index> targets(1 + random.below(90));
        std::ranges::generate(sources, [&] { return random.below(graph.vertex_count); });
        std::ranges::generate(targets, [&] { return random.below(graph.vertex_count); });
        std::vector table(sources.size(), std::vector(targets.size(), infinity));
        host::find_paths(graph, sources, targets, limit,
                         [&](const host::FoundPaths& found) {
                             for (std::size_t i = 0; i < found.targets.size(); ++i) {
                                 table[found.source][found.targets[i]] = found.distances[i];
                             }
                         },
                         {});
        const host::Routes routes(graph);
        host::Routes::Search search(routes, targets);
        for (std::size_t source = 0; source < sources.size(); ++source) {
            search.run(sources[source], infinity);
            for (std::size_t target = 0; target < targets.size(); ++target) {
                const double way = search.distance(targets[target]);
                ASSERT_EQ(table[source][target], way <= limit ? way : infinity) << trial;
            }
        }
    }
}

TEST(ManyPaths, MoreSearchesAreWorthASmallerCore) {
    Random random(1);
    const host::RoadGraph graph = random_grid(random, 80, false);
    EXPECT_LT(host::contract(graph, 1, {}).order.size(),
              host::contract(graph, 1e4, {}).order.size());
}

TEST(ManyPaths, TheWatchEndsThem) {
    Random random(1);
    const host::ReadWatch watch{[](std::string_view, double) { throw host::ReadingStopped("no"); }};
    for (const Index count : {1, 500}) {
        EXPECT_THROW(host::find_paths(
                         random_grid(random, 30, true), std::vector(count, 0), {5}, infinity,
                         [](const host::FoundPaths&) {}, watch),
                     host::ReadingStopped);
    }
}

}  // namespace
}  // namespace circa::test
