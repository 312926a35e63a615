#pragma once

#include "capacitated/ascent.hpp"
#include "capacitated/site_branching.hpp"
#include "cflp/exact/best_sites.hpp"
#include "search/tree.hpp"

#include <circa/random.hpp>

namespace circa::cflp {

/// What all threads of a search share.
struct Shared {
    const Task& task;
    Context context;
    BestSites& best;
};

/// Tries the sites with the largest shares in the ascent, as many as the rules ask for.
void round_shares(const Relaxation& relaxation, const Ascent& ascent, BestSites& best, Flows& flows,
                  Random& random);

/// Works on the nodes of a search that branches on sites alone: once those are decided, a flow
/// gives the best plan (Görtz and Klose 2012). One object serves one thread.
class Brancher {
public:
    Brancher(const Model& model, Shared& shared, Experience& experience, Random random);

    /// For the search of the whole model, which repays the trials that this needs.
    void use_cardinalities() { sites_.use_cardinalities(); }

    /// After a stop, the only child is the node itself.
    std::vector<Node> expand(const Node& node, const engines::Raise& raise);

private:
    NodeOutcome bound_and_split(const Node& node);
    double close_leaf(const std::vector<Choice>& choices, double bound);
    double work() const { return relaxation_.work() + flows_.work() + sites_.work(); }

    Shared& shared_;
    Random random_;
    Relaxation relaxation_;
    Flows flows_;
    SiteBrancher sites_;
};

}  // namespace circa::cflp
