#include "msr/local_search/search.hpp"

#include "common/parallel.hpp"

namespace circa::msr {
namespace {

constexpr Index chain_count = 2;

Schedule schedule_for(const Balls& start, std::int64_t moves_per_ball, double hottest) {
    const auto proper = std::ranges::count_if(start, [](const Ball& ball) { return ball.radius > 0; });
    return {moves_per_ball * (proper + 1), hottest, hottest / 10};
}

}  // namespace

LocalSearch::LocalSearch(const Landscape& landscape, Incumbent& incumbent) : landscape_(landscape), incumbent_(incumbent) {
    for (Index chain = 0; chain < chain_count; ++chain) {
        chains_.emplace_back(landscape, Random(landscape.context.seed(), chain));
    }
}

Balls LocalSearch::balls_of_like_size() const {
    const ClusteringInstance& instance = landscape_.instance;
    const auto cover_with = [&](Index count) {
        Balls balls;
        for (const auto* cell : landscape_.tree.parts(count)) {
            const double radius = std::ranges::max(instance.metric.distances(cell->pivot, landscape_.tree.points(*cell)));
            balls.push_back({cell->pivot, radius < infinity ? radius : 0});
        }
        return balls;
    };
    const Index most = std::min(instance.k, 256);
    Balls best = cover_with(most);
    for (Index count = most / 2; count > 1 && instance.opening_cost > 0; count /= 2) {
        Balls fewer = cover_with(count);
        if (total_cost(instance, fewer) < total_cost(instance, best)) {
            best = std::move(fewer);
        }
    }
    return best;
}

void LocalSearch::run_attempts(const std::vector<Attempt>& attempts) {
    const double to_beat = incumbent_.cost();
    std::vector<std::optional<Balls>> found(attempts.size());
    common::for_each_index(size_of(attempts), [&](Index i) {
        found[i] = chains_[i].improve(attempts[i].start, attempts[i].schedule, to_beat);
    });
    std::optional<Index> best;
    const auto cost = [&](Index i) { return found[i] ? total_cost(landscape_.instance, *found[i]) : infinity; };
    for (Index i = 0; i < size_of(attempts); ++i) {
        work_ += static_cast<double>(attempts[i].schedule.moves) * (1000 + 4.0 * chains_[i].witness_count()) + 50.0 * landscape_.instance.size();
        best = cost(i) < (best ? cost(*best) : to_beat) ? i : best;
    }
    if (best) {
        incumbent_.offer(found[*best].value_or(Balls{}));
        critical_ = chains_[*best].critical_points();
    }
}

void LocalSearch::seed() {
    constexpr std::int64_t moves_per_ball = 100;
    const Balls single = incumbent_.balls();
    std::vector<Attempt> attempts{{single, schedule_for(single, moves_per_ball, 0.02)}};
    if (landscape_.instance.k > 1) {
        const Balls even = balls_of_like_size();
        attempts.push_back({even, schedule_for(even, moves_per_ball, 0.02)});
    }
    run_attempts(attempts);
}

void LocalSearch::run_round(std::int64_t moves_per_ball) {
    const Balls best = incumbent_.balls();
    run_attempts({{best, schedule_for(best, moves_per_ball, 0.1)}, {best, schedule_for(best, moves_per_ball, 0.25)}});
}

void LocalSearch::polish(const Balls& start, std::int64_t moves_per_ball) {
    run_attempts({{start, schedule_for(start, moves_per_ball, 0.015)}});
}

}  // namespace circa::msr
