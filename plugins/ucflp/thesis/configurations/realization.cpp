#include "ucflp/thesis/configurations/realization.hpp"

#include "capacitated/transport.hpp"
#include "geometry/domain.hpp"

#include <numeric>

namespace circa::ucflp {
namespace {

constexpr double real_gain = 1 - 1e-9;  // Less is rounding.

bool is_used(const SiteType& type) {
    return std::ranges::max(type) > 0;
}

}  // namespace

Realization::Realization(const CostTable& costs, std::span<const double> opening,
                         std::span<const ClientType> types, std::vector<SiteType> slots,
                         const Context& context)
    : costs_(&costs),
      opening_(opening),
      types_(types),
      context_(context),
      slots_(std::move(slots)),
      assignment_(costs.size()),
      service_(types.size()) {
    for (Index type = 0; type < size_of(types); ++type) {
        refill(type);
    }
}

void Realization::refill(Index type) {
    service_[type] = fill_slots(*costs_, types_, type, slots_, assignment_, context_);
}

double Realization::cost() const {
    double total = std::accumulate(service_.begin(), service_.end(), 0.0);
    for (std::size_t site = 0; site < slots_.size(); ++site) {
        total += is_used(slots_[site]) ? opening_[site] : 0;
    }
    return total;
}

bool Realization::move_groups() {
    const Index sites = size_of(slots_);
    engines::capacitated::Transport matching{.supply = std::vector<std::int64_t>(sites, 1),
                                             .room = std::vector<std::int64_t>(sites, 1)};
    for (Index group = 0; group < sites; ++group) {
        for (Index site = 0; site < sites; ++site) {
            matching.routes.push_back({group, site, is_used(slots_[group]) ? opening_[site] : 0});
        }
    }
    for (Index client = 0; client < size_of(assignment_); ++client) {
        for (Index site = 0; site < sites; ++site) {
            matching.routes[assignment_[client] * sites + site].cost += (*costs_)[client][site];
        }
    }
    const auto matched = cheapest_shipment(std::move(matching), context_);
    if (!matched || matched->cost >= real_gain * cost()) {
        return false;
    }
    std::vector<SiteType> moved(sites);
    for (Index group = 0; const Index site : matched->targets()) {
        moved[site] = slots_[group++];
    }
    const double before = cost();
    *this = Realization(*costs_, opening_, types_, std::move(moved), context_);
    return cost() < real_gain * before;
}

bool Realization::swap_types() {
    const double before = cost();
    for (std::size_t a = 0; a < slots_.size(); ++a) {
        for (std::size_t b = 0; b < a; ++b) {
            engines::stop_if_asked(context_);
            if (slots_[a] == slots_[b]) {
                continue;
            }
            Realization swapped = *this;
            std::swap(swapped.slots_[a], swapped.slots_[b]);
            for (Index type = 0; type < size_of(types_); ++type) {
                if (slots_[a][type] != slots_[b][type]) {
                    swapped.refill(type);
                }
            }
            if (swapped.cost() < real_gain * cost()) {
                *this = std::move(swapped);
            }
        }
    }
    return cost() < before;
}

}  // namespace circa::ucflp
