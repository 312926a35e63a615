#include "ucflp/exact/lagrangian/root.hpp"

#include "ucflp/heuristics/repair.hpp"

namespace circa::ucflp {

void state_bound(const Context& context, const Incumbent& incumbent, double bound) {
    if (incumbent.model().is_shortlist) {
        return;
    }
    const double best = incumbent.cost();
    context.state_bound(std::min(incumbent.grid().round_up(std::min(bound, best)), best));
}

namespace {

/// Then rounding is fast, and the neighbourhood search soon beats it. Large sites are the reverse:
/// the search rarely replaces one, so it pays to wait for good roundings.
bool has_many_small_sites(const Model& model, double clients_per_site) {
    return model.is_large() && clients_per_site < 20;
}

Root root_of(const Volume& volume, const Model& model, double work) {
    Root root{volume.prices(), volume.bound(), {}, work, volume.clients_per_site()};
    for (Index facility = 0; facility < model.facility_count(); ++facility) {
        root.facility_shares.push_back(volume.facility_share(facility));
    }
    return root;
}

/// Against the work of one round of the volume algorithm. An interlude uses all threads.
constexpr double interlude_length = 2;

/// Whether the plan is too poor to wait for a slow climb, and the prices are good enough to guide a
/// search. Small sites need only rough prices.
bool needs_interlude(const Volume& volume, const Incumbent& incumbent, double work_per_round,
                     bool has_small_sites) {
    constexpr double slow_round = 5e7;      // A climb of such rounds takes a second or more.
    constexpr double tolerable_gap = 0.02;  // Roundings get about this close by themselves.
    constexpr double settled_boldness = 0.01;
    return work_per_round > slow_round && incumbent.cost() > (1 + tolerable_gap) * volume.bound() &&
           (has_small_sites || volume.boldness() < settled_boldness) && incumbent.best();
}

/// Runs the volume algorithm until it stalls. If it `rounds`, it offers plans on the way.
Root climb(const Model& model, Prices start, bool rounds, Incumbent& incumbent,
           const Context& context, Random& random, const Interlude& interlude = {}) {
    constexpr int steps_per_check = 5;
    constexpr int checks_per_round = 10;
    Relaxation relaxation(model);
    if (!relaxation.restrict_to(Domain::whole(model))) {
        return {std::move(start), infinity};
    }
    Repair repair(model, context);
    Volume volume(relaxation, std::move(start), 0.1, 10);
    const auto go_on = [&] { return volume.bound() < incumbent.limit() && !context.should_stop(); };
    const auto round_once = [&] {
        if (const auto rounded =
                rounds && go_on() ? repair.round(relaxation, volume, model.is_large() ? 40 : 1000,
                                                 incumbent.cost(), random)
                                  : std::nullopt) {
            incumbent.offer(*rounded);
        }
    };
    std::vector<double> bounds;
    for (int round = 0; round < 80 && go_on(); ++round) {
        for (int check = 0; check < checks_per_round && go_on(); ++check) {
            volume.ascend(steps_per_check, incumbent.limit(), context);
        }
        state_bound(context, incumbent, volume.bound());
        if (volume.solution()) {
            incumbent.offer(*volume.solution());
        }
        // Early averages round badly and slowly.
        const bool ripe = volume.boldness() < 0.003 || !incumbent.best();
        const bool hurries = has_many_small_sites(model, volume.clients_per_site());
        if (hurries && round == 1 && incumbent.cost() > 1.3 * volume.bound()) {
            round_once();
        }
        for (int attempt = 0; ripe && attempt < 10 && repair.work() < relaxation.work() / 4;
             ++attempt) {
            round_once();
        }
        const double work_per_round = relaxation.work() / (round + 1);
        if (interlude && go_on() && needs_interlude(volume, incumbent, work_per_round, hurries)) {
            interlude(root_of(volume, model, 0), interlude_length * work_per_round);
        }
        bounds.push_back(volume.bound());
        const double gap = std::min(incumbent.limit() - volume.bound(), 0.05 * volume.bound());
        const double slow = hurries ? 0.1 : 0.01;
        if (round >= 2 && volume.bound() - bounds[round - 2] <= slow * gap &&
            volume.boldness() < 0.01) {
            break;
        }
    }
    round_once();
    round_once();
    return root_of(volume, model, relaxation.work() + repair.work());
}

}  // namespace

Root solve_root(const Model& model, Incumbent& incumbent, const Context& context,
                const Interlude& interlude) {
    Random random(context.seed());
    if (!incumbent.best()) {
        if (const std::optional<Assignment> first = Repair(model, context).construct(random)) {
            incumbent.offer(*first);
        }
    }
    return climb(model, first_prices(model), true, incumbent, context, random, interlude);
}

double refine_root(Root& root, const Model& model, Incumbent& incumbent, const Context& context,
                   Random& random) {
    const double before = root.bound;
    const bool rounds = !has_many_small_sites(model, root.clients_per_site) || !incumbent.best();
    root = climb(model, root.prices, rounds, incumbent, context, random);
    root.bound = std::max(root.bound, before);
    return (root.bound - before) / (incumbent.limit() - before);
}

std::optional<Model> reduced_model(const Model& model, const Prices& prices, double limit) {
    Relaxation relaxation(model);
    if (!relaxation.restrict_to(Domain::whole(model)) || !relaxation.tighten(prices, limit)) {
        return std::nullopt;
    }
    const Domain& domain = relaxation.domain();
    Model reduced = model.without_clients();
    std::vector<Arc> arcs;
    for (Index client = 0; client < model.client_count(); ++client) {
        arcs.clear();
        for (Index arc = model.first_arc(client); arc < model.first_arc(client + 1); ++arc) {
            if (domain.arcs[arc] && domain.facilities[model.arc(arc).facility] != Choice::closed) {
                arcs.push_back(model.arc(arc));
            }
        }
        reduced.add_client(model.demand(client), arcs);
    }
    reduced.index_pairs();
    return reduced;
}

}  // namespace circa::ucflp
