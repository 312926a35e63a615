#include "ucflp/heuristics/start/shortlist_search.hpp"

#include <numeric>

#include "capacitated/model_builder.hpp"
#include "ucflp/heuristics/crossover.hpp"
#include "ucflp/heuristics/improvement.hpp"
#include "ucflp/heuristics/repair.hpp"
#include "ucflp/heuristics/start/allocation.hpp"
#include "ucflp/heuristics/start/least_loads.hpp"
#include "ucflp/heuristics/start/site_choice.hpp"
#include "ucflp/heuristics/start/site_moves.hpp"
#include "ucflp/heuristics/tuning.hpp"

namespace circa::ucflp {

ShortlistSearch::ShortlistSearch(const Task& instance, BestPlan& best, const Context& context)
    : instance_(instance), best_(best), context_(context), random_(context.seed(), 2) {}

bool ShortlistSearch::start() {
    if (instance_.client_count() > 0) {
        reallocate(first_sites(instance_, context_));
    }
    return best_.best() != nullptr;
}

void ShortlistSearch::try_sites(const std::vector<Index>& sites) {
    double room = 0;
    std::ranges::for_each(sites, [&](Index site) { room += instance_.facilities[site].capacity; });
    if (instance_.outside < 0 &&
        room >= std::accumulate(instance_.demand.begin(), instance_.demand.end(), 0.0)) {
        reallocate(sites);
    }
}

void ShortlistSearch::reallocate(const std::vector<Index>& sites) {
    const std::optional<Assignment> plan =
        sites.empty() ? std::nullopt : allocate(instance_, sites, context_);
    if (plan && instance_.has_least_loads()) {
        fill_sites(sites, *plan);
    } else if (plan) {
        best_.submit(*plan);
    }
}

/// Offers the plan, once each site has its least load.
void ShortlistSearch::fill_sites(const std::vector<Index>& sites, const Assignment& plan) {
    std::vector<bool> listed = open_in(instance_.facilities, plan, 0);
    std::ranges::for_each(sites, [&](Index site) { listed[site] = true; });
    const std::optional<Shortlist> shortlist = shortlist_of(
        marked_sites(listed), plan, start_tuning.choices.value() * instance_.client_count());
    if (!shortlist) {
        return;
    }
    const Model& model = shortlist->model;
    const PairCost cost = [&](Index client, Index site) {
        return instance_.service_cost(client, shortlist->sites[site]);
    };
    const std::optional<Assignment> filled =
        with_least_loads(model, shortlist->plan, cost, context_);
    if (filled && model.keeps_loads_and_counts(*filled)) {
        best_.submit(shortlist->in_instance(*filled));
        if (model.is_large()) {
            return;
        }
    }
    // The repair also swaps clients, which a tight fit may need, but is slow on a large model.
    const std::vector<bool> kept(shortlist->sites.size(),
                                 size_of(shortlist->sites) <= instance_.min_open);
    if (auto repaired = Repair(model, context_).polish(shortlist->plan, random_, kept)) {
        offer(*shortlist, std::move(*repaired));
    }
}

Assignment ShortlistSearch::Shortlist::in_instance(Assignment assignment) const {
    std::ranges::for_each(assignment, [&](Index& site) { site = sites[site]; });
    return assignment;
}

/// Nothing if the host asks for a stop.
std::optional<ShortlistSearch::Shortlist> ShortlistSearch::shortlist_of(std::vector<Index> sites,
                                                                        Assignment plan,
                                                                        std::int64_t arcs) const {
    std::optional<Model> model = build_model(instance_, context_, {arcs, plan, sites});
    if (!model) {
        return std::nullopt;
    }
    for (Index& site : plan) {
        site = static_cast<Index>(std::ranges::lower_bound(sites, site) - sites.begin());
    }
    return Shortlist{std::move(sites), std::move(*model), std::move(plan)};
}

/// Nothing if the host asks for a stop.
std::optional<ShortlistSearch::Shortlist> ShortlistSearch::draw(Index sites_per_open_site) {
    const Index size = shortlist_tuning.fewest_sites.cap(instance_.facility_count()) +
                       sites_per_open_site * size_of(best_.open_sites());
    std::vector<Index> sites = draw_shortlist(instance_, best_, size, context_, random_);
    const std::int64_t arcs_per_client =
        shortlist_tuning.open_sites_reached * size_of(sites) / size_of(best_.open_sites());
    std::optional<Shortlist> shortlist =
        shortlist_of(std::move(sites), best_.value(),
                     shortlist_tuning.most_arcs.cap(arcs_per_client * instance_.client_count()));
    // A load at the very limit can pass the host's sum and fail the model's.
    return shortlist && shortlist->model.total_cost(shortlist->plan) < infinity
               ? std::move(shortlist)
               : std::nullopt;
}

void ShortlistSearch::offer(const Shortlist& shortlist, Assignment plan) {
    if (shortlist.model.total_cost(plan) < best_.cost()) {
        best_.submit(shortlist.in_instance(std::move(plan)));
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
    double before = swept_all_sites_at_;
    while (best_.cost() < (1 - worthwhile_saving) * before && !context_.should_stop()) {
        before = best_.cost();
        if (const std::optional<Shortlist> shortlist = draw(shortlist_tuning.sites_for_moves)) {
            const bool has_all_sites = size_of(shortlist->sites) == instance_.facility_count();
            sweep(*shortlist, has_all_sites);
            if (has_all_sites) {
                swept_all_sites_at_ = best_.cost();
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
        const Root root = solve_root(model, incumbent, context_, RootUse::heuristic);
        Improvement(model, incumbent, context_)
            .run_repeatably(root, root.work / shortlist_tuning.root_to_search_work);
    }
    move_sites(shortlist_tuning.patient_saving);
}

}  // namespace circa::ucflp
