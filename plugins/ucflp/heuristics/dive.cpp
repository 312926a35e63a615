#include "ucflp/heuristics/dive.hpp"

#include "ucflp/heuristics/annealing.hpp"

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
    volume_.emplace(relaxation_, prices_, 0.02, 3);
    volume_->ascend(steps, limit_, context_);
    prices_ = volume_->prices();
    return volume_->bound() < limit_ && !context_.should_stop();
}

/// Opens the likeliest tenth of the sites in doubt, but only one of those that compete for a
/// client. Returns whether any was in doubt.
bool Dive::open_likeliest(Domain& domain, Random& random) const {
    const Residual& residual = relaxation_.residual();
    std::vector<std::pair<double, Index>> doubtful;
    for (Index facility = 0; facility < model_.facility_count(); ++facility) {
        const double share = volume_->facility_share(facility);
        if (domain.facilities[facility] == Choice::free && share > 0.05 && share < 0.95) {
            doubtful.emplace_back(share * random.uniform(0.7, 1), facility);
        } else if (domain.facilities[facility] == Choice::free && share > 0.99) {
            domain.facilities[facility] = Choice::open;
        }
    }
    std::vector<std::vector<Index>> clients(model_.facility_count());
    for (Index position = 0; position < size_of(residual.clients); ++position) {
        for (Index arc = residual.starts[position]; arc < residual.starts[position + 1]; ++arc) {
            if (volume_->arc_share(arc) > 0.05) {
                clients[residual.arcs[arc].facility].push_back(position);
            }
        }
    }
    std::ranges::sort(doubtful, std::greater());
    doubtful.resize((doubtful.size() + 9) / 10);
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
        if (!ascend_in(std::move(domain), 40)) {
            return false;
        }
        domain = relaxation_.domain();
    } while (open_likeliest(domain, random));
    for (Index facility = 0; facility < model_.facility_count(); ++facility) {
        if (domain.facilities[facility] == Choice::free) {
            domain.facilities[facility] =
                volume_->facility_share(facility) > 0.5 ? Choice::open : Choice::closed;
        }
    }
    relaxation_.ask_for_spare_room(0);
    return ascend_in(std::move(domain), 60);
}

std::optional<Assignment> Dive::assign_clients(int rounds, Random& random) {
    Annealing annealing(relaxation_, *volume_);
    std::optional<Assignment> packed = annealing.run(rounds, context_, random);
    work_ += annealing.work();
    return packed ? packed : repair_.round(relaxation_, *volume_, 600, infinity, random);
}

}  // namespace circa::ucflp
