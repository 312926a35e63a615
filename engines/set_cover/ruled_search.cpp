#include "set_cover/ruled_search.hpp"

#include "linear/cut_search.hpp"
#include "set_cover/ruled_annealing.hpp"

namespace circa::engines {

double search_ruled_cover(const RuledCover& model, const RuledSearch& search) {
    constexpr double annealing_effort =
        0.5;  // It finds the optimum early, and the proof is what takes long.
    const CutGoal& goal = search.goal;
    const auto offer = [&](const std::vector<Index>& columns) {
        if (model.cost_of(columns) < goal.cutoff()) {
            goal.found(columns);
        }
    };
    CutSearch proof([&] { return program_of(model); }, 0, {goal.cutoff, offer, goal.bound});

    IndexSets clients_of(model.costs.size());
    for (Index client = 0; client < size_of(model.clients); ++client) {
        for (const Index column : model.clients[client].columns) {
            clients_of[column].push_back(client);
        }
    }
    PerLane<RuledAnnealing> annealings;
    std::atomic<bool> is_spent = false;
    const Worker annealing{
        .run =
            [&](const Turn& turn) {
                RuledAnnealing& own = annealings.at(turn.lane, [&] {
                    return RuledAnnealing(model, clients_of, Random(turn.seed));
                });
                if (const auto columns = own.run(turn, goal.cutoff(), search.start)) {
                    offer(*columns);
                }
                if (turn.search_work > search.most_work) {
                    is_spent = true;
                }
            },
        .width = thread_count,
        .progress = [&] { return -goal.cutoff(); },
        .effort = annealing_effort};
    run_portfolio({annealing, proof.worker()},
                  {[&] { return goal.cutoff() - proof.bound(); },
                   [&] { return is_spent || search.should_stop(); }, search.seed});
    return proof.bound();
}

}  // namespace circa::engines
