#include "io/sites/square_costs.hpp"

#include "core/text/strings.hpp"
#include "io/tables/ids.hpp"

#include <fmt/format.h>

#include <circa/metric_source.hpp>

namespace circa::host {
namespace {

/// For each site, the client that is the same place. Empty unless every site has one.
std::vector<Index> clients_of_sites(const FacilityData& data) {
    if (data.source.sites_are_clients) {
        return MetricSource::first_points(size_of(data.demand));
    }
    const IdLookup lookup(data.client_ids);
    std::vector<Index> clients;
    for (const std::string& id : data.facility_ids) {
        clients.push_back(lookup.find(id));
    }
    return std::ranges::count(clients, -1) == 0 ? clients : std::vector<Index>{};
}

/// What the costs show among the places that are both.
struct Pattern {
    Index places = 0;
    Index diagonal = 0;        ///< Places with a cost to themselves.
    Index dearest_self = 0;    ///< Those for which that is above 0, and no other pair is dearer.
    std::int64_t two_way = 0;  ///< Pairs of two places, each counted in both directions.
    std::int64_t one_way = 0;
    std::int64_t zeros_above = 0;
    std::int64_t zeros_below = 0;
    std::int64_t one_way_above = 0;

    std::int64_t half() const { return std::int64_t{places} * (places - 1) / 2; }
};

Pattern pattern_of(const UnitCosts& costs, std::span<const Index> clients) {
    Pattern pattern{size_of(clients)};
    for (Index place = 0; place < pattern.places; ++place) {
        const std::vector<PairCost>& pairs = costs.of_client[clients[place]];
        for (const PairCost& pair : pairs) {
            const bool above = place < pair.site;
            if (pair.site == place) {
                ++pattern.diagonal;
                const double dearest = std::ranges::max(pairs, {}, &PairCost::cost).cost;
                pattern.dearest_self +=
                    pair.cost > 0 && pair.cost == dearest && pairs.size() > 1 ? 1 : 0;
            } else if (costs.find(clients[pair.site], place) == nullptr) {
                ++pattern.one_way;
                pattern.one_way_above += above ? 1 : 0;
            } else {
                ++pattern.two_way;
                (above ? pattern.zeros_above : pattern.zeros_below) += pair.cost == 0 ? 1 : 0;
            }
        }
    }
    return pattern;
}

/// Gives each pair its way back, in place of a zero that stood there.
void mirror(UnitCosts& costs) {
    UnitCosts both = costs;
    for (Index client = 0; client < size_of(costs.of_client); ++client) {
        for (const PairCost& pair : costs.of_client[client]) {
            if (pair.site != client) {
                both.of_client[pair.site].push_back({client, pair.cost, pair.distance});
            }
        }
    }
    for (std::vector<PairCost>& pairs : both.of_client) {
        std::ranges::sort(pairs, {},
                          [](const PairCost& pair) { return std::pair(pair.site, -pair.cost); });
        pairs.erase(std::ranges::unique(pairs, {}, &PairCost::site).begin(), pairs.end());
    }
    costs = std::move(both);
}

void add_diagonal(UnitCosts& costs) {
    for (Index place = 0; std::vector<PairCost> & pairs : costs.of_client) {
        pairs.insert(std::ranges::lower_bound(pairs, place, {}, &PairCost::site), {place, 0, 0});
        ++place;
    }
}

}  // namespace

void complete_square_costs(FacilityData& data, const std::string& name) {
    auto* costs = std::get_if<UnitCosts>(&data.costs);
    const std::vector<Index> clients = clients_of_sites(data);
    if (costs == nullptr || clients.size() < 2) {
        return;
    }
    const auto warn = [&](std::string_view text) {
        data.notes.warnings.push_back(fmt::format("{}: {}", name, text));
    };
    const bool is_certain = data.source.sites_are_clients;
    const Pattern pattern = pattern_of(*costs, clients);
    // Two places show no pattern.
    const bool is_triangle = pattern.places > 2 && (pattern.one_way == pattern.half() ||
                                                    (pattern.zeros_above == pattern.half()) !=
                                                        (pattern.zeros_below == pattern.half()));
    const bool is_one_sided =
        pattern.two_way == 0 && pattern.one_way > 0 &&
        (pattern.one_way_above == 0 || pattern.one_way_above == pattern.one_way);
    if (is_triangle && is_certain) {
        mirror(*costs);
        warn("it holds one triangle of a matrix, so each cost serves for both directions");
    } else if (is_triangle || (is_one_sided && is_certain)) {
        warn(
            "it looks like one triangle of a matrix, but each cost serves only in the direction "
            "that is listed; if the way back costs the same, list it too");
    }
    if (pattern.diagonal == 0 && is_certain) {
        add_diagonal(*costs);
        warn(
            "it has no cost from a place to itself, so that is taken as 0; to forbid it, give the "
            "sites with --facilities");
    } else if (pattern.diagonal == 0 || (is_certain && pattern.diagonal < pattern.places)) {
        warn(fmt::format(
            "it has no cost from a place to itself for {}, so none of those may serve itself; list "
            "0 if it may",
            counted(pattern.places - pattern.diagonal, "site")));
    } else if (pattern.dearest_self == pattern.places && pattern.places > 2) {
        warn(
            "its diagonal holds the largest costs, as similarities would; circa needs costs or "
            "distances, such as 1 less the similarity");
    }
}

}  // namespace circa::host
