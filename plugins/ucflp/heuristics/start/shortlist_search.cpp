#include "ucflp/heuristics/start/shortlist_search.hpp"

#include "ucflp/heuristics/crossover.hpp"
#include "ucflp/heuristics/improvement.hpp"
#include "ucflp/heuristics/repair.hpp"
#include "ucflp/heuristics/start/allocation.hpp"
#include "ucflp/heuristics/start/site_choice.hpp"
#include "ucflp/heuristics/start/site_moves.hpp"
#include "ucflp/heuristics/tuning.hpp"
#include "ucflp/model_builder.hpp"

namespace circa::ucflp {

ShortlistSearch::ShortlistSearch(const FacilityInstance& instance, BestPlan& best,
                                 const Context& context)
    : instance_(instance), best_(best), context_(context), random_(context.seed(), 2) {}

bool ShortlistSearch::start() {
    if (instance_.client_count() > 0) {
        reallocate(first_sites(instance_, context_));
    }
    return best_.exists();
}

void ShortlistSearch::reallocate(std::vector<Index> sites) {
    if (sites.empty()) {
        return;
    }
    if (const std::optional<Assignment> plan = allocate(instance_, std::move(sites), context_)) {
        best_.offer(*plan);
    }
}

/// Nothing if the host asks for a stop.
std::optional<ShortlistSearch::Shortlist> ShortlistSearch::draw(Index sites_per_open_site) {
    const Index size =
        shortlist_tuning.fewest_sites + sites_per_open_site * size_of(best_.open_sites());
    std::vector<Index> sites = draw_shortlist(instance_, best_, size, context_, random_);
    const std::int64_t arcs_per_client =
        shortlist_tuning.open_sites_reached * size_of(sites) / size_of(best_.open_sites());
    std::optional<Model> model = build_model(
        instance_, context_,
        {std::min(shortlist_tuning.most_arcs, arcs_per_client * instance_.client_count()),
         best_.assignment(), sites});
    if (!model) {
        return std::nullopt;
    }
    Assignment plan = best_.assignment();
    for (Index& site : plan) {
        site = static_cast<Index>(std::ranges::lower_bound(sites, site) - sites.begin());
    }
    // A load at the very limit can pass the host's sum and fail the model's.
    if (model->total_cost(plan) == infinity) {
        return std::nullopt;
    }
    return Shortlist{std::move(sites), std::move(*model), std::move(plan)};
}

void ShortlistSearch::offer(const Shortlist& shortlist, Assignment plan) {
    if (shortlist.model.total_cost(plan) < best_.cost()) {
        std::ranges::for_each(plan, [&](Index& site) { site = shortlist.sites[site]; });
        best_.offer(plan);
    }
}

/// Alternates moves of sites with moves of clients.
void ShortlistSearch::sweep(const Shortlist& shortlist, bool is_last) {
    const int patience = is_last ? shortlist_tuning.last_patience : 1;
    const double least_saving =
        is_last ? shortlist_tuning.last_saving : shortlist_tuning.quick_saving;
    const Model& model = shortlist.model;
    SiteMoves moves(model, shortlist.plan);
    Repair repair(model, context_);
    for (int idle = 0; idle < patience && !context_.should_stop();) {
        const double before = best_.cost();
        moves.sweep(context_, random_);
        offer(shortlist, moves.assignment());
        if (const auto polished = repair.polish(moves.assignment(), random_)) {
            moves.restart(best_of_both(model, moves.assignment(), *polished));
            offer(shortlist, moves.assignment());
        }
        idle = best_.cost() < (1 - least_saving) * before ? 0 : idle + 1;
    }
}

void ShortlistSearch::move_sites(double worthwhile_saving) {
    double before = infinity;
    while (best_.cost() < (1 - worthwhile_saving) * before && !context_.should_stop()) {
        before = best_.cost();
        if (const std::optional<Shortlist> shortlist = draw(shortlist_tuning.sites_for_moves)) {
            const bool has_all_sites = size_of(shortlist->sites) == instance_.facility_count();
            sweep(*shortlist, has_all_sites);
            if (has_all_sites) {
                return;
            }
            reallocate(best_.open_sites());
        }
    }
}

void ShortlistSearch::relax_and_improve() {
    if (const std::optional<Shortlist> shortlist = draw(shortlist_tuning.sites_for_relaxation)) {
        const Model& model = shortlist->model;
        Incumbent incumbent(model, model.ceiling(),
                            [&](const Assignment& plan) { offer(*shortlist, plan); });
        incumbent.offer(shortlist->plan);
        const Root root = solve_root(model, incumbent, context_);
        Improvement(model, root, incumbent, context_)
            .run_repeatably(root.work / shortlist_tuning.root_to_search_work);
    }
    move_sites(shortlist_tuning.patient_saving);
}

}  // namespace circa::ucflp
