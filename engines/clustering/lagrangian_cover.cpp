#include "clustering/lagrangian_cover.hpp"

#include "geometry/domain.hpp"
#include "search/first_best.hpp"
#include "search/parallel.hpp"

namespace circa::engines {
namespace {

using HeldCover = std::vector<HeldPoints>;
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
struct GroupChoice {
    HeldCover apart;
    HeldPoints together;
};

/// A knapsack: keeping a group's balls apart may save cost, and takes balls beyond its first.
HeldCover cheapest_mix(const std::vector<GroupChoice>& choices, Index spare,
                       const CoverPricing& pricing) {
    std::vector<double> saved(spare + 1);
    std::vector<std::vector<bool>> kept_apart(choices.size(), std::vector<bool>(spare + 1));
    for (std::size_t i = 0; i < choices.size(); ++i) {
        double saving = pricing.cost(choices[i].together);
        std::ranges::for_each(choices[i].apart,
                              [&](const HeldPoints& each) { saving -= pricing.cost(each); });
        const Index extra = size_of(choices[i].apart) - 1;
        for (Index room = spare; room >= extra; --room) {
            kept_apart[i][room] = saved[room - extra] + saving > saved[room];
            saved[room] = std::max(saved[room], saved[room - extra] + saving);
        }
    }
    HeldCover cover;
    for (std::size_t i = choices.size(); i-- > 0;) {
        if (kept_apart[i][spare]) {
            std::ranges::copy(choices[i].apart, std::back_inserter(cover));
            spare -= size_of(choices[i].apart) - 1;
        } else {
            cover.push_back(choices[i].together);
        }
    }
    return cover;
}

/// Each selected ball, grown until it holds its cluster.
HeldCover grown(const Metric& metric, std::span<const Selected> selected) {
    HeldCover cover;
    for (const Selected& one : selected) {
        const Index center = one.ball.center;
        cover.push_back(
            {{center, std::ranges::max(metric.distances(center, one.cluster))}, one.cluster});
    }
    return cover;
}

class PriceBisection {
public:
    PriceBisection(const ClusteringInstance& instance, const CoverPricing& pricing,
                   const Context& context)
        : instance_(instance),
          pricing_(pricing),
          context_(context),
          table_(instance.metric, context) {}

    /// Returns a lower bound.
    double run_without_guess() {
        constexpr double rounding = 1 + 1e-12;
        const double radius = rounding * std::pow(context_.best_cost(), 1 / instance_.power);
        return cover(
            {std::vector<std::uint8_t>(table_.size(), 1), instance_.k, radius, instance_.power},
            std::nullopt);
    }

    /// Tries each ball as the largest. One of them is, so the least of their bounds is a bound.
    double run_with_guesses(double bound) {
        const double to_beat = context_.best_cost();
        std::vector<double> bounds(table_.size(), to_beat);
        for_each_index(table_.size(), [&](Index center) {
            Remainder rest{std::vector<std::uint8_t>(table_.size(), 1), instance_.k - 1, 0,
                           instance_.power};
            HeldPoints largest{{center, 0}};
            const auto row = table_.around(center);
            for (std::size_t i = 0; i < row.size() && rest.cost(row[i].distance) < to_beat; ++i) {
                rest.has[largest.points.emplace_back(row[i].point)] = 0;
                largest.ball.radius = rest.largest_radius = row[i].distance;
                const double cost = rest.cost(rest.largest_radius);
                if ((i + 1 == row.size() || row[i + 1].distance > row[i].distance) &&
                    cost * instance_.k >= bound) {
                    stop_if_asked(context_);
                    bounds[center] = std::min(bounds[center], cost + cover(rest, largest));
                }
            }
        });
        // Once more, so that of equal covers the host keeps the same on any number of threads.
        if (best_.answer()) {
            context_.submit(*best_.answer());
        }
        return std::ranges::min(bounds);
    }

private:
    /// Bisects the price of a ball until the two families around the allowed count are neighbours.
    /// Returns a bound for the remainder, which is infinite if that has no cover.
    double cover(const Remainder& remainder, const std::optional<HeldPoints>& guess) {
        Ascent many = ascend(table_, remainder, 0);
        if (size_of(many.selected) <= remainder.balls) {
            offer(grown(instance_.metric, many.selected), guess);
            return 0;
        }
        // At this price, too many balls prove a bound above the cost of any cover.
        double high = remainder.largest_radius > 0
                          ? 2 * (remainder.balls + 1) * remainder.cost(remainder.largest_radius)
                          : 1;
        Ascent few = ascend(table_, remainder, high);
        if (size_of(few.selected) > remainder.balls) {
            return infinity;
        }
        double bound = std::max(0.0, few.bound);
        double low = 0;
        for (int step = 0; step < 200 && high - low > 1e-9 * high && !context_.should_stop();
             ++step) {
            const double price = (low + high) / 2;
            Ascent ascent = ascend(table_, remainder, price);
            bound = std::max(bound, ascent.bound);
            const bool too_many = size_of(ascent.selected) > remainder.balls;
            (too_many ? low : high) = price;
            (too_many ? many : few) = std::move(ascent);
        }
        offer(grown(instance_.metric, few.selected), guess);
        if (auto merged = merge_families(instance_.metric, table_, many.selected, few.selected,
                                         remainder.balls, pricing_)) {
            offer(std::move(*merged), guess);
        }
        return bound;
    }

    void offer(HeldCover held, const std::optional<HeldPoints>& guess) {
        if (guess) {
            held.push_back(*guess);
        }
        const auto [solution, cost] = pricing_.solution(held);
        if (cost < infinity && best_.offer(cost, guess ? guess->ball.center : -1, solution)) {
            context_.submit(solution);
        }
    }

    const ClusteringInstance& instance_;
    const CoverPricing& pricing_;
    const Context& context_;
    BallTable table_;
    FirstBest<Solution> best_;
};

}  // namespace

std::optional<HeldCover> merge_families(const Metric& metric, const BallTable& table,
                                        std::span<const Selected> many,
                                        std::span<const Selected> few, Index most,
                                        const CoverPricing& pricing) {
    const std::vector<Group> groups = groups_of(many, few, table.size());
    if (size_of(groups) > most) {
        return std::nullopt;
    }
    std::vector<GroupChoice> choices;
    for (const Group& group : groups) {
        std::vector<Index> points;
        for (const Selected& ball : group) {
            std::ranges::copy(ball.cluster, std::back_inserter(points));
        }
        choices.push_back({grown(metric, group), {table.enclosing(points), points}});
    }
    return cheapest_mix(choices, most - size_of(groups), pricing);
}

double cover_by_prices(const ClusteringInstance& instance, const CoverPricing& pricing,
                       bool guesses, const Context& context) {
    PriceBisection method(instance, pricing, context);
    const double bound = method.run_without_guess();
    context.state_bound(bound);
    return guesses ? std::max(bound, method.run_with_guesses(bound)) : bound;
}

Parameter guessing_parameter() {
    return {.name = "guess_up_to",
            .type = ParameterType::integer,
            .default_value = "60",
            .minimum = 0,
            .maximum = BallTable::most_points,
            .help = "the most points on which it tries every ball as the largest"};
}

void check_ball_table(const ClusteringInstance& instance, const Arguments& /*arguments*/) {
    if (!instance.metric.symmetric()) {
        throw Refusal("it needs symmetric distances");
    }
    require_at_most(BallTable::most_points, instance);
}

}  // namespace circa::engines
