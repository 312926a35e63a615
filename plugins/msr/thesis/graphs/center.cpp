/// One search bounds the eccentricity of every vertex from below, so a few usually settle the
/// radius (Takes and Kosters 2013). A vertex far from a candidate tends to rule out many more.
#include "msr/thesis/graphs/center.hpp"

#include "msr/thesis/graphs/subgraph.hpp"
#include "search/parallel.hpp"

#include <circa/metric_source.hpp>

namespace circa::msr {
namespace {

class RadiusSearch {
public:
    explicit RadiusSearch(const Graph& graph)
        : graph_(graph),
          candidates_(MetricSource::first_points(graph.size)),
          least_(graph.size),
          searched_(graph.size) {}

    GraphCenter run(const Context& context, const GoodEnough& good_enough) {
        constexpr Index largest_batch = 16;
        constexpr double thorough_work = 3e8;
        const auto settled = [&] {
            return work_ > thorough_work && good_enough && good_enough(so_far());
        };
        Index batch = 1;
        do {
            search_from(search_from(most_promising(batch)));
            batch = std::min(batch + 1, largest_batch);
        } while (!candidates_.empty() && !context.should_stop() && !settled());
        return so_far();
    }

private:
    GraphCenter so_far() const {
        auto least = static_cast<Index>(best_.radius);
        for (const Index vertex : candidates_) {
            least = std::min(least, least_[vertex]);
        }
        return {best_, least};
    }

    std::vector<Index> most_promising(Index count) const {
        std::vector<Index> chosen(std::min(count, size_of(candidates_)));
        const auto rank = [&](Index vertex) { return std::pair(least_[vertex], vertex); };
        std::ranges::partial_sort_copy(candidates_, chosen, {}, rank, rank);
        return chosen;
    }

    /// Returns the farthest vertex from each source.
    std::vector<Index> search_from(std::vector<Index> sources) {
        std::erase_if(sources, [&](Index vertex) { return std::exchange(searched_[vertex], 1); });
        std::vector<std::optional<Layers>> searches(sources.size());
        engines::for_each_index(
            size_of(sources), [&](Index i) { searches[i].emplace(graph_, sources[i]); },
            graph_.size > 1000);
        std::vector<Index> farthest;
        for (const std::optional<Layers>& search : searches) {
            learn(*search);
            farthest.push_back(search->order.back());
        }
        std::erase_if(candidates_, [&](Index vertex) { return least_[vertex] >= best_.radius; });
        return farthest;
    }

    void learn(const Layers& search) {
        work_ += static_cast<double>(graph_.size + graph_.offsets[graph_.size]);
        const Index eccentricity = search.eccentricity();
        if (eccentricity < best_.radius) {
            best_ = {search.order.front(), static_cast<double>(eccentricity)};
        }
        for (const Index vertex : candidates_) {
            const Index distance = search.distance[vertex];
            least_[vertex] = std::max({least_[vertex], distance, eccentricity - distance});
        }
    }

    Graph graph_;
    std::vector<Index> candidates_;  ///< The vertices that may still beat `best_`.
    std::vector<Index> least_;       ///< A lower bound on each candidate's eccentricity.
    std::vector<std::uint8_t> searched_;
    Ball best_{0, infinity};
    double work_ = 0;
};

}  // namespace

GraphCenter graph_center(const Graph& graph, const Context& context,
                         const GoodEnough& good_enough) {
    return RadiusSearch(graph).run(context, good_enough);
}

}  // namespace circa::msr
