#include "cover/exact/cover_search.hpp"

#include "cover/exact/cover_model.hpp"
#include "set_cover/dive.hpp"
#include "set_cover/greedy.hpp"
#include "set_cover/lagrangian.hpp"
#include "set_cover/search.hpp"
#include "set_cover/weighting.hpp"

namespace circa::cover {
namespace {

using engines::CoverModel;
using engines::ReducedCover;

struct CoverTuning {
    /// The local search finds the optimum early, and the proof is what takes long.
    static constexpr double improver_effort = 0.5;
    static constexpr double work_before_improver = 5e6;
    /// With more columns for each row, most are useless. Prices then tell them apart far sooner
    /// than the tests for dominance do.
    static constexpr engines::Threshold most_unpriced_columns{"columns_per_row", 4};
    static constexpr engines::Threshold few_entries{"unpriced_cover_entries", 50'000};
    /// A level lies this share of the gap above the last. After a level of little work, that
    /// doubles.
    static constexpr double first_step = 0.03;
    static constexpr double quick_level = 3e7;
    static constexpr double least_kept =
        0.2;  ///< Of the best cover, in a dive that starts from it.
    static constexpr double most_kept = 0.7;
};

void offer_columns(const ReducedCover& reduced, std::span<const Index> columns, BestSites& best) {
    best.offer(reduced.in_first_model(columns), reduced.offset + reduced.model.cost_of(columns));
}

/// Half of its dives keep a part of the best cover.
engines::Worker diving_worker(const ReducedCover& core, std::vector<double> prices, BestSites& best,
                              const engines::CostGrid& grid) {
    const auto dive = [&, grid, prices = std::move(prices)](const engines::Turn& turn) {
        Random random(turn.seed);
        const double kept_share =
            random.chance(0.5) ? 0
                               : random.uniform(CoverTuning::least_kept, CoverTuning::most_kept);
        std::vector<Index> kept;
        for (const Index site : best.value()) {
            if (const auto column = std::ranges::lower_bound(core.origin, site);
                column != core.origin.end() && *column == site && random.chance(kept_share)) {
                kept.push_back(static_cast<Index>(column - core.origin.begin()));
            }
        }
        const double limit = grid.cutoff(best.cost()) - core.offset;
        if (const auto found = dive_for_cover(core.model, prices, std::move(kept), limit, random,
                                              turn.should_stop)) {
            offer_columns(core, *found, best);
        }
    };
    return {.run = dive,
            .width = [&] { return core.offset < infinity ? engines::thread_count() : 0; },
            .progress = [&] { return -best.cost(); },
            .effort = CoverTuning::improver_effort};
}

class CoverProof {
public:
    CoverProof(ReducedCover reduced, BestSites& best, const engines::CostGrid& grid,
               const Context& context)
        : reduced_(std::move(reduced)), best_(best), context_(context), grid_(grid) {}

    void run() {
        offer_columns(reduced_, greedy_cover(reduced_.model), best_);
        state_bound(0);
        const CoverModel& model = reduced_.model;
        const bool is_wide = CoverTuning::most_unpriced_columns.is_passed_by(
                                 1.0 * model.column_count() / std::max(1, model.row_count())) &&
                             CoverTuning::few_entries.is_passed_by(model.entry_count());
        if (is_wide ? prove_by_levels() : prove_plainly()) {
            context_.state_bound(best_.cost() * (1 - 2 * engines::CostGrid::tolerance));
            state_bound(infinity);
        }
    }

private:
    double cutoff() const { return grid_.cutoff(best_.cost()); }

    void state_bound(double bound) const {
        context_.state_bound(std::min(best_.cost(), grid_.round_up(std::min(bound, cutoff()))));
    }

    bool prove_plainly() {
        reduced_.simplify(should_stop_);
        offer_columns(reduced_, greedy_cover(reduced_.model), best_);
        return rule_out(reduced_, infinity, {improving_worker(reduced_, best_, grid_)});
    }

    /// Rules out one level of cost after another. Under a low level the prices fix nearly all
    /// columns, however poor the best cover is. The improvers work on a core of the cheapest
    /// columns.
    bool prove_by_levels() {
        const engines::PricedColumns priced = engines::price_columns(
            reduced_.model, [&] { return cutoff() - reduced_.offset; },
            [&](double bound) { state_bound(reduced_.offset + bound); }, should_stop_);
        ReducedCover core = reduced_;
        core.decide({}, engines::columns_outside_core(reduced_.model, priced));
        // The core keeps all rows, so the prices fit it.
        const std::vector improvers{diving_worker(core, priced.prices, best_, grid_),
                                    improving_worker(core, best_, grid_)};
        const double root = reduced_.offset + priced.bound;
        double reached = root;
        for (double step = CoverTuning::first_step; reached < cutoff() && !should_stop_();) {
            const double least_rise = std::max(step * (cutoff() - root), grid_.unit());
            const double level =
                std::min(cutoff(), grid_.cutoff(grid_.round_up(reached) + least_rise));
            ReducedCover left = reduced_;
            engines::decide_by_prices(left, priced, level - root);
            const double first_work = work_;
            if (!rule_out(left, level, improvers)) {
                return false;
            }
            reached = level;
            state_bound(level);
            step *= work_ - first_work < CoverTuning::quick_level ? 2 : 1;
        }
        return reached >= cutoff();
    }

    /// Returns whether nothing in `left` is below both the level and the cutoff.
    bool rule_out(const ReducedCover& left, double level, std::vector<engines::Worker> workers) {
        if (left.offset == infinity) {
            return true;
        }
        const auto own_cutoff = [&] { return std::min(level, cutoff()) - left.offset; };
        engines::CoverSearch proof(
            left.model,
            {own_cutoff, [&](const auto& columns) { offer_columns(left, columns, best_); },
             [&](double bound) { state_bound(std::min(level, left.offset + bound)); }});
        engines::Worker proving = proof.worker();
        proving.run = [&](const engines::Turn& turn) {
            proof.run(turn);
            work_ += turn.clock.elapsed();
        };
        workers.insert(workers.begin(), {proving, proof.cutting_worker()});
        engines::run_portfolio(std::move(workers), {[&] { return own_cutoff() - proof.bound(); },
                                                    should_stop_, context_.seed() + rounds_++});
        return proof.bound() >= own_cutoff();
    }

    ReducedCover reduced_;
    BestSites& best_;
    const Context& context_;

    engines::CostGrid grid_;
    engines::ShouldStop should_stop_ = [this] { return best_.should_stop(); };
    std::uint64_t rounds_ = 0;
    std::atomic<double> work_ = 0;  ///< Of the proofs.
};

}  // namespace

engines::Worker improving_worker(const ReducedCover& reduced, BestSites& best,
                                 const engines::CostGrid& grid) {
    const CoverModel& model = reduced.model;
    const auto improve =
        [&, grid, searches = std::make_shared<engines::PerLane<engines::WeightingSearch>>()](
            const engines::Turn& turn) {
            engines::WeightingSearch& weighting = searches->at(turn.lane, [&] {
                return engines::WeightingSearch(model, greedy_cover(model), Random(turn.seed));
            });
            if (const auto found = weighting.find(grid.cutoff(best.cost()) - reduced.offset,
                                                  INT64_MAX, [&] { return turn.is_over(); })) {
                offer_columns(reduced, *found, best);
            }
            best.submit_if_due();
        };
    // Each has a copy of the pairs.
    const auto lanes = static_cast<int>(1 + most_pairs.value() / 2 / (model.entry_count() + 1));
    return {
        .run = improve,
        .width = [&,
                  lanes] { return model.row_count() > 0 && reduced.offset < infinity ? lanes : 0; },
        .progress = [&] { return -best.cost(); },
        .effort = CoverTuning::improver_effort,
        .waits_for = CoverTuning::work_before_improver};
}

void search_covers(ReducedCover reduced, BestSites& best, const engines::CostGrid& grid,
                   const Context& context) {
    CoverProof(std::move(reduced), best, grid, context).run();
}

}  // namespace circa::cover
