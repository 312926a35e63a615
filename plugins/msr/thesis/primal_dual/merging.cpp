#include "msr/thesis/primal_dual/merging.hpp"

namespace circa::msr {
namespace {

using Group = std::vector<Selected>;

/// Groups the balls of `many` by a ball of `few` that they meet. One that meets none joins `few`.
std::vector<Group> groups_of(std::span<const Selected> many, std::span<const Selected> few,
                             Index point_count) {
    std::vector<Index> owner(point_count, -1);
    for (Index i = 0; i < size_of(few); ++i) {
        for (const Index point : few[i].inside) {
            owner[point] = i;
        }
    }
    std::vector<Group> groups(few.size());
    for (const Selected& ball : many) {
        const auto shared =
            std::ranges::find_if(ball.inside, [&](Index p) { return owner[p] >= 0; });
        (shared != ball.inside.end() ? groups[owner[*shared]] : groups.emplace_back())
            .push_back(ball);
    }
    std::erase_if(groups, [](const Group& group) { return group.empty(); });
    return groups;
}

/// The two ways to cover a group.
struct Choice {
    Balls apart;
    Ball together;
};

/// A knapsack: keeping a group's balls apart may save cost, and takes balls beyond its first.
Balls cheapest_mix(const std::vector<Choice>& choices, Index spare) {
    std::vector<double> saved(spare + 1);
    std::vector<std::vector<bool>> kept_apart(choices.size(), std::vector<bool>(spare + 1));
    for (std::size_t i = 0; i < choices.size(); ++i) {
        double saving = choices[i].together.radius;
        for (const Ball& ball : choices[i].apart) {
            saving -= ball.radius;
        }
        const Index extra = size_of(choices[i].apart) - 1;
        for (Index room = spare; room >= extra; --room) {
            kept_apart[i][room] = saved[room - extra] + saving > saved[room];
            saved[room] = std::max(saved[room], saved[room - extra] + saving);
        }
    }
    Balls balls;
    for (std::size_t i = choices.size(); i-- > 0;) {
        if (kept_apart[i][spare]) {
            std::ranges::copy(choices[i].apart, std::back_inserter(balls));
            spare -= size_of(choices[i].apart) - 1;
        } else {
            balls.push_back(choices[i].together);
        }
    }
    return balls;
}

}  // namespace

Balls grown(const Metric& metric, std::span<const Selected> selected) {
    Balls balls;
    for (const Selected& one : selected) {
        const Index center = one.ball.center;
        balls.push_back({center, std::ranges::max(metric.distances(center, one.cluster))});
    }
    return balls;
}

std::optional<Balls> merge_families(const Metric& metric, const BallTable& table,
                                    std::span<const Selected> many, std::span<const Selected> few,
                                    Index most) {
    const std::vector<Group> groups = groups_of(many, few, table.size());
    if (size_of(groups) > most) {
        return std::nullopt;
    }
    std::vector<Choice> choices;
    for (const Group& group : groups) {
        std::vector<Index> points;
        for (const Selected& ball : group) {
            std::ranges::copy(ball.cluster, std::back_inserter(points));
        }
        choices.push_back({grown(metric, group), table.enclosing(points)});
    }
    return cheapest_mix(choices, most - size_of(groups));
}

}  // namespace circa::msr
