#pragma once

#include "common/capacity/quota_branching.hpp"
#include "common/pseudo_costs.hpp"
#include "ucflp/engine.hpp"
#include "ucflp/heuristics/repair.hpp"
#include "ucflp/incumbent.hpp"

namespace circa::ucflp {

struct Node {
    Domain domain{};
    std::shared_ptr<const Prices> prices{};
    double bound = 0;
    double step_factor = 0.1;
    Index depth = 0;
    bool had_all_sites = false;  ///< Its parent had no free facility.
    /// The last branch on an arc gained next to nothing. The facilities are then decided first,
    /// since that allows better_flow_prices().
    bool is_stuck = false;
    bool has_new_quota = false;

    /// The choice that made this node, if it was on a facility or on a client's arc.
    common::PseudoCosts::Branch branch{};
    bool is_on_client = false;

    std::size_t bytes() const {
        return 200 + domain.facilities.size() + domain.arcs.size() / 8 + 16 * domain.copies.size() +
               4 * prices->clients.size();
    }
};

/// What the branches in the trees of one model have gained so far.
struct Experience {
    explicit Experience(const Model& model)
        : sites(model.facility_count()), clients(model.client_count()) {}

    common::PseudoCosts sites;
    common::PseudoCosts clients;
    QuotaBranching::Record quotas;
};

/// Works on the nodes of one model's search tree. One object serves one thread.
class Brancher {
public:
    Brancher(const Model& model, Incumbent& incumbent, const Context& context, Random random,
             Experience& experience);

    /// For a long search, which repays the trials that this needs.
    void use_quotas() { quotas_.emplace(model_, context_, experience_.quotas); }

    struct Outcome {
        double bound;  ///< No solution in the node costs less than both this and the best one.
        std::vector<Node> children;  ///< The more promising one last; none if the node is closed.
    };

    /// Bounds the node, tightens it, tries to round it and to finish it, and splits it.
    Outcome expand(const Node& node, int steps);

    /// A repeatable measure of the effort so far, in roughly nanoseconds.
    double work() const {
        return relaxation_.work() + repair_.work() + other_work_ + (quotas_ ? quotas_->work() : 0);
    }

private:
    /// One child has at most that many further copies of the facility, and the other more.
    struct CopySplit {
        Site facility{};
        double most = 0;
    };

    Ascent first_ascent(const Node& node, bool tries_flow);
    void climb(Ascent& ascent, int steps) const;
    void round_if_due(const Ascent& ascent, double bound);
    bool are_sites_decided() const;
    double assign_by_loads(Prices& prices, double node_work);
    std::optional<CopySplit> doubtful_copies(const Ascent& ascent) const;
    std::vector<Node> split_on_facility(const Node& tightened,
                                        const std::vector<double>& facility_shares) const;
    static std::vector<Node> split_on_copies(const Node& tightened, const CopySplit& split);
    std::vector<Node> best_of_splits(const Node& tightened, std::vector<Node> children,
                                     const std::vector<double>& facility_shares);
    std::vector<Node> split_on_arc(const Node& tightened) const;

    const Model& model_;
    Incumbent& incumbent_;
    Context context_;
    Random random_;
    Relaxation relaxation_;
    Repair repair_;
    std::optional<QuotaBranching> quotas_;
    Experience& experience_;
    std::vector<float> arc_shares_;  ///< By the model's index.
    double other_work_ = 0;          ///< Of flows, and of searches over loads.
};

}  // namespace circa::ucflp
