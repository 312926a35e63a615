#include "ucflp/heuristics/improvement.hpp"

#include "search/parallel.hpp"
#include "search/tree.hpp"
#include "ucflp/exact/brancher.hpp"
#include "ucflp/heuristics/dive.hpp"
#include "ucflp/heuristics/tuning.hpp"

namespace circa::ucflp {
namespace {

Model without_facility(const Model& model, Site facility) {
    Model rest = model.without_clients();
    for (Index client = 0; client < model.client_count(); ++client) {
        std::vector<Arc> arcs;
        std::ranges::copy_if(model.arcs(client), std::back_inserter(arcs),
                             [&](const Arc& arc) { return arc.facility != facility; });
        rest.add_client(model.demand(client), arcs);
    }
    rest.index_pairs();
    return rest;
}

/// The part with a price on each site that may close, and room for one more.
void price_the_count(Neighbourhood& part, double price) {
    for (Facility& facility : part.model.facilities) {
        facility.opening_cost += facility.required ? 0 : price;
    }
    Model& model = part.model;
    model.max_open = std::min(model.max_open + 1, model.facility_count());
    model.whole_costs = false;
    part.prices.opening = 0;
}

Index open_count(const Model& model, const Assignment& plan) {
    return static_cast<Index>(std::ranges::count(open_in(model.facilities, plan, 0), true));
}

/// The capacity of the open sites that the plan leaves unused.
double spare_room(const Model& model, const Assignment& plan) {
    if (model.outside >= 0 || model.is_soft()) {
        return 0;  // There is always more.
    }
    std::vector<bool> used(model.facility_count());
    double spare = 0;
    for (Index client = 0; client < model.client_count(); ++client) {
        used[plan[client]] = true;
        spare -= model.demand(client);
    }
    for (Index facility = 0; facility < model.facility_count(); ++facility) {
        spare += used[facility] || model.facilities[facility].required
                     ? model.facilities[facility].capacity
                     : 0;
    }
    return spare;
}

}  // namespace

void Improvement::start_episode(SharedPlan plan, double cost) {
    current_ = std::move(plan);
    episode_best_ = current_cost_ = cost;
    best_seen_ = std::min(best_seen_, current_cost_);
    last_progress_ = steps_;
}

/// Short steps take the easy gains all over a large plan, before long ones look for the hard.
/// Even a short one must be able to replace a site.
double Improvement::effort_of_a_step(const Root& root) const {
    const double clients = model_.client_count();
    const double brevity = improvement_tuning.long_step_clients / clients;
    const double at_first = improvement_tuning.long_step * brevity * brevity +
                            improvement_tuning.work_per_site_client * root.clients_per_site;
    const double lengthened = improvement_tuning.step_growth * work_ / clients;
    return std::min(improvement_tuning.long_step, at_first + lengthened);
}

/// Whether the limit on the sites binds, and is shared by many neighbourhoods.
bool Improvement::has_market(const Root& root) const {
    return root.prices.opening > 0 && model_.min_open == 0 && !model_.has_rules &&
           improvement_tuning.sites_without_market.is_passed_by(model_.max_open);
}

/// The two kinds of neighbourhood share the work in proportion to their recent successes.
Improvement::Step Improvement::next_step(const Root& root) {
    const std::scoped_lock lock(mutex_);
    // The cost is read first, since the plan may get better in between, but never worse.
    if (const double cost = incumbent_.cost(); cost < best_seen_) {
        start_episode(incumbent_.best(), cost);
    }
    Random random(context_.seed(), ++steps_);
    // An episode that trails the best plan works only where it differs from it.
    const bool trails = episode_best_ > best_seen_ && !focus_.empty();
    const Client anywhere(random.below(model_.client_count()));
    const Index clients = trails ? size_of(focus_) : model_.client_count();
    // A sweep is about as many steps as reach every client a few times.
    const double idle_sweeps = static_cast<double>(steps_ - last_progress_) /
                               (improvement_tuning.least_sweep +
                                improvement_tuning.visits_per_sweep * clients / sizes_[0]);
    if (idle_sweeps >
        (trails ? improvement_tuning.trailing_patience : improvement_tuning.patience)) {
        last_progress_ = steps_;
        const auto size =
            static_cast<Index>(improvement_tuning.largest_restart.cap(model_.client_count()) *
                               random.uniform(improvement_tuning.least_restart_share, 1));
        return {.kind = NeighbourhoodKind::sites,
                .first = anywhere,
                .size = size,
                .random = random,
                .base = incumbent_.best(),
                .allowance = improvement_tuning.restart_allowance * (best_seen_ - root.bound),
                .restarts = true,
                .most_work = work_ / improvement_tuning.work_to_restart};
    }
    const std::size_t kind =
        work_by_kind_[0] / (successes_[0] + improvement_tuning.sites_head_start) <=
                work_by_kind_[1] / (successes_[1] + 1)
            ? 0
            : 1;
    const auto size =
        static_cast<Index>(sizes_[kind] * random.uniform(improvement_tuning.least_size_factor,
                                                         improvement_tuning.most_size_factor));
    const bool forced = static_cast<NeighbourhoodKind>(kind) == NeighbourhoodKind::sites &&
                        idle_sweeps > 1 && random.chance(improvement_tuning.forcing_chance);
    const bool trades = static_cast<NeighbourhoodKind>(kind) == NeighbourhoodKind::sites &&
                        !forced && !trails && has_market(root) &&
                        random.chance(improvement_tuning.trading_chance);
    const double allowance = episode_best_ +
                             improvement_tuning.forced_allowance * (best_seen_ - root.bound) -
                             current_cost_;
    return {.kind = static_cast<NeighbourhoodKind>(kind),
            .first = trails ? random.pick(focus_) : anywhere,
            .size = size,
            .random = random,
            .base = current_,
            .allowance = forced ? std::max(0.0, allowance) : 0,
            .most_work = effort_of_a_step(root),
            .site_price = trades ? market_.price(root.prices.opening) : 0};
}

std::optional<Assignment> Improvement::search(const Model& part, const Prices& prices,
                                              double to_beat, Step& step) const {
    Incumbent best(part, std::min(to_beat, part.ceiling()));
    Experience experience(part);
    Brancher brancher(part, best, context_, step.random, experience);
    engines::Tree<Node> tree({Domain::whole(part), std::make_shared<const Prices>(prices)},
                             engines::NodeOrder::depth_first);
    const auto expand = [&](const Node& node, const engines::Raise& /*raise*/) {
        const int steps =
            node.depth == 0 ? improvement_tuning.first_node_steps : improvement_tuning.node_steps;
        return brancher.expand(node, steps).children;
    };
    for (int nodes = 0; nodes < improvement_tuning.most_nodes && brancher.work() < step.most_work &&
                        !context_.should_stop() && tree.expand_next(0, expand);
         ++nodes) {
    }
    step.finished = tree.is_exhausted();
    step.work += brancher.work();
    return best.best() ? std::optional(best.value()) : std::nullopt;
}

std::optional<Assignment> Improvement::plan_afresh(const Neighbourhood& part, double to_beat,
                                                   Step& step) const {
    Dive dive(part.model, context_, part.prices, to_beat);
    const double spare = spare_room(part.model, part.current) *
                         step.random.uniform(improvement_tuning.least_spare_room,
                                             improvement_tuning.most_spare_room);
    constexpr double work_per_client_and_round = 200;
    const double rounds = std::clamp(
        step.most_work / (work_per_client_and_round * size_of(part.clients)),
        improvement_tuning.fewest_annealing_rounds, improvement_tuning.most_annealing_rounds);
    std::optional<Assignment> found;
    if (dive.choose_sites(std::floor(spare), step.random)) {
        found = dive.assign_clients(static_cast<int>(rounds), step.random);
    }
    step.work += dive.work();
    return found;
}

void Improvement::solve(const Root& root, Step& step) const {
    Neighbourhood part = choose_neighbourhood(model_, root, *step.base, step.kind, step.first,
                                              step.size, step.random);
    if (step.site_price > 0) {
        price_the_count(part, step.site_price);
    }
    const double to_beat = part.model.total_cost(part.current) + step.allowance;
    step.work =
        30.0 * (model_.client_count() + model_.facility_count()) + 1e3 * size_of(part.clients);
    std::optional<Assignment> found;
    if (step.restarts) {
        found = plan_afresh(part, to_beat, step);
    } else if (step.allowance > 0) {
        found =
            search(without_facility(part.model,
                                    Site(part.current[step.random.below(size_of(part.clients))])),
                   part.prices, to_beat, step);
    } else {
        found = search(part.model, part.prices, to_beat, step);
    }
    for (Index client = 0; found && client < size_of(part.clients); ++client) {
        if ((*found)[client] != part.current[client]) {
            step.changes.emplace_back(part.clients[client], part.facilities[(*found)[client]]);
        }
    }
    if (found && step.site_price > 0) {
        step.more_sites = open_count(part.model, *found) - open_count(part.model, part.current);
    }
    if (found && model_.has_rules) {
        const std::vector<bool> open = part.model.open_sites(*found);
        for (Index site = 0; site < size_of(open); ++site) {
            step.sites.emplace_back(part.facilities[site], open[site]);
        }
    }
    if (found && model_.supply.exists()) {
        step.plants = plants_among(*found, part.model.facility_count());
    }
}

void Improvement::learn_from(const Step& step) {
    const auto kind = static_cast<std::size_t>(step.kind);
    work_ += step.work;
    if (!step.restarts) {
        sizes_[kind] = std::clamp(sizes_[kind] * (step.finished ? improvement_tuning.size_growth
                                                                : improvement_tuning.size_decay),
                                  improvement_tuning.least_size,
                                  improvement_tuning.least_size + model_.client_count());
        work_by_kind_[kind] += step.work;
    }
    for (const std::size_t each : {0U, 1U}) {
        work_by_kind_[each] *= improvement_tuning.memory;
        successes_[each] *= improvement_tuning.memory;
    }
    if (step.restarts && !step.changes.empty()) {
        focus_.resize(step.changes.size());
        std::ranges::transform(step.changes, focus_.begin(), &std::pair<Client, Site>::first);
    }
}

/// The current plan may have moved on. The changes are then tried on it, and usually still fit.
void Improvement::conclude(Step& step) {
    std::unique_lock lock(mutex_);
    learn_from(step);
    if (step.more_sites != 0) {
        step.changes =
            market_.trade(std::move(step.changes), step.more_sites > 0, *step.base, *current_);
    }
    SharedPlan base;
    std::shared_ptr<Assignment> changed;
    double cost = infinity;
    while ((!step.changes.empty() || step.plants) &&
           base != (step.restarts ? step.base : current_)) {
        base = step.restarts ? step.base : current_;
        lock.unlock();
        changed = std::make_shared<Assignment>(*base);
        for (const auto& [client, facility] : step.changes) {
            (*changed)[client] = facility;
        }
        if (model_.has_rules) {
            std::vector<bool> open = model_.open_sites(*base);
            for (const auto& [site, is_open] : step.sites) {
                open[site] = is_open;
            }
            *changed = model_.with_idle(std::move(*changed),
                                        [&](Site site) -> bool { return open[site]; });
        }
        *changed = model_.with_plants(std::move(*changed), [&](Index plant) {
            return std::ranges::count(*step.plants, plant) > 0;
        });
        cost = incumbent_.offer(*changed);
        lock.lock();
    }
    successes_[static_cast<std::size_t>(step.kind)] += cost < current_cost_ ? 1 : 0;
    if (cost < episode_best_ || (step.restarts && cost < infinity)) {
        start_episode(std::move(changed), cost);
    } else if (cost < current_cost_ + step.allowance) {
        current_ = std::move(changed);
        current_cost_ = cost;
    }
}

void Improvement::take_step(const Root& root) {
    Step step = next_step(root);
    // On many threads the work adds up faster, but no step should take longer.
    if (step.restarts) {
        step.most_work /= engines::half_of_threads();
    }
    solve(root, step);
    conclude(step);
    engines::count_work(step.work);
}

void Improvement::run_repeatably(const Root& root, double work) {
    const Index at_once = std::max(improvement_tuning.fewest_steps_at_once,
                                   model_.client_count() / improvement_tuning.clients_per_step);
    for (const double end = work_ + work;
         work_ < end && root.bound < incumbent_.limit() && !context_.should_stop();) {
        std::vector<Step> steps;
        for (Index i = 0; i < at_once; ++i) {
            steps.push_back(next_step(root));
        }
        engines::for_each_index(at_once, [&](Index i) { solve(root, steps[i]); });
        std::ranges::for_each(steps, [&](Step& step) { conclude(step); });
    }
}

}  // namespace circa::ucflp
