#pragma once

#include "ucflp/heuristics/start/best_plan.hpp"

#include <circa/random.hpp>

namespace circa::ucflp {

/// Finds good plans without a model of the whole instance. It works on shortlists: a few times as
/// many sites as are open, drawn anew for each round. It proves nothing.
class ShortlistSearch {
public:
    ShortlistSearch(const Task& instance, BestPlan& best, const Context& context);

    /// Offers a first plan. Returns false if it found none; the other methods need one.
    bool start();

    /// Offers a plan on these sites of the instance, if they hold all demand.
    void try_sites(const std::vector<Index>& sites);

    /// Moves sites and reassigns the clients, until a round saves less than that share.
    void move_sites(double worthwhile_saving);

    /// Slower and more thorough: the Lagrangian relaxation of one shortlist, and the neighbourhood
    /// search on it.
    void relax_and_improve();

private:
    struct Shortlist {
        std::vector<Index> sites;
        Model model;
        Assignment plan;  ///< The best one, in the model's numbers.

        /// From the model's numbers to the instance's.
        Assignment in_instance(Assignment assignment) const;
    };

    std::optional<Shortlist> shortlist_of(std::vector<Index> sites, Assignment plan,
                                          std::int64_t arcs) const;
    void fill_sites(const std::vector<Index>& sites, const Assignment& plan);
    std::optional<Shortlist> draw(Index sites_per_open_site);
    void offer(const Shortlist& shortlist, Assignment plan);
    void sweep(const Shortlist& shortlist, bool is_last);
    void reallocate(const std::vector<Index>& sites);

    const Task& instance_;
    BestPlan& best_;
    Context context_;
    Random random_;
    double swept_all_sites_at_ = infinity;  ///< The cost then; a second time would gain nothing.
};

}  // namespace circa::ucflp
