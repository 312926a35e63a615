/// What makes a list of sites a solution, whatever the problem.
#include "core/shapes/shape.hpp"
#include "core/text/strings.hpp"

#include <fmt/format.h>
#include <circa/problem.hpp>

namespace circa::host::sites {
namespace {

/// Goes through a plan client by client, and adds up the sites' loads.
class Tally {
public:
    Tally(const Instance& instance, std::uint32_t traits, Verified& verified)
        : loads(instance.facility().facility_count()),
          clients(loads.size()),
          given_(instance),
          fixed_(instance.extras().column(CIRCA_COLUMN_FIXED)),
          traits_(traits),
          verified_(verified) {}

    std::vector<long double> loads;
    std::vector<Index> clients;

    /// `shares` are all of the client's, by site.
    void add(Index client, std::span<const Share> shares) {
        double served = 0;
        for (Index last = outlier; const Share& share : shares) {
            require_valid(share, last);
            last = share.facility;
            served += share.share;
            loads[share.facility] += share.share * given_.demand[client];
            ++clients[share.facility];
        }
        if (const std::string rule = broken_rule(client, shares, served); !rule.empty()) {
            verified_.break_rule(fmt::format("client {} {}", name(client), rule));
        }
        verified_.assignment[client] =
            shares.empty() ? outlier
                           : std::ranges::max_element(shares, {}, &Share::share)->facility;
        if ((traits_ & CIRCA_PROBLEM_SPLITS_DEMAND) != 0) {
            verified_.shares.insert(verified_.shares.end(), shares.begin(), shares.end());
        }
    }

private:
    std::string name(Index client) const { return in_quotes(given_.client_id(client)); }

    void require_valid(const Share& share, Index last_site) const {
        if (share.facility < 0 || share.facility >= given_.facility_count()) {
            throw InvalidSolution(
                fmt::format("client {} is assigned to the site in row {}, which does not exist",
                            name(share.client), share.facility));
        }
        if (!(share.share > 0 && share.share <= 1) || share.facility == last_site) {
            throw InvalidSolution(fmt::format(
                "client {} has the share {} at site {}, but may have one above 0 and at most 1",
                name(share.client), share.share, in_quotes(given_.facility_id(share.facility))));
        }
    }

    std::string too_far(Index client, Index site) const {
        const double distance =
            given_.metric ? given_.metric(site, given_.facility_count() + client) : 0;
        return distance > given_.max_distance
                   ? fmt::format(": it is {:.6g} away, and {:.9g} is allowed", distance,
                                 given_.max_distance)
                   : "";
    }

    /// Empty if it breaks none.
    std::string broken_rule(Index client, std::span<const Share> shares, double served) const {
        const bool in_full = served >= 1 - CIRCA_LOAD_TOLERANCE;
        if (const auto own = fixed_.empty() ? outlier : static_cast<Index>(fixed_[client]);
            own != outlier && (!in_full || shares.size() > 1 || shares[0].facility != own)) {
            return "is not served by its fixed site " + in_quotes(given_.facility_id(own));
        }
        if (served > largest_load(1) || (!in_full && (traits_ & CIRCA_PROBLEM_LEAVES_OUT) == 0)) {
            return shares.empty() ? "is not served"
                                  : fmt::format("has shares that add up to {}", served);
        }
        for (const Share& share : shares) {
            if (given_.has_forbidden_pairs &&
                given_.service_cost(client, share.facility) == infinity) {
                return fmt::format("is assigned to site {}, which may not serve it{}",
                                   in_quotes(given_.facility_id(share.facility)),
                                   too_far(client, share.facility));
            }
        }
        return "";
    }

    const FacilityInstance& given_;
    std::span<const double> fixed_;
    std::uint32_t traits_;
    Verified& verified_;
};

void add_clients(std::span<const Index> assignment, std::vector<Share> shares, Tally& tally) {
    std::ranges::sort(shares, {},
                      [](const Share& share) { return std::pair(share.client, share.facility); });
    auto next = shares.begin();
    for (Index client = 0; client < size_of(assignment); ++client) {
        const auto first = next;
        next = std::find_if(first, shares.end(),
                            [&](const Share& share) { return share.client != client; });
        const Share whole{client, assignment[client], 1};
        tally.add(client, first != next ? std::span<const Share>(first, next)
                                        : std::span(&whole, whole.facility != outlier ? 1 : 0));
    }
    if (next != shares.end()) {
        throw InvalidSolution(fmt::format(
            "it has a share for the client in row {}, which does not exist", next->client));
    }
}

std::vector<Supply> ordered_supplies(const Instance& instance, std::vector<Supply> supplies) {
    const Plants& plants = instance.extras().plants;
    const auto pair_of = [](const Supply& supply) {
        return std::pair(supply.plant, supply.facility);
    };
    std::ranges::sort(supplies, {}, pair_of);
    for (const Supply* last = nullptr; const Supply& supply : supplies) {
        const auto& [plant, site, amount] = supply;
        if (plant < 0 || plant >= plants.size() || site < 0 ||
            site >= instance.facility().facility_count()) {
            throw InvalidSolution(
                fmt::format("it has a supply from the plant in row {} to the site in row {}, of "
                            "which one does not exist",
                            plant, site));
        }
        if (!(amount > 0 && amount < infinity) ||
            (last != nullptr && pair_of(*last) == pair_of(supply))) {
            throw InvalidSolution(fmt::format(
                "plant {} supplies {} to site {}, but each pair may have one amount, above 0",
                in_quotes(plants.id(plant)), amount,
                in_quotes(instance.facility().facility_id(site))));
        }
        last = &supply;
    }
    return supplies;
}

Verified arrange(const ProblemEntry& problem, const Instance& instance, Solution solution) {
    const FacilityInstance& given = instance.facility();
    if (size_of(solution.assignment) != given.client_count()) {
        throw InvalidSolution(fmt::format("it assigns {} clients, but there are {}",
                                          solution.assignment.size(), given.client_count()));
    }
    const std::uint32_t traits = traits_of(problem, instance);
    Verified verified{.assignment = std::move(solution.assignment),
                      .supplies = ordered_supplies(instance, std::move(solution.supplies))};
    Tally tally(instance, traits, verified);
    add_clients(verified.assignment, std::move(solution.shares), tally);
    const std::vector<Index>& clients = tally.clients;
    std::vector<bool> listed_open(given.facility_count());
    for (const Index site : solution.open) {
        if (site < 0 || site >= given.facility_count()) {
            throw InvalidSolution(
                fmt::format("it opens the site in row {}, which does not exist", site));
        }
        listed_open[site] = true;
        if (clients[site] == 0 && !given.is_required(site) &&
            (traits & CIRCA_PROBLEM_IDLE_SITES) == 0) {
            verified.needless_sites.push_back(site);
        }
    }
    for (Index site = 0; site < given.facility_count(); ++site) {
        if (clients[site] > 0 || given.is_required(site) || listed_open[site]) {
            verified.facilities.push_back(
                {site, static_cast<double>(tally.loads[site]), clients[site]});
        }
    }
    if (size_of(verified.facilities) > given.max_open) {
        verified.break_rule(fmt::format("it opens {} sites, but at most {} may be",
                                        verified.facilities.size(), given.max_open));
    }
    return verified;
}

OptionNames used_options(const Instance& instance) {
    const FacilityInstance& given = instance.facility();
    const Rows& rows = instance.extras().rows;
    const bool any_required =
        std::ranges::any_of(given.required, [](auto mark) { return mark != 0; });
    return names_where({{"max-open", given.max_open < given.facility_count()},
                        {"forbidden-pairs", given.has_forbidden_pairs},
                        {"overload", given.overload != 1},
                        {"required", any_required},
                        {CIRCA_PLANTS, !instance.extras().plants.empty()},
                        {CIRCA_SITE_ROWS, !rows.empty()},
                        {CIRCA_PAIR_ROWS, !rows.empty() && rows.pair_terms}});
}

/// The weights and the unit costs are in the service costs already, and so are the fixed sites,
/// unless a client could also be left out.
bool implies_column(const ProblemEntry& problem, const Instance& instance,
                    const std::string& name) {
    const auto is_unit_cost = [&](const circa_role* role) {
        return role->name == name && ColumnRole::from_abi(*role).kind == ColumnKind::unit_costs;
    };
    return name == CIRCA_COLUMN_WEIGHT || std::ranges::any_of(problem.roles(), is_unit_cost) ||
           (name == CIRCA_COLUMN_FIXED &&
            (traits_of(problem, instance) & CIRCA_PROBLEM_LEAVES_OUT) == 0);
}

}  // namespace

const Shape shape{
    .name = "sites",
    .is_slow_to_verify = false,
    .metric = [](const Instance& instance) -> const Metric& { return instance.facility().metric; },
    .overload = [](const Instance& instance) { return instance.facility().overload; },
    .used_options = used_options,
    .implies_column = implies_column,
    .arrange = arrange};

}  // namespace circa::host::sites
