#include "msd/heuristics/chain.hpp"

#include "msd/extension.hpp"
#include "msd/heuristics/tuning.hpp"
#include "msd/heuristics/witness_partition.hpp"
#include "search/annealing_schedule.hpp"

#include <cassert>

namespace circa::msd {
namespace {

/// The schedule's length is in moves, and its temperatures are shares of the cost of an average
/// cluster.
WitnessPartition anneal(WitnessPartition current, const engines::AnnealingSchedule& schedule,
                        const Context& context, Random& random) {
    WitnessPartition best = current;
    WitnessPartition changed = current;
    for (std::int64_t move = 0;
         move < schedule.length && best.cost() > 0 && (move % 16 != 0 || !context.should_stop());
         ++move) {
        changed = current;
        changed.ruin_and_rebuild(random);
        const double allowance = engines::tolerated_rise(schedule.temperature(move), random) *
                                 best.cost() / std::max(1, best.cluster_count());
        if (changed.cost() <= current.cost() || changed.cost() < current.cost() + allowance) {
            std::swap(current, changed);
            if (current.cost() < best.cost()) {
                best = current;
            }
        }
    }
    assert(best.is_consistent());
    return best;
}

}  // namespace

Found anneal_chain(const SearchData& data, const Found& start, std::span<const Index> sample,
                   std::int64_t moves, Random random,
                   const std::function<void(const Found&)>& improved) {
    const ClusteringInstance& instance = data.instance;
    Witnesses witnesses(instance);
    witnesses.add(sample, data.context);
    std::vector<Index> labels;
    std::ranges::transform(witnesses.points(), std::back_inserter(labels),
                           [&](Index point) { return start.assignment[point]; });
    Found best = start;
    for (int round = 0; round < chain_tuning.most_rounds && !data.context.should_stop(); ++round) {
        const bool hot = round < chain_tuning.hot_rounds;
        const double temperature =
            (hot ? chain_tuning.hot_temperature : chain_tuning.cool_temperature) *
            (instance.power > 1 ? 1 : chain_tuning.plain_cooling);
        const engines::AnnealingSchedule schedule{
            moves / (hot ? chain_tuning.hot_round_divisor : chain_tuning.cool_round_divisor),
            temperature, 0, engines::Cooling::linear};
        const WitnessPartition partition =
            anneal({instance, witnesses, labels}, schedule, data.context, random);
        if (partition.cost() == infinity || (!hot && partition.cost() >= best.cost)) {
            break;
        }
        labels.assign(partition.labels().begin(), partition.labels().end());
        Extension extension = extend(data, witnesses, labels, true);
        if (extension.cost < best.cost) {
            best = {std::move(extension.assignment), extension.cost};
            improved(best);
        }
        witnesses.add(extension.trouble, data.context);
        if (!hot && witnesses.size() == size_of(labels)) {
            break;
        }
    }
    best.witnesses.assign(witnesses.points().begin(), witnesses.points().end());
    return best;
}

}  // namespace circa::msd
