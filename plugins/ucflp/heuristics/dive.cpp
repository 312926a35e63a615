#include "ucflp/heuristics/dive.hpp"

#include "ucflp/heuristics/annealing.hpp"
#include "ucflp/heuristics/tuning.hpp"

namespace circa::ucflp {

Dive::Dive(const Model& model, const Context& context, Prices prices, double limit)
    : model_(model),
      context_(context),
      prices_(std::move(prices)),
      limit_(limit),
      relaxation_(model),
      repair_(model, context) {}

bool Dive::ascend_in(Domain domain, int steps) {
    if (!relaxation_.restrict_to(std::move(domain))) {
        return false;
    }
    ascent_.emplace(relaxation_, prices_, dive_tuning.step_size, dive_tuning.patience);
    ascent_->ascend(steps, limit_, context_);
    prices_ = ascent_->prices();
    return ascent_->bound() < limit_ && !context_.should_stop();
}

/// Opens a batch of the likeliest sites in doubt, but only one of those that compete for a
/// client. Returns whether any was in doubt.
bool Dive::open_likeliest(Domain& domain, Random& random) const {
    const Residual& residual = relaxation_.residual();
    std::vector<std::pair<double, Index>> doubtful;
    for (Index facility = 0; facility < model_.facility_count(); ++facility) {
        const double share = ascent_->facility_share(facility);
        if (domain.facilities[facility] == Choice::free && share > dive_tuning.least_share &&
            share < dive_tuning.doubtful_share) {
            doubtful.emplace_back(share * random.uniform(dive_tuning.least_noise, 1), facility);
        } else if (domain.facilities[facility] == Choice::free && share > dive_tuning.sure_share) {
            domain.facilities[facility] = Choice::open;
        }
    }
    std::vector<std::vector<Index>> clients(model_.facility_count());
    for (Index position = 0; position < size_of(residual.clients); ++position) {
        for (Index arc = residual.starts[position]; arc < residual.starts[position + 1]; ++arc) {
            if (ascent_->arc_share(arc) > dive_tuning.least_share) {
                clients[residual.arcs[arc].facility].push_back(position);
            }
        }
    }
    std::ranges::sort(doubtful, std::greater());
    doubtful.resize((doubtful.size() + dive_tuning.batches - 1) / dive_tuning.batches);
    std::vector<bool> claimed(residual.clients.size());
    for (const auto& [share, facility] : doubtful) {
        if (std::ranges::none_of(clients[facility],
                                 [&](Index client) { return claimed[client]; })) {
            domain.facilities[facility] = Choice::open;
            std::ranges::for_each(clients[facility], [&](Index client) { claimed[client] = true; });
        }
    }
    return !doubtful.empty();
}

bool Dive::choose_sites(double spare, Random& random) {
    Domain domain = Domain::whole(model_);
    relaxation_.ask_for_spare_room(spare);
    do {
        if (!ascend_in(std::move(domain), dive_tuning.steps)) {
            return false;
        }
        domain = relaxation_.domain();
    } while (open_likeliest(domain, random));
    for (Index facility = 0; facility < model_.facility_count(); ++facility) {
        if (domain.facilities[facility] == Choice::free) {
            domain.facilities[facility] =
                ascent_->facility_share(facility) > 0.5 ? Choice::open : Choice::closed;
        }
    }
    relaxation_.ask_for_spare_room(0);
    return ascend_in(std::move(domain), dive_tuning.last_steps);
}

std::optional<Assignment> Dive::assign_clients(int rounds, Random& random) {
    if (model_.has_rules || model_.supply.exists()) {  // The annealing knows only capacities.
        return repair_.round(relaxation_, *ascent_, dive_tuning.penalty_rounds, infinity, random);
    }
    Annealing annealing(relaxation_, *ascent_);
    std::optional<Assignment> packed = annealing.run(rounds, context_, random);
    work_ += annealing.work();
    return packed
               ? packed
               : repair_.round(relaxation_, *ascent_, dive_tuning.penalty_rounds, infinity, random);
}

}  // namespace circa::ucflp
