#include "ucflp/model.hpp"

#include "common/parallel.hpp"

#include <bit>
#include <cmath>
#include <numeric>

namespace circa::ucflp {
namespace {

constexpr auto cheaper = [](const Arc& a, const Arc& b) {
    return a.cost < b.cost || (a.cost == b.cost && a.facility < b.facility);
};

/// Demands as multiples of a common unit, such as 0.1 and 0.25 of 0.05.
struct DemandUnit {
    double scale = 1;
    double divisor = 1;
    bool exact = false;

    double demand(double given) const {
        return exact ? std::round(given * scale) / divisor : given;
    }
    double capacity(double given) const {
        return exact ? std::floor(std::floor(given * scale) / divisor) : given;
    }
};

DemandUnit find_unit(std::span<const double> demands) {
    const double total = std::accumulate(demands.begin(), demands.end(), 0.0);
    // Below this total, the allowed rounding of a load is far less than one unit.
    for (double scale = 1; scale <= 1e6 && total * scale < 1e11; scale *= 10) {
        const auto whole = [&](double demand) {
            return std::abs(demand * scale - std::round(demand * scale)) <= 1e-15 * demand * scale;
        };
        if (std::ranges::all_of(demands, whole)) {
            std::int64_t divisor = 0;
            for (const double demand : demands) {
                divisor = std::gcd(divisor, std::llround(demand * scale));
            }
            return {scale, static_cast<double>(std::max<std::int64_t>(1, divisor)), true};
        }
    }
    return {};
}

/// The client's allowed arcs, and one more than `kept` if there are that many.
std::vector<Arc> cheapest_arcs(const FacilityInstance& instance, const Model& model, Index client,
                               double demand, Index kept) {
    std::vector<double> costs(model.facility_count());
    instance.service_costs(client, 0, costs);
    std::vector<Arc> arcs;
    for (Index facility = 0; facility < model.facility_count(); ++facility) {
        if (costs[facility] < infinity && demand <= model.facilities[facility].capacity) {
            arcs.push_back({costs[facility], facility});
        }
    }
    if (size_of(arcs) > kept) {
        std::ranges::nth_element(arcs, arcs.begin() + kept, cheaper);
        arcs.resize(kept + 1);
    }
    std::ranges::sort(arcs, cheaper);
    return arcs;
}

}  // namespace

void Model::add_client(double demand, std::span<const Arc> arcs, double beyond) {
    demands_.push_back(demand);
    beyond_.push_back(beyond);
    complete_ = complete_ && beyond == infinity;
    const auto first = arcs_.insert(arcs_.end(), arcs.begin(), arcs.end());
    if (!std::ranges::is_sorted(arcs, cheaper)) {
        std::sort(first, arcs_.end(), cheaper);
    }
    starts_.push_back(arc_count());
}

void Model::index_pairs() {
    constexpr std::size_t most_pairs = 4'000'000;
    if (facilities.size() * demands_.size() > most_pairs) {
        index_blocks();
        return;
    }
    pairs_.assign(facilities.size() * demands_.size(), infinity);
    for (Index client = 0; client < client_count(); ++client) {
        for (const Arc& arc : arcs(client)) {
            pairs_[client * facilities.size() + arc.facility] = arc.cost;
        }
    }
}

void Model::index_blocks() {
    constexpr std::size_t most_blocks = 16'000'000;
    const std::size_t width = facilities.size() / 64 + 1;
    if (width * demands_.size() > most_blocks) {
        return;
    }
    blocks_.resize(width * demands_.size());
    block_costs_.reserve(arcs_.size());
    for (Index client = 0; client < client_count(); ++client) {
        std::vector<Arc> own(arcs(client).begin(), arcs(client).end());
        std::ranges::sort(own, {}, &Arc::facility);
        for (const Arc& arc : own) {
            Block& block = blocks_[client * width + arc.facility / 64];
            block.first_cost = block.facilities == 0 ? size_of(block_costs_) : block.first_cost;
            block.facilities |= std::uint64_t{1} << (arc.facility % 64U);
            block_costs_.push_back(arc.cost);
        }
    }
}

double Model::search_cost(Index client, Index facility) const {
    if (!blocks_.empty()) {
        const Block& block = blocks_[client * (facilities.size() / 64 + 1) + facility / 64];
        const std::uint64_t bit = std::uint64_t{1} << (facility % 64U);
        return (block.facilities & bit) != 0
                   ? block_costs_[block.first_cost + std::popcount(block.facilities & (bit - 1))]
                   : infinity;
    }
    const std::span<const Arc> own = arcs(client);
    const auto found = std::ranges::find(own, facility, &Arc::facility);
    return found != own.end() ? found->cost : infinity;
}

/// Sums as the host does, so that both agree on a load at the very limit.
double Model::total_cost(const Assignment& assignment) const {
    std::vector<long double> loads(facilities.size());
    std::vector<bool> used(facilities.size());
    long double service = 0;
    for (Index client = 0; client < client_count(); ++client) {
        service += cost(client, assignment[client]);
        loads[assignment[client]] += demands_[client];
        used[assignment[client]] = true;
    }
    double opening = 0;
    Index open = 0;
    for (Index facility = 0; facility < facility_count(); ++facility) {
        if (static_cast<double>(loads[facility]) > facilities[facility].capacity) {
            return infinity;
        }
        if (used[facility] || facilities[facility].required) {
            opening += facilities[facility].opening_cost;
            ++open;
        }
    }
    return open <= max_open ? opening + static_cast<double>(service) : infinity;
}

double Model::ceiling() const {
    double total = 0;
    for (const Facility& facility : facilities) {
        total += facility.opening_cost;
    }
    for (Index client = 0; client < client_count(); ++client) {
        total += arcs(client).empty() ? 0 : arcs(client).back().cost;
    }
    return 1.01 * total + 2;
}

Model Model::without_clients() const {
    Model model;
    model.facilities = facilities;
    model.max_open = max_open;
    model.whole_demands = whole_demands;
    model.whole_costs = whole_costs;
    return model;
}

std::optional<Model> build_model(const FacilityInstance& instance, const Context& context,
                                 std::int64_t most_arcs) {
    constexpr Index batch_size = 256;
    const DemandUnit unit = find_unit(instance.demand);
    const auto is_whole = [](double cost) { return cost == std::floor(cost); };
    Model model;
    model.max_open = std::min(instance.max_open, instance.facility_count());
    model.whole_demands = unit.exact;
    model.whole_costs = std::ranges::all_of(instance.opening_cost, is_whole);
    // No more than all demand, which keeps the sums of capacities exact.
    const double all_demand = unit.demand(static_cast<double>(std::accumulate(
                                  instance.demand.begin(), instance.demand.end(), 0.0L))) *
                              (unit.exact ? 1 : 1.001);
    for (Index facility = 0; facility < instance.facility_count(); ++facility) {
        const double capacity =
            unit.capacity(largest_load(instance.overload * instance.capacity[facility]));
        model.facilities.push_back({std::min(capacity, all_demand), instance.opening_cost[facility],
                                    instance.is_required(facility)});
    }
    const auto kept = static_cast<Index>(std::clamp<std::int64_t>(
        most_arcs / std::max(1, instance.client_count()), 2, INT32_MAX - 1));
    for (Index first = 0; first < instance.client_count(); first += batch_size) {
        if (first > 0 && context.should_stop()) {
            return std::nullopt;
        }
        std::vector<std::vector<Arc>> batch(std::min(batch_size, instance.client_count() - first));
        const auto demand = [&](Index i) { return unit.demand(instance.demand[first + i]); };
        common::for_each_index(
            size_of(batch),
            [&](Index i) { batch[i] = cheapest_arcs(instance, model, first + i, demand(i), kept); },
            instance.facility_count() > 200);
        for (Index i = 0; i < size_of(batch); ++i) {
            const bool cut = size_of(batch[i]) > kept;
            model.add_client(demand(i), std::span(batch[i]).first(batch[i].size() - (cut ? 1 : 0)),
                             cut ? batch[i].back().cost : infinity);
            model.whole_costs =
                model.whole_costs && !cut && std::ranges::all_of(batch[i], is_whole, &Arc::cost);
        }
    }
    model.index_pairs();
    return model;
}

}  // namespace circa::ucflp
