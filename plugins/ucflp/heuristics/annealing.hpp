#pragma once

#include "capacitated/ascent.hpp"
#include "ucflp/engine.hpp"
#include "ucflp/heuristics/plan.hpp"

#include <circa/random.hpp>

namespace circa::ucflp {

/// Packs clients into given sites with next to no room to spare, where a descent ends overloaded.
/// It is simulated annealing: a client moves, and up to two come back in exchange. Each site's
/// overload penalty rises while it is overloaded, and sinks more slowly while it is not.
class Annealing {
public:
    /// Starts from the averaged solution of a relaxation in which every site is decided.
    Annealing(const Relaxation& relaxation, const Ascent& ascent);

    /// The cheapest assignment on the way that overloaded nothing. A round tries a few moves for
    /// each client.
    std::optional<Assignment> run(int rounds, const Context& context, Random& random);

    /// A repeatable measure of the effort so far, in roughly nanoseconds.
    double work() const { return work_; }

private:
    struct Move {
        Client client{};
        Arc arc;
    };

    /// A client of the other site, and what its service would cost more after the exchange.
    struct Partner {
        Client client{};
        double demand = 0;
        double rise = 0;
    };

    Index count_overloaded() const;
    void try_move(const Move& move, double temperature, Random& random);
    void shift(Client client, const Arc& arc);

    const Model& model_;
    Plan plan_;
    std::vector<Move> moves_;  ///< Those that the relaxation made are here several times.
    std::vector<Partner> partners_;
    double detour_ = 0;  ///< What a client's second choice costs more, on average.
    Index overloaded_ = 0;
    double service_ = 0;  ///< The change in service cost since the start.
    double best_service_ = infinity;
    std::optional<Assignment> best_;
    double work_ = 0;
};

}  // namespace circa::ucflp
