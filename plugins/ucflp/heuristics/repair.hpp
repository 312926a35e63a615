#pragma once

#include "capacitated/ascent.hpp"
#include "ucflp/engine.hpp"
#include "ucflp/heuristics/plan.hpp"

#include <circa/random.hpp>

namespace circa::ucflp {

/// Turns any assignment into a feasible one: it shifts and swaps clients under an overload
/// penalty, which grows at each facility until its load fits. One object serves one thread.
class Repair {
public:
    Repair(const Model& model, const Context& context);

    /// From the averaged solution of a relaxation. It gives up once the cost is above `limit`.
    ///
    /// Every other call is thrifty: it opens just enough room, and tries for `rounds` slow rises of
    /// the penalties before it opens more. That wins where sites are dear, and loses elsewhere.
    std::optional<Assignment> round(const Relaxation& relaxation, const Ascent& ascent, int rounds,
                                    double limit, Random& random);

    /// From the clients alone, with every facility on offer.
    std::optional<Assignment> construct(Random& random);

    /// In one greedy pass, which puts the loads first, the side rows second, and the cost last.
    std::optional<Assignment> place_strictly();

    /// From a feasible plan, which cheap overloads shake up at first. The outcome may be worse.
    /// The start may also lack least loads. The facilities in `kept` stay open.
    std::optional<Assignment> polish(const Assignment& start, Random& random,
                                     std::vector<bool> kept = {});

    /// A repeatable measure of the effort so far, in roughly nanoseconds.
    double work() const { return work_; }

private:
    struct Move {
        double gain = 0;
        std::optional<Arc> arc{};
        std::optional<Client> partner{};
    };

    std::optional<Assignment> settle(int thrifty_rounds, double limit, Random& random);
    std::vector<bool> choose_facilities(const Relaxation& relaxation, const Ascent& ascent,
                                        Random& random);
    void fit_count(std::vector<bool>& wanted, const Ascent& ascent) const;
    bool raise_penalties(bool everywhere, Random& random);
    void set_row_rates(std::span<const double> prices, Random& random);
    bool raise_row_rates(Random& random);
    void fill(Site facility);
    void descend();
    void consider(Client client, const Arc& arc, Move& best);
    void make(Client client, const Move& move);
    void improve(Client client);
    void try_closing(Site facility);
    void wake(Site facility);

    const Model& model_;
    Context context_;
    Plan plan_;
    bool is_large_with_rows_;
    std::vector<std::vector<Model::Customer>> customers_;  ///< Only if there are least loads.
    Opening opening_;
    bool thrifty_ = false;
    bool may_open_ = true;     ///< To relieve an overload.
    double unit_penalty_ = 0;  ///< About what it costs to move one unit of demand.
    double least_gain_ = 0;
    double row_rate_ = 0;  ///< About what it costs to change a row over pairs by 1.
    int row_rounds_ = 0;   ///< In which a side row was broken.
    std::vector<Client> queue_;
    std::vector<bool> queued_;
    double work_ = 0;
};

}  // namespace circa::ucflp
