#include "report/shapes/site_accounts.hpp"

#include <cmath>
#include <numeric>

namespace circa::host {
namespace {

/// A part is given for the open sites. One that closed sites pay, such as "closing", is known by
/// its column, if that adds up to it.
std::vector<double> part_by_site(const Input& input, const Verified& plan, const CostPart& part) {
    std::vector<double> costs(input.instance.facility().facility_count());
    const auto adds_up = [&] {
        return std::abs(std::accumulate(costs.begin(), costs.end(), 0.0) - part.total) <=
               1e-9 * part.total;
    };
    for (std::size_t rank = 0; rank < part.by_site.size(); ++rank) {
        costs[plan.facilities[rank].index] = part.by_site[rank];
    }
    const std::span<const double> column = input.instance.extras().column(part.name + "_cost");
    if (adds_up() || column.size() != costs.size()) {
        return part.by_site.empty() ? std::vector<double>() : costs;
    }
    const std::vector<double> of_open = std::exchange(costs, {column.begin(), column.end()});
    for (const OpenFacility& site : plan.facilities) {
        costs[site.index] = of_open[site.index];
    }
    if (adds_up()) {
        return costs;
    }
    return part.by_site.empty() ? std::vector<double>() : of_open;
}

}  // namespace

SiteAccounts::SiteAccounts(const Input& input, const Verified* plan)
    : sites(input.instance.facility().facility_count()) {
    if (plan == nullptr) {
        return;
    }
    for (Index rank = 0; const OpenFacility& site : plan->facilities) {
        sites[site.index] = {rank++, site.clients, site.load};
    }
    for (const CostPart& part : plan->costs) {
        const std::vector<double> costs =
            part.total != 0 ? part_by_site(input, *plan, part) : std::vector<double>();
        for (std::size_t site = 0; site < costs.size(); ++site) {
            sites[site].parts.push_back(costs[site]);
            sites[site].cost += costs[site];
        }
        if (!costs.empty()) {
            part_names.push_back(part.name);
        }
    }
}

const char* site_state(const SiteAccount& today, const SiteAccount& planned) {
    if (planned.is_open()) {
        return today.is_open() ? "kept" : "opened";
    }
    return today.is_open() ? "closed" : "unused";
}

}  // namespace circa::host
