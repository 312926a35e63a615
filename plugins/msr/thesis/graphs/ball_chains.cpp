/// The balls of a canonical optimum are disjoint, and form a path or a cycle (Lemmas 2.3.1 and
/// 2.3.2). So after one is removed, the rest can be peeled off one by one, and what remains is
/// always a member of the candidate family.
#include "msr/thesis/graphs/ball_chains.hpp"

#include "geometry/domain.hpp"
#include "msr/thesis/graphs/center.hpp"
#include "msr/thesis/graphs/subgraph.hpp"
#include "search/parallel.hpp"

#include <boost/dynamic_bitset.hpp>

#include <mutex>
#include <unordered_map>

namespace circa::msr {
namespace {

using VertexSet = boost::dynamic_bitset<>;

/// For the list of balls, and for each thread's table.
constexpr std::size_t most_table_bytes = std::size_t{200} << 20U;

struct SetBall {
    Ball ball;
    VertexSet members;
};

/// The distinct balls with a radius from 1 to below `limit`, the smallest first.
std::vector<SetBall> distinct_balls(const Graph& graph, Index limit, const Context& context) {
    std::unordered_map<VertexSet, Ball> smallest;
    for (Index center = 0; center < graph.size; ++center) {
        const Layers layers(graph, center);
        VertexSet members(graph.size);
        for (Index radius = 1, next = 0; radius < limit; ++radius) {
            for (; layers.distance[layers.order[next]] <= radius; ++next) {
                members.set(layers.order[next]);
            }
            Ball& known = smallest.try_emplace(members, Ball{center, infinity}).first->second;
            known = radius < known.radius ? Ball{center, static_cast<double>(radius)} : known;
        }
        const bool full = smallest.size() * (graph.size / 4 + 200) > most_table_bytes;
        if (full || context.should_stop()) {
            throw engines::GiveUp{full};
        }
    }
    std::vector<SetBall> balls;
    balls.reserve(smallest.size());
    for (const auto& [members, ball] : smallest) {
        balls.push_back({ball, members});
    }
    std::ranges::sort(balls, {},
                      [](const SetBall& a) { return std::pair(a.ball.radius, a.ball.center); });
    return balls;
}

/// Takes out of `set`, and returns, the component of its first vertex.
VertexSet take_component(const Graph& graph, VertexSet& set) {
    VertexSet component = set;
    std::vector<Index> stack{static_cast<Index>(set.find_first())};
    set.reset(stack.back());
    while (!stack.empty()) {
        const Index vertex = stack.back();
        stack.pop_back();
        for (const Index next : graph.neighbours(vertex)) {
            if (set.test_set(next, false)) {
                stack.push_back(next);
            }
        }
    }
    return component -= set;
}

/// Algorithm 2.3.1 and its table, for the graph H that one ball leaves.
class ChainTable {
public:
    /// `balls` are those that lie within H. A chain has at most `most` of them.
    ChainTable(const Graph& graph, const VertexSet& whole, std::vector<const SetBall*> balls,
               Index most, const Context& context)
        : balls_(std::move(balls)), most_(most), context_(context) {
        table_[whole];
        for (const SetBall* ball : most > 1 ? std::span(balls_) : std::span<const SetBall*>()) {
            add_candidates(graph, whole - ball->members);
        }
    }

    /// The best cover of a member of the family by at most `count` balls.
    GraphCover best_cover(VertexSet set, Index count) {
        GraphCover cover{steps_of(set)[count - 1].radii};
        for (; set.any() && cover.radii < infinity; --count) {
            const SetBall& ball = *steps_of(set)[count - 1].ball;
            cover.balls.push_back(ball.ball);
            set -= ball.members;
        }
        return cover;
    }

private:
    struct Step {
        double radii = infinity;
        const SetBall* ball = nullptr;  ///< The one to peel off first.
    };

    /// Definition 2.3.2: the components that a ball leaves, if there are at most two.
    void add_candidates(const Graph& graph, VertexSet rest) {
        check_limits(rest);
        std::vector<VertexSet> parts;
        while (rest.any() && parts.size() < 2) {
            parts.push_back(take_component(graph, rest));
        }
        for (const VertexSet& part : rest.none() ? std::span(parts) : std::span<VertexSet>()) {
            table_[part];
        }
    }

    /// Entry i is for at most i + 1 balls.
    const std::vector<Step>& steps_of(const VertexSet& set) {
        std::vector<Step>& steps = table_.at(set);
        if (!steps.empty()) {
            return steps;
        }
        check_limits(set);
        steps.resize(most_);
        VertexSet rest;
        for (const SetBall* ball : balls_) {
            if (!ball->members.is_subset_of(set)) {
                continue;
            }
            (rest = set) -= ball->members;
            const double radius = ball->ball.radius;
            if (rest.none()) {
                for (Step& step : steps) {
                    keep_better(step, {radius, ball});
                }
            } else if (table_.contains(rest)) {
                const std::vector<Step>& onward = steps_of(rest);
                for (Index count = 1; count < most_; ++count) {
                    keep_better(steps[count], {radius + onward[count - 1].radii, ball});
                }
            }
        }
        return steps;
    }

    static void keep_better(Step& step, const Step& other) {
        step = other.radii < step.radii ? other : step;
    }

    void check_limits(const VertexSet& set) const {
        const std::size_t entry = set.size() / 8 + most_ * sizeof(Step) + 100;
        const bool full = table_.size() * entry > most_table_bytes;
        if (full || context_.should_stop()) {
            throw engines::GiveUp{full};
        }
    }

    std::vector<const SetBall*> balls_;
    Index most_;
    const Context& context_;
    std::unordered_map<VertexSet, std::vector<Step>> table_;
};

/// The body of Algorithm 2.3.2's loop: the covers by 2, 3, ... balls that end in `last`.
std::vector<GraphCover> covers_ending_in(const Graph& graph, std::span<const SetBall> balls,
                                         const SetBall& last, Index most, double one_ball,
                                         const Context& context) {
    VertexSet beyond = ~last.members;
    const VertexSet rest = take_component(graph, beyond);
    if (beyond.any()) {
        return {};
    }
    std::vector<const SetBall*> inside;
    for (const SetBall& ball : balls) {
        if (ball.ball.radius + last.ball.radius < one_ball && ball.members.is_subset_of(rest)) {
            inside.push_back(&ball);
        }
    }
    ChainTable table(graph, rest, std::move(inside), most - 1, context);
    std::vector<GraphCover> covers;
    for (Index count = 1; count < most; ++count) {
        GraphCover& cover = covers.emplace_back(table.best_cover(rest, count));
        cover.radii += last.ball.radius;
        cover.balls.push_back(last.ball);
    }
    return covers;
}

}  // namespace

GraphCovers best_covers(const Graph& graph, Index most, const Context& context) {
    const GraphCenter center = graph_center(graph, context);
    const double one_ball = center.ball.radius;
    // Only covers that beat the single ball matter, and each of their balls costs at least 1.
    most = std::clamp(static_cast<Index>(one_ball) - 1, 1, most);
    GraphCovers found{std::vector(most, GraphCover{one_ball, {center.ball}}),
                      center.least_radius == one_ball};
    if (most == 1) {
        return found;
    }
    std::vector<Index> finder(most, -1);  // Of equal covers, that of the lowest task stays.
    std::mutex mutex;
    try {
        const std::vector<SetBall> balls = distinct_balls(graph, center.least_radius - 1, context);
        engines::for_each_index(size_of(balls), [&](Index task) {
            const auto covers =
                covers_ending_in(graph, balls, balls[task], most, one_ball, context);
            const std::scoped_lock lock(mutex);
            for (Index i = 1; i <= size_of(covers); ++i) {
                if (std::pair(covers[i - 1].radii, task) <
                    std::pair(found.by_count[i].radii, finder[i])) {
                    found.by_count[i] = covers[i - 1];
                    finder[i] = task;
                }
            }
        });
    } catch (const engines::GiveUp& reason) {
        engines::explain(reason, "msr", context);
        found.optimal = false;
    }
    const double least = found.by_count.back().radii;
    found.by_count.erase(std::ranges::find(found.by_count, least, &GraphCover::radii) + 1,
                         found.by_count.end());
    return found;
}

}  // namespace circa::msr
