#include "uncapacitated/dive.hpp"

namespace circa::engines::uncapacitated {
namespace {

struct DiveTuning {
    static constexpr int first_steps = 150;
    static constexpr int steps = 50;
    static constexpr double step_size = 0.05;
    static constexpr int patience = 8;
    static constexpr double noise = 0.6;  ///< Shares shrink by up to this, so that dives differ.
    static constexpr double whole_share = 0.95;  ///< A column with this share counts as open.
    static constexpr double pace = 0.12;         ///< This share of the other open ones follows.
};

}  // namespace

std::vector<Index> dive(const Model& model, Decisions decisions, std::vector<double> prices,
                        double limit, Random& random, const ShouldStop& should_stop) {
    using Tuning = DiveTuning;
    std::vector<Index> open;
    std::vector<double> scales;
    for (bool last = false; !last;) {
        Relaxation relaxation(model, decisions);
        Volume volume = relaxation.ascent(
            {std::move(prices), std::move(scales), Tuning::step_size, Tuning::patience});
        volume.ascend(open.empty() ? Tuning::first_steps : Tuning::steps, limit, should_stop);
        std::vector<std::pair<double, Index>> ranked;
        double fractional = 0;
        for (const Index column : relaxation.free_columns()) {
            const double share = volume.share(column);
            ranked.emplace_back(
                share < Tuning::whole_share ? share * random.uniform(Tuning::noise, 1) : share,
                column);
            fractional += share < Tuning::whole_share ? share : 0;
        }
        std::ranges::sort(ranked, std::greater());
        const double room = limit - relaxation.prove(volume.prices());
        last = fractional < 1 || room <= 0 || should_stop();
        auto more = static_cast<Index>(last ? std::round(fractional)
                                            : std::ceil(Tuning::pace * fractional));
        for (const auto& [share, column] : ranked) {
            if (size_of(open) < decisions.most && (share >= Tuning::whole_share || more-- > 0)) {
                decisions.states[column] = ColumnState::in;
                open.push_back(column);
            } else if (relaxation.rise_if_taken(column) >= room) {
                decisions.states[column] = ColumnState::out;
            }
        }
        last = last || size_of(open) == decisions.most;
        prices = volume.prices();
        scales = volume.scales();
    }
    return open;
}

}  // namespace circa::engines::uncapacitated
