#include "capacitated/supply_relaxation.hpp"

#include <cmath>
#include <numeric>

namespace circa::engines::capacitated {

bool SupplyRelaxation::restrict_to(const Domain& domain, const Residual& residual) {
    const ModelSupply& supply = model_.supply;
    choices_.assign(domain.plants(model_).begin(), domain.plants(model_).end());
    is_decided_ = std::ranges::count(choices_, Choice::free) == 0;
    settled_.resize(supply.sites.size());
    std::ranges::transform(supply.sites, settled_.begin(), &SupplyNetwork::Load::amount);
    for (Index client = 0; client < model_.client_count(); ++client) {
        if (const Index site = residual.settled[client]; site >= 0 && site != model_.outside) {
            settled_[site] += supply.unit * model_.demand(client);
        }
    }
    const double free_demand = supply.unit * residual.demand;
    demand_ =
        std::accumulate(settled_.begin(), settled_.end(), model_.outside < 0 ? free_demand : 0);

    most_ = settled_;
    double site_room = 0;
    Index site_count = 0;
    for (Index site = 0; site < model_.facility_count(); ++site) {
        if (domain.facilities[site] != Choice::closed && site != model_.outside) {
            most_[site] += model_.facilities[site].is_soft()
                               ? free_demand
                               : std::min(free_demand, supply.unit * residual.room[site]);
            site_room += most_[site];
            ++site_count;
        }
    }
    double plant_room = 0;
    Index plant_count = 0;
    for (Index plant = 0; plant < size_of(choices_); ++plant) {
        if (choices_[plant] != Choice::closed) {
            plant_room += largest_load(supply.network->plants[plant].capacity);
            ++plant_count;
        }
    }
    const double room =
        is_decided_ ? plant_room / std::max(1, plant_count) : site_room / std::max(1, site_count);
    usual_load_ = free_demand > 0 ? std::min(room, free_demand) : room;
    usual_load_ = usual_load_ > 0 ? usual_load_ : 1;
    clients_per_multiplier_ =
        1 + (free_demand > 0 ? size_of(residual.clients) * std::min(1.0, usual_load_ / free_demand)
                             : 0);
    return demand_ <= largest_load(plant_room);
}

std::span<const SupplyRelaxation::Link> SupplyRelaxation::links_of(Index place) const {
    const Index site = model_.supply.sites[place].site;
    return site >= 0 && most_[place] > 0 ? std::span(model_.supply.network->links[site])
                                         : std::span<const Link>();
}

/// With the plant's price in its cost. A site that needs no plant, or has none, gets -1 for free.
SupplyRelaxation::Link SupplyRelaxation::cheapest_source(
    Index place, std::span<const double> plant_prices) const {
    Link best{infinity, -1};
    for (const auto& [cost, plant] : links_of(place)) {
        if (cost >= best.cost) {
            break;
        }
        if (choices_[plant] != Choice::closed && cost + plant_prices[plant] < best.cost) {
            best = {cost + plant_prices[plant], plant};
        }
    }
    return best.plant >= 0 ? best : Link{0, -1};
}

void SupplyRelaxation::pack_plants(std::span<const double> site_prices) {
    items_.resize(choices_.size());
    std::ranges::for_each(items_, [](std::vector<Item>& items) { items.clear(); });
    for (Index place = 0; place < size_of(site_prices); ++place) {
        for (const auto& [cost, plant] : links_of(place)) {
            if (cost >= site_prices[place]) {
                break;
            }
            if (choices_[plant] != Choice::closed) {
                items_[plant].push_back(
                    {(site_prices[place] - cost) * most_[place], most_[place], place});
            }
        }
    }
    packings_.resize(items_.size());
    for (Index plant = 0; plant < size_of(items_); ++plant) {
        packings_[plant] = knapsack_.relax(
            items_[plant], {largest_load(model_.supply.network->plants[plant].capacity)});
    }
}

std::vector<double> SupplyRelaxation::multipliers_of(const SupplyPrices& prices) {
    std::vector<double> found =
        is_decided_ && !prices.plants.empty() ? prices.plants : prices.sites;
    if (!is_decided_ || prices.plants.empty()) {
        found.resize(most_.size());
    }
    if (is_decided_ && prices.plants.empty()) {
        pack_plants(found);
        found.resize(packings_.size());
        std::ranges::transform(packings_, found.begin(), &Packing::price);
    }
    std::ranges::for_each(found, [&](double& price) { price *= usual_load_; });
    return found;
}

std::vector<double> SupplyRelaxation::unit_prices(std::span<const double> multipliers) const {
    std::vector<double> prices(multipliers.size());
    std::ranges::transform(multipliers, prices.begin(),
                           [&](double multiplier) { return multiplier / usual_load_; });
    return prices;
}

SupplyPrices SupplyRelaxation::prices_of(std::span<const double> multipliers) const {
    if (!is_decided_) {
        return {unit_prices(multipliers)};
    }
    SupplyPrices prices{{}, unit_prices(multipliers)};
    for (Index place = 0; place < size_of(most_); ++place) {
        prices.sites.push_back(cheapest_source(place, prices.plants).cost);
    }
    return prices;
}

double SupplyRelaxation::evaluate(std::span<const double> multipliers, double loss) {
    constexpr double work_per_place = 25;
    const std::vector<SupplyNetwork::Plant>& plants = model_.supply.network->plants;
    const std::vector<double> prices = unit_prices(multipliers);
    double paid = 0;
    sources_.resize(most_.size());
    for (Index place = 0; place < size_of(most_); ++place) {
        const Link source = is_decided_ ? cheapest_source(place, prices)
                                        : Link{most_[place] > 0 ? prices[place] : 0};
        sources_[place] = source.plant;
        paid += source.cost * settled_[place];
        if (place < model_.facility_count()) {
            load_prices_[place] = source.cost * model_.supply.unit;
        }
    }
    if (!is_decided_) {
        pack_plants(prices);
    }
    offers_.resize(0);
    double size = paid;
    plants_total_ = 0;
    for (Index plant = 0; plant < size_of(plants); ++plant) {
        const double capacity = largest_load(plants[plant].capacity);
        const double earned = is_decided_ ? prices[plant] * capacity : packings_[plant].bound;
        offers_.add(choices_[plant], plants[plant].opening_cost - earned, capacity);
        plants_total_ += choices_[plant] == Choice::open ? offers_.values[plant] : 0;
        size += choices_[plant] != Choice::closed ? earned : 0;
    }
    loss_ = loss;
    if (!is_decided_) {
        plants_total_ = opening_.choose_by_room(offers_, demand_, false, loss);
    }
    work_ += work_per_place * (size_of(most_) + size_of(plants));
    return value_ = less_rounding(paid + plants_total_, size);
}

void SupplyRelaxation::measure(std::span<const double> loads, std::span<double> subgradient) const {
    std::ranges::fill(subgradient, 0);
    for (Index place = 0; place < size_of(most_); ++place) {
        const double load =
            settled_[place] + (place < size_of(loads) ? model_.supply.unit * loads[place] : 0);
        if (const Index owner = is_decided_ ? sources_[place] : place;
            owner >= 0 && most_[place] > 0) {
            subgradient[owner] += load;
        }
    }
    for (Index plant = 0; plant < size_of(choices_); ++plant) {
        if (!is_open(plant)) {
            continue;
        }
        if (is_decided_) {
            subgradient[plant] -= model_.supply.network->plants[plant].capacity;
            continue;
        }
        const Packing& packing = packings_[plant];
        for (Index i = 0; i < packing.count + (packing.part > 0 ? 1 : 0); ++i) {
            subgradient[items_[plant][i].id] -=
                items_[plant][i].weight * (i < packing.count ? 1 : packing.part);
        }
    }
    std::ranges::for_each(subgradient, [&](double& excess) { excess /= usual_load_; });
}

void SupplyRelaxation::decide(std::span<Choice> plants, double room) {
    for (Index plant = 0; plant < size_of(plants); ++plant) {
        if (plants[plant] != Choice::free) {
            continue;
        }
        const Choice taken = is_open(plant) ? Choice::open : Choice::closed;
        const Choice other = is_open(plant) ? Choice::closed : Choice::open;
        double total = opening_.total_if(other, offers_.values[plant], offers_.room[plant]);
        if (total - plants_total_ < room) {
            offers_.choices[plant] = other;
            total = trial_.choose_by_room(offers_, demand_, false, loss_);
            offers_.choices[plant] = Choice::free;
        }
        plants[plant] = total - plants_total_ >= room ? taken : Choice::free;
    }
}

}  // namespace circa::engines::capacitated
