#pragma once

#include "capacitated/site_branching.hpp"
#include "search/tree.hpp"
#include "ucflp/engine.hpp"
#include "ucflp/heuristics/repair.hpp"
#include "ucflp/incumbent.hpp"

namespace circa::ucflp {

/// Works on the nodes of one model's search tree. One object serves one thread.
class Brancher {
public:
    Brancher(const Model& model, Incumbent& incumbent, const Context& context, Random random,
             Experience& experience);

    void use_cardinalities() { sites_.use_cardinalities(); }

    /// Bounds the node, tightens it, tries to round it and to finish it, and splits it.
    NodeOutcome expand(const Node& node, int steps);

    /// The same within a proof: with as many steps as its depth deserves. It counts its work.
    std::vector<Node> expand_in_proof(const Node& node, const engines::Raise& raise);

    /// A repeatable measure of the effort so far, in roughly nanoseconds.
    double work() const {
        return relaxation_.work() + repair_.work() + other_work_ + sites_.work();
    }

private:
    /// One child has at most that many further copies of the facility, and the other more.
    struct CopySplit {
        Site facility{};
        double most = 0;
    };

    Ascent first_ascent(const Node& node);
    void round_if_due(const Ascent& ascent, double bound);
    Assignment in_domain(const Assignment& assignment) const;
    bool is_leaf_settled();
    bool are_sites_decided(Index first = 0) const;
    double assign_by_loads(Prices& prices, double node_work);
    std::optional<CopySplit> doubtful_copies(const Ascent& ascent) const;
    static std::vector<Node> split_on_copies(const Node& tightened, const CopySplit& split);
    double weight_of(Client client, Index arc, const Prices& prices) const;
    std::vector<Node> split_on_arc(const Node& tightened) const;

    const Model& model_;
    Incumbent& incumbent_;
    Context context_;
    Random random_;
    Relaxation relaxation_;
    Repair repair_;
    SiteBrancher sites_;
    Experience& experience_;
    std::vector<float> arc_shares_;  ///< By the model's index.
    double credited_work_ = 0;       ///< Of the relaxation: what the roundings have their part of.
    double other_work_ = 0;          ///< Of searches over loads.
};

}  // namespace circa::ucflp
