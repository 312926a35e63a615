#include "kcluster/colouring.hpp"

#include "geometry/domain.hpp"

#include <cmath>
#include <ranges>

namespace circa::kcluster {
namespace {

using Vertices = boost::dynamic_bitset<>;

void for_each_in(const Vertices& set, const auto& visit) {
    for (std::size_t vertex = set.find_first(); vertex != Vertices::npos;
         vertex = set.find_next(vertex)) {
        visit(static_cast<Index>(vertex));
    }
}

/// Takes out the vertices that always find a colour afterwards: those with few neighbours, and
/// those whose neighbours are all another's too. Returns them in that order.
std::vector<Index> take_out_easy(const Conflicts& graph, Index colours, Vertices& core,
                                 const Context& context) {
    std::vector<Index> taken;
    for (std::size_t before = core.size() + 1;
         std::exchange(before, taken.size()) != taken.size();) {
        engines::stop_if_asked(context);
        for_each_in(Vertices(core), [&](Index vertex) {
            const Vertices own = graph[vertex] & core;
            Vertices rivals = core;
            rivals.reset(vertex);
            for (std::size_t next = own.find_first(); next != Vertices::npos && rivals.any();
                 next = own.find_next(next)) {
                rivals &= graph[next];
            }
            if (rivals.any() || std::cmp_less(own.count(), colours)) {
                core.reset(vertex);
                taken.push_back(vertex);
            }
        });
    }
    return taken;
}

/// Backtracking with restarts. It colours next the vertex with the fewest colours left for its
/// failures so far (Boussemart et al. 2004), and opens at most one new colour at a time.
class ColourSearch {
public:
    ColourSearch(const Conflicts& graph, const Vertices& core, Index colours,
                 std::vector<Index>& hint, const Context& context)
        : graph_(graph),
          open_(core),
          colours_(colours),
          hint_(hint),
          context_(context),
          barred_(colours, Vertices(core.size())),
          left_(core.size(), colours),
          failures_(core.size(), 1),
          uses_(colours) {
        for_each_in(core, [&](Index vertex) {
            failures_[vertex] +=
                static_cast<double>((graph[vertex] & core).count()) / size_of(graph);
        });
    }

    /// On success the hint has the core's colours.
    bool run() {
        constexpr double first_patience = 100;
        constexpr double growth = 1.3;
        for (int restart = 0;; ++restart) {
            patience_ = first_patience * std::pow(growth, restart);
            if (const bool found = extend(); found || patience_ > 0) {
                return found;
            }
        }
    }

private:
    bool extend() {
        Index vertex = -1;
        for_each_in(open_, [&](Index other) {
            vertex = vertex < 0 || urgency(other) < urgency(vertex) ? other : vertex;
        });
        if (vertex < 0) {
            return true;
        }
        if (left_[vertex] == 0) {
            engines::stop_if_asked(context_);
            ++failures_[vertex];
            --patience_;
            return false;
        }
        open_.reset(vertex);
        bool has_tried_new = false;
        const Index first = std::max(0, hint_[vertex]);
        for (Index i = 0; i < colours_ && patience_ > 0; ++i) {
            const Index colour = (first + i) % colours_;
            if (!barred_[colour][vertex] &&
                !(uses_[colour] == 0 && std::exchange(has_tried_new, true)) &&
                try_colour(vertex, colour)) {
                return true;
            }
        }
        ++failures_[vertex];
        open_.set(vertex);
        return false;
    }

    /// A forced vertex comes first.
    double urgency(Index vertex) const {
        return left_[vertex] <= 1 ? left_[vertex] - 2 : left_[vertex] / failures_[vertex];
    }

    bool try_colour(Index vertex, Index colour) {
        const Vertices newly = (graph_[vertex] & open_) - barred_[colour];
        const auto count = [&](Index change) {
            barred_[colour] ^= newly;
            for_each_in(newly, [&](Index other) { left_[other] -= change; });
            uses_[colour] += change;
        };
        count(1);
        hint_[vertex] = colour;
        const bool found = extend();
        count(-1);
        return found;
    }

    const Conflicts& graph_;
    Vertices open_;
    Index colours_;
    std::vector<Index>& hint_;
    const Context& context_;
    std::vector<Vertices> barred_;  ///< By colour.
    std::vector<Index> left_;
    std::vector<double> failures_;
    std::vector<Index> uses_;
    double patience_ = 0;  ///< The failures until a restart.
};

}  // namespace

std::optional<std::vector<Index>> colouring_of(const Conflicts& graph, Index colours,
                                               std::vector<Index> hint, const Context& context) {
    Vertices coloured = Vertices(graph.size()).set();
    const std::vector<Index> easy = take_out_easy(graph, colours, coloured, context);
    if (!ColourSearch(graph, coloured, colours, hint, context).run()) {
        return std::nullopt;
    }
    for (const Index vertex : easy | std::views::reverse) {
        std::vector<bool> is_barred(colours);
        for_each_in(graph[vertex] & coloured, [&](Index other) { is_barred[hint[other]] = true; });
        if (hint[vertex] < 0 || is_barred[hint[vertex]]) {
            hint[vertex] = static_cast<Index>(std::find(is_barred.begin(), is_barred.end(), false) -
                                              is_barred.begin());
        }
        coloured.set(vertex);
    }
    return hint;
}

}  // namespace circa::kcluster
