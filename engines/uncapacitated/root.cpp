#include "uncapacitated/root.hpp"

#include "search/portfolio.hpp"
#include "search/threshold.hpp"
#include "uncapacitated/candidates.hpp"
#include "uncapacitated/first_prices.hpp"
#include "uncapacitated/improver.hpp"

#include <numeric>

namespace circa::engines::uncapacitated {
namespace {

struct RootTuning {
    /// The first models have this many columns for each open site, so that the prices settle and a
    /// good plan comes early. Later ones grow, up to 160 MB.
    static constexpr Threshold first_per_site{"root_columns_per_site", 48};
    static constexpr Threshold fewest_columns{"root_columns", 1000};
    static constexpr Threshold first_blocks{"root_blocks", 1'500'000};
    static constexpr int growth = 3;
    static constexpr std::int64_t most_blocks = 4'500'000;
    /// Of each round, and the last of all later ones. A hurried ascent gets near the top sooner,
    /// and a patient one gets higher.
    struct Pace {
        int steps;
        int patience;
    };
    static constexpr std::array<Pace, 4> paces{{{100, 4}, {150, 5}, {200, 9}, {400, 20}}};
    static constexpr double room = 0.2;              ///< For the prices to rise in one round.
    static constexpr double least_step_size = 0.01;  ///< At the start of a round.
    static constexpr double least_progress = 0.05;   ///< Of the gap; a round with less is slow.
    static constexpr double least_share = 0.01;  ///< A site with less does not stay in the core.
};

}  // namespace

Root::Root(Task& task, Random random)
    : task_(task),
      random_(random),
      states_(task.site_count(), ColumnState::free),
      start_{first_prices(task)} {
    std::ranges::for_each(task.forced, [&](Index site) { states_[site] = ColumnState::in; });
}

std::vector<double> Root::caps_with_room(double share) const {
    const std::vector<double> paid = task_.serve(task_.best.value()).first;
    const double mean =
        std::accumulate(prices().begin(), prices().end(), 0.0) / std::max(1, task_.row_count());
    std::vector<double> caps(paid.size());
    for (Index row = 0; row < task_.row_count(); ++row) {
        const bool was_held_back = row < model_.row_count() && prices()[row] >= model_.caps[row];
        // The best sites must cost in the model what they truly do.
        const double level = std::max(prices()[row], paid[row]);
        const double spare = mean > 0 ? mean : task_.penalty(row);
        caps[row] = level + (was_held_back ? level + spare : share * (level + spare / 10));
    }
    return caps;
}

std::vector<Index> Root::free_sites() const {
    std::vector<Index> sites;
    for (Index site = 0; site < task_.site_count(); ++site) {
        if (states_[site] == ColumnState::free) {
            sites.push_back(site);
        }
    }
    return sites;
}

bool Root::rebuild(std::vector<double> caps) {
    std::vector<Index> taken;
    for (Index site = 0; site < task_.site_count(); ++site) {
        if (states_[site] == ColumnState::in) {
            taken.push_back(site);
        }
    }
    const Candidates candidates(task_, taken, favourites_, free_sites(), random_);
    const std::int64_t sites = task_.site_count();
    const std::int64_t columns =
        size_ * std::max(RootTuning::fewest_columns.cap(sites),
                         RootTuning::first_per_site.cap(sites) * candidates.essential);
    // A row takes as much memory as a few blocks.
    const std::int64_t room = std::max(
        RootTuning::most_blocks / 2, RootTuning::most_blocks - 2 * std::int64_t{task_.row_count()});
    model_ = {};
    model_ = build_model(
        task_, std::move(caps),
        std::span(candidates.order).first(std::min<std::size_t>(candidates.order.size(), columns)),
        candidates.essential, std::min(size_ * RootTuning::first_blocks.value(), room));
    return model_.columns.size() == candidates.order.size();
}

Decisions Root::decisions() const {
    Decisions decisions{{}, task_.least_open(), task_.most_open};
    for (const Column& column : model_.columns) {
        decisions.states.push_back(states_[column.site]);
    }
    return decisions;
}

std::vector<double> Root::shares_in(const Model& model) const {
    std::vector<double> shares(model.columns.size());
    std::ranges::transform(model.columns, shares.begin(),
                           [&](const Column& column) { return shares_[column.site]; });
    return shares;
}

/// Opens the columns with the largest shares, and descends from there.
void Root::round_shares(const Volume& volume, const Relaxation& relaxation) {
    std::vector<Index> columns = relaxation.free_columns();
    std::ranges::sort(columns, std::greater(), [&](Index column) { return volume.share(column); });
    double count = 0;
    favourites_.clear();
    shares_.assign(task_.site_count(), 0);
    for (const Index column : columns) {
        shares_[model_.columns[column].site] = static_cast<float>(volume.share(column));
        count += volume.share(column);
        if (volume.share(column) > RootTuning::least_share) {
            favourites_.push_back(model_.columns[column].site);
        }
    }
    columns.resize(std::min<std::size_t>(columns.size(), std::lround(count)));
    for (Index column = 0; column < model_.column_count(); ++column) {
        if (states_[model_.columns[column].site] == ColumnState::in) {
            columns.push_back(column);
        }
    }
    Improver(task_, model_, prices(), random_).polish(columns, task_.should_stop);
}

void Root::bound_all_sites(Relaxation& relaxation, bool complete, double work) {
    relaxation.prove(prices());
    const std::vector<double>& paid = relaxation.prices();
    const std::vector<Index> sites = free_sites();
    SitePrices priced{std::vector<double>(task_.site_count()), {}};
    if (!complete) {
        double level = infinity;  // A site that is dearer than this is not chosen.
        for (const Index column : relaxation.free_columns()) {
            const double reduced = relaxation.reduced_cost(column);
            level = relaxation.rise_if_taken(column) > 0 ? std::min(level, reduced) : level;
        }
        const double pairs =
            static_cast<double>(lanes * model_.block_count()) / model_.column_count();
        priced = price_sites(task_, paid, sites, level, pairs, work_slice(work, task_.should_stop));
        favourites_.insert(favourites_.end(), priced.promising.begin(), priced.promising.end());
    }
    double sum = std::accumulate(paid.begin(), paid.end(), 0.0);
    Index taken = 0;
    for (Index column = 0; column < model_.column_count(); ++column) {
        const Index site = model_.columns[column].site;
        priced.reduced[site] = relaxation.reduced_cost(column);
        sum += states_[site] == ColumnState::in ? task_.opening[site] : 0;
        taken += states_[site] == ColumnState::in ? 1 : 0;
    }
    CheapestChoice choice;
    const double chosen =
        choice.choose(priced.reduced, sites, task_.least_open() - taken, task_.most_open - taken);
    const double bound = less_rounding(sum + chosen, sum + std::abs(chosen));
    const double room = task_.cutoff() - bound;
    for (const Index site : room > 0 ? std::span(sites) : std::span<const Index>()) {
        if (choice.rise_if_taken(priced.reduced[site]) >= room) {
            states_[site] = ColumnState::out;
        } else if (choice.rise_if_dropped(priced.reduced[site]) >= room) {
            states_[site] = ColumnState::in;
        }
    }
    bound_ = std::max(bound_, bound);
    task_.state_bound(bound_);
}

/// The improvers leave half of the threads to the ascent's own loops.
void Root::ascend(Volume& volume, int steps) {
    std::atomic<bool> is_done = false;
    std::atomic<double> reached = volume.bound();
    const Worker ascent{.run =
                            [&](const Turn& turn) {
                                volume.ascend(steps, aim_for(task_.cutoff()), [&] {
                                    reached = volume.bound();
                                    turn.give_way();
                                    return turn.should_stop();
                                });
                                is_done = true;
                            },
                        .width = [] { return 1; },
                        .progress = [&] { return reached.load(); }};
    run_portfolio({ascent, improving_worker(task_, model_, prices(), half_of_threads())},
                  {[&] { return is_done ? 0 : aim_for(task_.cutoff()) - reached; },
                   task_.should_stop, random_.bits()});
}

void Root::run_round() {
    using Tuning = RootTuning;
    const int most_patient = core_misleads_ ? 1 : size_of(Tuning::paces) - 1;
    const Tuning::Pace pace = Tuning::paces.at(std::min(rounds_++, most_patient));
    const WorkClock clock;
    const bool complete = rebuild(caps_with_room(Tuning::room));
    if (task_.should_stop()) {
        return;
    }
    Improver(task_, model_, prices(), Random(random_.bits()))
        .polish(model_.columns_of(task_.best.value()), task_.should_stop);
    Relaxation relaxation(model_, decisions());
    start_.patience = pace.patience;
    Volume volume = relaxation.ascent(start_);
    const double before = bound_;
    const double first_estimate = std::max(volume.bound(), bound_);
    ascend(volume, pace.steps);
    start_ = {volume.prices(), volume.scales(),
              std::max(volume.step_size(), Tuning::least_step_size)};
    if (task_.should_stop() && !complete) {
        return;
    }
    round_shares(volume, relaxation);
    bound_all_sites(relaxation, complete, clock.elapsed());
    core_misleads_ = volume.bound() - bound_ > task_.cutoff() - volume.bound();
    const bool slow = bound_ - before < Tuning::least_progress * (task_.cutoff() - before);
    settled_ = complete && slow && rounds_ > 2;
    // A larger core pays once the sites outside it hold the bound down more than the prices do.
    if (rounds_ >= size_of(Tuning::paces) &&
        volume.bound() - first_estimate <
            volume.bound() - bound_ + Tuning::least_progress * (task_.cutoff() - bound_)) {
        size_ = std::min<std::int64_t>(Tuning::growth * size_, task_.site_count());
    }
}

}  // namespace circa::engines::uncapacitated
