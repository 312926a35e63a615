#include "capture/exact/swaps.hpp"

#include "search/parallel.hpp"

namespace circa::capture {
namespace {

/// How far a plan breaks the rows, and then what it loses.
using Merit = std::pair<double, double>;

/// The best site to add to `kept`, which is -1 for none. Those that break the rows by more than
/// `worst` are not priced.
std::pair<Merit, Index> best_addition(const Market& market, const std::vector<Index>& kept,
                                      double worst) {
    const std::vector<double> crowd = market.crowd_of(kept);
    std::vector<std::pair<Merit, Index>> choices{{{market.breach(kept), 0}, -1}};
    std::vector<Index> trial = kept;
    trial.push_back(0);
    for (Index site = 0; site < market.site_count() && size_of(kept) < market.most_open; ++site) {
        if (market.states[site] == ColumnState::free && std::ranges::count(kept, site) == 0) {
            trial.back() = site;
            choices.push_back({{market.breach(trial), 0}, site});
        }
    }
    worst = std::min(worst, std::ranges::min(choices).first.first);
    engines::for_each_index(
        size_of(choices),
        [&](Index i) {
            auto& [merit, site] = choices[i];
            merit.second = merit.first <= worst ? market.loss(crowd, site) : infinity;
        },
        market.is_worth_threads(size_of(choices)));
    return std::ranges::min(choices);
}

}  // namespace

void offer(const Market& market, const std::vector<Index>& open, BestSites& best) {
    if (size_of(open) <= market.most_open && market.breach(open) == 0) {
        best.offer(open, market.counted(market.loss(market.crowd_of(open))));
    }
}

void improve_by_swaps(const Market& market, std::vector<Index> open, BestSites& best,
                      const engines::ShouldStop& should_stop) {
    constexpr double least_gain = 1e-12;  // So that rounding cannot make it cycle.
    Merit merit{market.breach(open), market.loss(market.crowd_of(open))};
    offer(market, open, best);
    // Returns whether it found a better plan with the sites `kept`.
    const auto extend = [&](std::vector<Index> kept) {
        const auto [found, site] = best_addition(market, kept, merit.first);
        const bool breaks_less = found.first < merit.first * (1 - least_gain);
        const bool loses_less =
            found.first <= merit.first && found.second < merit.second * (1 - least_gain);
        if (!breaks_less && !loses_less) {
            return false;
        }
        if (site >= 0) {
            kept.push_back(site);
        }
        open = std::move(kept);
        merit = found;
        offer(market, open, best);
        return true;
    };
    for (Index failures = 0, place = 0; failures <= size_of(open) && !should_stop(); ++place) {
        while (failures == 0 && !should_stop() && extend(open)) {
        }
        ++failures;
        if (const Index leaving = open.empty() ? -1 : open[place % size_of(open)];
            leaving >= 0 && market.states[leaving] == ColumnState::free) {
            std::vector<Index> kept = open;
            std::erase(kept, leaving);
            failures = extend(std::move(kept)) ? 0 : failures;
        }
    }
}

}  // namespace circa::capture
