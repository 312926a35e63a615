#include "uncapacitated/improver.hpp"

#include "uncapacitated/dive.hpp"
#include "uncapacitated/swap_search.hpp"

#include <deque>
#include <set>

namespace circa::engines::uncapacitated {
namespace {

struct ImproverTuning {
    /// A better plan also lets the bound rule out more sites.
    static constexpr double effort = 0.9;
    static constexpr double waits_for = 2e7;  ///< Most small instances are proved by then.
    /// Open sites in a neighbourhood. Small ones are quick, and large ones can shift a whole
    /// pattern.
    static constexpr std::array neighbourhood_sizes{12, 24, 24, 48, 48, 96, 200};
    /// Candidates for each of them.
    static constexpr std::array candidate_counts{4, 8, 8, 16, 32};
    static constexpr std::array sweeps{30, 100, 300};
    static constexpr double dive_chance = 0.5;  ///< Otherwise it anneals.
};

}  // namespace

Improver::Improver(Task& task, const Model& model, std::span<const double> prices, Random random)
    : task_(task),
      model_(model),
      decisions_(first_decisions(task, model)),
      relaxation_(model, decisions_),
      random_(random) {
    relaxation_.prove(prices);
}

/// Drops all but `count` of the columns. Those of least reduced cost lie close together, so chance
/// has a say.
void Improver::keep_promising(std::span<const Index> columns, Index count, Decisions& decisions) {
    std::vector<std::pair<double, Index>> ranked;
    for (const Index column : columns) {
        ranked.emplace_back(relaxation_.rise_if_taken(column) * random_.uniform(), column);
    }
    std::ranges::sort(ranked);
    for (Index rank = count; rank < size_of(ranked); ++rank) {
        decisions.states[ranked[rank].second] = ColumnState::out;
    }
}

void Improver::polish(std::span<const Index> columns, const ShouldStop& should_stop) {
    if (should_stop()) {
        return;
    }
    // All but a few candidates for each site would only slow the descent.
    constexpr Index candidates_per_site = 20;
    Decisions decisions = decisions_;
    keep_promising(relaxation_.free_columns(), candidates_per_site * (size_of(columns) + 1),
                   decisions);
    std::ranges::for_each(
        columns, [&](Index column) { decisions.states[column] = decisions_.states[column]; });
    const Reduction less = wary_reduction(task_, model_, decisions);
    SwapState state(less.model, less.decisions.least, less.decisions.most,
                    less.model.columns_of(model_.sites_of(columns)));
    descend(state, should_stop);
    task_.try_sites(less.model.sites_of(state.open()));
}

/// Marks blocks around a random one, until about `wanted` more open columns reach into them.
void Improver::spread(Index wanted, const std::vector<bool>& is_open, std::vector<bool>& inside) {
    std::vector<std::vector<Index>> open_in(inside.size());
    for (Index column = 0; column < model_.column_count(); ++column) {
        for (const Index block : is_open[column] ? std::span(model_.columns[column].blocks)
                                                 : std::span<const Index>()) {
            open_in[block].push_back(column);
        }
    }
    std::set<Index> met;
    std::deque<Index> queue;
    // It starts afresh wherever it runs dry, since clusters may lie apart.
    for (Index starts = 0; size_of(met) < wanted && starts <= wanted;) {
        if (queue.empty()) {
            queue.push_back(random_.below(size_of(inside)));
            ++starts;
        }
        inside[queue.front()] = true;
        for (const Index column : open_in[queue.front()]) {
            if (met.insert(column).second) {
                queue.insert(queue.end(), model_.columns[column].blocks.begin(),
                             model_.columns[column].blocks.end());
            }
        }
        queue.pop_front();
    }
}

/// Frees the open columns of a neighbourhood, and its best closed ones. Half of the neighbourhoods
/// have two parts, so that a site can move far.
Decisions Improver::draw_neighbourhood(const std::vector<Index>& open) {
    const Index wanted = random_.pick(ImproverTuning::neighbourhood_sizes);
    std::vector<bool> is_open(model_.columns.size());
    std::ranges::for_each(open, [&](Index column) { is_open[column] = true; });
    std::vector<bool> inside(blocks_for(model_.row_count()), wanted >= size_of(open));
    const Index parts = 1 + random_.below(2);
    for (Index part = 0; part < parts && wanted < size_of(open) && !inside.empty(); ++part) {
        spread(2 * wanted / parts, is_open, inside);
    }
    Decisions freeing = decisions_;
    std::vector<Index> candidates;
    Index freed = 0;
    for (const Index column : relaxation_.free_columns()) {
        const std::vector<Index>& blocks = model_.columns[column].blocks;
        const bool near = blocks.empty() || inside[blocks[blocks.size() / 2]];
        if (near && !is_open[column]) {
            candidates.push_back(column);
        } else if (!near) {
            freeing.states[column] = is_open[column] ? ColumnState::in : ColumnState::out;
        }
        freed += near && is_open[column] ? 1 : 0;
    }
    constexpr Index fewest_candidates = 100;
    const Index kept =
        std::max(fewest_candidates, freed * random_.pick(ImproverTuning::candidate_counts));
    keep_promising(candidates, kept, freeing);
    return freeing;
}

void Improver::improve_neighbourhood(const ShouldStop& should_stop) {
    const std::vector<Index> sites = task_.best.value();
    const Reduction less =
        wary_reduction(task_, model_, draw_neighbourhood(model_.columns_of(sites)));
    const Decisions& limits = less.decisions;
    std::optional<SwapState> state(std::in_place, less.model, limits.least, limits.most,
                                   less.model.columns_of(sites));
    const double before = state->cost();
    if (random_.chance(ImproverTuning::dive_chance)) {
        state.emplace(less.model, limits.least, limits.most,
                      dive(less.model, limits, less.of_rows(relaxation_.prices()), before, random_,
                           should_stop));
        descend(*state, should_stop);
    } else {
        anneal(*state, random_.pick(ImproverTuning::sweeps), random_, should_stop);
    }
    if (state->cost() < before) {
        task_.try_sites(less.model.sites_of(state->open()));
    }
}

Worker improving_worker(Task& task, const Model& model, std::vector<double> prices, int width) {
    return {.run =
                [&task, &model, prices = std::move(prices),
                 improvers = std::make_shared<PerLane<Improver>>()](const Turn& turn) {
                    Improver& improver = improvers->at(turn.lane, [&] {
                        return Improver(task, model, prices, Random(turn.seed));
                    });
                    // A large neighbourhood is cut short, unless the search has been long.
                    const ShouldStop ended = work_slice(turn.search_work / 2, turn.should_stop);
                    do {
                        improver.improve_neighbourhood(ended);
                        task.best.submit_if_due();
                    } while (!turn.is_over() && !ended());
                },
            .width = [width] { return width; },
            .progress = [&task] { return -task.best.cost(); },
            .effort = ImproverTuning::effort,
            .waits_for = ImproverTuning::waits_for};
}

}  // namespace circa::engines::uncapacitated
