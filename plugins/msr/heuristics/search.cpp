#include "msr/heuristics/search.hpp"

#include "msr/heuristics/neighbourhoods.hpp"
#include "msr/heuristics/spread_cover.hpp"
#include "msr/heuristics/tuning.hpp"
#include "search/parallel.hpp"
#include "search/work_clock.hpp"

namespace circa::msr {
namespace {

/// Estimates of the work.
struct SearchWork {
    static constexpr double per_move = 1000;
    static constexpr double per_move_and_witness = 4;
    static constexpr double per_point = 50;  ///< For the check of a chain's cover.
    static constexpr double per_move_of_pass = 3000;
    static constexpr double per_point_of_pass = 2000;
};

Index proper_balls(const Balls& balls) {
    return static_cast<Index>(
        std::ranges::count_if(balls, [](const Ball& ball) { return ball.radius > 0; }));
}

bool has_many(const Balls& balls) {
    return proper_balls(balls) > search_tuning.most_balls_at_once;
}

Schedule schedule_for(const Balls& start, std::int64_t moves_per_ball, double hottest) {
    return {moves_per_ball * (proper_balls(start) + 1), hottest, hottest / search_tuning.cooling};
}

}  // namespace

LocalSearch::LocalSearch(const SearchData& data, Incumbent& incumbent, std::uint64_t seed)
    : data_(data),
      incumbent_(incumbent),
      chains_{Chain(data, Random(seed, 0)), Chain(data, Random(seed, 1))} {}

/// A ball around each of some cells of the tree. In a disconnected graph its cost may be infinite.
Balls LocalSearch::balls_of_like_size() const {
    const ClusteringInstance& instance = data_.instance;
    const auto cover_with = [&](Index count) {
        Balls balls;
        for (const auto* cell : data_.tree.parts(count)) {
            const bool late = data_.context.should_stop();
            const auto points = data_.tree.points(*cell);
            balls.push_back({cell->pivot, late ? infinity
                                               : std::ranges::max(instance.metric.distances(
                                                     cell->pivot, points))});
        }
        return balls;
    };
    const Index most = instance.metric.computes_whole_rows()
                           ? search_tuning.most_first_balls_on_graph.cap(instance.k)
                           : instance.k;
    Balls best = cover_with(most);
    for (Index count = size_of(best) / 2;
         count > 1 && instance.opening_cost > 0 && !data_.context.should_stop(); count /= 2) {
        Balls fewer = cover_with(count);
        if (total_cost(instance, fewer) < total_cost(instance, best)) {
            best = std::move(fewer);
        }
    }
    return best;
}

Balls LocalSearch::pass_over_neighbourhoods(const Balls& cover, std::int64_t moves_per_ball) {
    Random& random = chains_.front().random();
    const double widest = passes_++ == 0 ? 1 : search_tuning.widest_pass;
    const double heat = random.uniform(1, widest);
    const double size = search_tuning.clusters_per_neighbourhood * random.uniform(1, widest);
    Balls improved =
        improve_neighbourhoods(data_, cover,
                               {moves_per_ball, heat * search_tuning.neighbourhood_hottest,
                                search_tuning.neighbourhood_coldest},
                               static_cast<Index>(size), random);
    engines::count_work(SearchWork::per_move_of_pass * static_cast<double>(moves_per_ball) *
                            size_of(cover) +
                        SearchWork::per_point_of_pass * data_.instance.size());
    incumbent_.offer(improved);
    return improved;
}

void LocalSearch::run_attempts(const std::vector<Attempt>& attempts) {
    const double to_beat = incumbent_.cost();
    std::vector<std::optional<Balls>> found(attempts.size());
    engines::for_each_index(size_of(attempts), [&](Index i) {
        found[i] = chains_[i].improve(attempts[i].start, attempts[i].schedule, to_beat);
    });
    std::optional<Index> best;
    const auto cost = [&](Index i) {
        return found[i] ? total_cost(data_.instance, *found[i]) : infinity;
    };
    for (Index i = 0; i < size_of(attempts); ++i) {
        const double per_move =
            SearchWork::per_move + SearchWork::per_move_and_witness * chains_[i].witness_count();
        engines::count_work(static_cast<double>(attempts[i].schedule.length) * per_move +
                            SearchWork::per_point * data_.instance.size());
        best = cost(i) < (best ? cost(*best) : to_beat) ? i : best;
    }
    if (best) {
        incumbent_.offer(found[*best].value_or(Balls{}));
        critical_ = chains_[*best].critical_points();
    }
}

void LocalSearch::seed() {
    const ClusteringInstance& instance = data_.instance;
    const Balls single = incumbent_.value();
    if (instance.k >= instance.size() - instance.outliers) {
        Balls singletons;
        for (Index point = 0; point < instance.size() - instance.outliers; ++point) {
            singletons.push_back({point, 0});
        }
        incumbent_.offer(singletons);
    }
    if (incumbent_.cost() == 0 || data_.context.should_stop()) {
        return;
    }
    Balls even = balls_of_like_size();
    incumbent_.offer(even);
    // On a small input the annealing is as quick.
    if (Chain::small_input.is_passed_by(instance.size()) && !data_.context.should_stop()) {
        Balls spread = spread_cover(data_);
        incumbent_.offer(spread);
        if (proper_balls(spread) > size_of(single) &&
            total_cost(instance, spread) < total_cost(instance, even)) {
            even = std::move(spread);
        }
    }
    std::vector<Attempt> attempts;
    const bool many_is_better = has_many(even) && incumbent_.cost() < total_cost(instance, single);
    if (!has_many(single) && !many_is_better) {
        attempts.push_back({single, schedule_for(single, search_tuning.seed_moves,
                                                 search_tuning.seed_temperature)});
    }
    if (!has_many(even) && instance.k > 1 && total_cost(instance, even) < infinity) {
        attempts.push_back(
            {even, schedule_for(even, search_tuning.seed_moves, search_tuning.seed_temperature)});
    }
    run_attempts(attempts);
    if (const std::optional<Solution> start = data_.context.start()) {
        incumbent_.offer(balls_of(instance.metric, *start));
    }
    if (const Balls best = incumbent_.value(); has_many(best)) {
        pass_over_neighbourhoods(best, search_tuning.seed_moves / 2);
    }
}

void LocalSearch::run_round(std::int64_t moves_per_ball) {
    Balls best = incumbent_.value();
    if (!has_many(best)) {
        run_attempts({{best, schedule_for(best, moves_per_ball, search_tuning.warm_temperature)},
                      {best, schedule_for(best, moves_per_ball, search_tuning.hot_temperature)}});
        return;
    }
    for (std::int64_t moves = 0; moves < moves_per_ball && !data_.context.should_stop();
         moves += 2 * search_tuning.moves_per_pass) {
        best = pass_over_neighbourhoods(best, search_tuning.moves_per_pass);
    }
}

void LocalSearch::polish(const Balls& start, std::int64_t moves_per_ball) {
    const Schedule schedule =
        schedule_for(start, has_many(start) ? 0 : moves_per_ball, search_tuning.polish_temperature);
    if (!has_many(start)) {
        run_attempts({{start, schedule}});
    } else if (const std::optional<Balls> cover = chains_.front().improve(start, schedule)) {
        pass_over_neighbourhoods(*cover, moves_per_ball / 2);
    }
}

}  // namespace circa::msr
