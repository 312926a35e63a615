/// A plan in the summary and in the result.
#include "core/text/strings.hpp"
#include "io/text/json.hpp"
#include "report/shapes/nearest_sites.hpp"
#include "report/shapes/plants.hpp"
#include "report/shapes/shape_reporting.hpp"
#include "report/shapes/site_rows.hpp"
#include "report/shapes/trips.hpp"
#include "report/sheets/result_sheets.hpp"

#include <fmt/format.h>
#include <circa/metric_source.hpp>

namespace circa::host::sites {
namespace {

/// How well the clients are served. The distances are NaN if the input has only total costs.
struct Service {
    double mean_distance = NAN;  ///< By demand.
    double max_distance = NAN;
    double unserved_demand = 0;
};

Placement placement(const Input& input, const Verified& solution) {
    const FacilityInstance& given = input.instance;
    Placement placement{.group = solution.assignment,
                        .distance = std::vector<double>(given.client_count(), NAN)};
    const auto deliver = [&](Index client, Index site, double share) {
        const bool known = site != outlier && input.source->distance;
        const double distance = known ? input.source->distance(client, site) : NAN;
        placement.deliveries.push_back({client, site, share, distance});
        if (site == solution.assignment[client]) {
            placement.distance[client] = distance;
        }
    };
    auto share = solution.shares.begin();
    for (Index client = 0; client < given.client_count(); ++client) {
        double left = 1;
        for (; share != solution.shares.end() && share->client == client; ++share) {
            deliver(client, share->facility, share->share);
            left -= share->share;
        }
        if (left > CIRCA_LOAD_TOLERANCE) {
            deliver(client, solution.shares.empty() ? solution.assignment[client] : outlier, left);
        }
    }
    return placement;
}

Service service_of(const Input& input, const Verified& solution) {
    const std::span<const double> demand = input.instance.facility().demand;
    Service service;
    long double served = 0;
    long double travelled = 0;
    for (const Delivery& delivery : placement(input, solution).deliveries) {
        const double amount = delivery.share * demand[delivery.client];
        if (delivery.site == outlier) {
            service.unserved_demand += amount;
        } else {
            served += amount;
            travelled += amount * delivery.distance;
            service.max_distance = std::fmax(service.max_distance, delivery.distance);
        }
    }
    service.mean_distance = served > 0 ? static_cast<double>(travelled / served) : NAN;
    return service;
}

/// How many times its capacity the open site with that rank has.
double copies_of(const Verified& solution, Index rank) {
    const std::span<const double> copies = solution.group_figure("copies");
    return copies.empty() ? 1 : copies[rank];
}

void add_capacities(const Input& input, const Verified& solution, RecordList& list) {
    list.rows[0].insert(list.rows[0].end(), {"capacity", "used"});
    list.alignment += "rr";
    for (std::size_t i = 0; i < list.ranks.size(); ++i) {
        const double used = share_of_capacity(input, solution, list.ranks[i]);
        list.rows[i + 1].insert(list.rows[i + 1].end(),
                                {grouped(input.capacity(solution.facilities[list.ranks[i]].index)),
                                 std::isnan(used) ? "" : fmt::format("{:.1f}%", 100 * used)});
    }
}

/// Those of the open site with that rank, and its parts of the cost.
void add_site_figures(const Verified& solution, Index rank, Json& record) {
    add_group_figures(solution, rank, record);
    Json costs;
    for (const CostPart& part : solution.costs) {
        if (!part.by_site.empty()) {
            costs[part.name] = finite_or_null(part.by_site[rank]);
        }
    }
    if (!costs.is_null()) {
        record.emplace("costs", std::move(costs));
    }
}

Json shares_json(const Verified& solution) {
    Json shares = Json::array();
    for (const auto& [client, site, share] : solution.shares) {
        shares.push_back({{"client", client}, {"facility", site}, {"share", share}});
    }
    return shares;
}

std::string limits_text(const Input& input) {
    const FacilityInstance& given = input.instance;
    std::string text = given.max_open < given.facility_count()
                           ? ", at most " + counted(given.max_open, "site")
                           : "";
    text += given.max_distance < infinity ? fmt::format(", within {}{}", input.max_distance(),
                                                        unit_suffix(input.presentation))
                                          : "";
    text += input.instance.extras().plants.empty() ? "" : ", with supplies from plants";
    return text + (given.overload != 1
                       ? fmt::format(", loads up to {} times capacity", given.overload)
                       : "");
}

/// Overloaded sites come first, so that a long list does not hide them.
RecordList records(const Input& input, const Verified& solution, Index most) {
    const FacilityInstance& given = input.instance;
    const auto is_over = [&](Index rank) {
        const OpenFacility& open = solution.facilities[rank];
        return (solution.overloaded || !solution.broken_rules.empty()) &&
               open.load > largest_load(copies_of(solution, rank) * given.capacity[open.index]);
    };
    RecordList list{{{"site", "clients", "load"}},
                    "lrr",
                    MetricSource::first_points(size_of(solution.facilities)),
                    std::max(0, size_of(solution.facilities) - most)};
    std::ranges::stable_partition(list.ranks, is_over);
    list.ranks.resize(list.ranks.size() - list.left_out);
    for (const Index rank : list.ranks) {
        const OpenFacility& open = solution.facilities[rank];
        list.rows.push_back(
            {site_name(input, open.index), grouped(open.clients), grouped(open.load)});
    }
    if (input.problem.takes("capacity")) {
        add_capacities(input, solution, list);
    }
    add_group_figures(solution, list);
    list.rows[0].emplace_back("");
    list.alignment += 'l';
    for (std::size_t i = 0; i < list.ranks.size(); ++i) {
        const char* remark =
            given.is_required(solution.facilities[list.ranks[i]].index) ? "required" : "";
        list.rows[i + 1].emplace_back(is_over(list.ranks[i]) ? "overloaded" : remark);
    }
    return list;
}

/// One that is near enough and yet left out, or left out for lack of room, gets no distance.
std::vector<Trip> trips(const Input& input, const Verified& solution) {
    const FacilityInstance& given = input.instance;
    std::vector<Trip> all;
    std::vector<Index> left_out;
    for (const auto& [client, site, share, distance] : placement(input, solution).deliveries) {
        all.push_back({client, share * given.demand[client], site != outlier, distance});
        if (site == outlier) {
            left_out.push_back(client);
        }
    }
    const auto nearest = nearest_open_sites(input, solution.facilities, left_out, 1);
    const bool is_all_by_distance =
        given.max_distance == infinity && !input.problem.takes("capacity");
    auto next = nearest.begin();
    for (Trip& trip : all) {
        if (!trip.is_served) {
            const double distance = next++->front().distance;
            trip.distance = is_all_by_distance || distance > given.max_distance ? distance : NAN;
        }
    }
    return all;
}

std::vector<std::string> remarks(const Input& input, const Verified& solution) {
    const Service service = service_of(input, solution);
    std::vector<std::string> parts;
    const std::string unit = unit_suffix(input.presentation);
    if (const std::optional<double> covered = covered_share(solution)) {
        parts.push_back(fmt::format(
            "{} of demand within {}.", percent_of(*covered, 1),
            input.max_distance() < infinity ? brief(input.max_distance()) + unit : "reach"));
    }
    if (!std::isnan(service.mean_distance)) {
        parts.push_back(
            fmt::format("Served demand travels {0:.6g}{2} on average, and at most {1:.6g}{2}.",
                        service.mean_distance, service.max_distance, unit));
    }
    std::vector<Index> split;
    for (const Share& share : solution.shares) {
        if (share.share < 1 && (split.empty() || split.back() != share.client)) {
            split.push_back(share.client);
        }
    }
    if (!split.empty()) {
        parts.push_back(
            fmt::format("The demand of {} is split.", counted(size_of(split), "client")));
    }
    if (service.unserved_demand > 0) {
        parts.push_back(
            fmt::format("A demand of {} is not served.", grouped(service.unserved_demand)));
        if (const double worst = Trips(trips(input, solution)).worst();
            worst > service.max_distance) {
            parts.back() +=
                fmt::format(" Its nearest open site is up to {:.6g}{} away.", worst, unit);
        }
    }
    return parts;
}

void add_fields(const Input& input, const Verified* solution, Json& result) {
    const FacilityInstance& given = input.instance;
    result["options"] = {{"max_open", given.max_open},
                         {"max_distance", finite_or_null(input.max_distance())},
                         {"overload", given.overload}};
    if (!input.source->snap.empty()) {
        result["options"]["snap"] = input.source->snap;
    }
    result["service"] = Json();
    result["facilities"] = Json();
    if (input.problem.has(CIRCA_PROBLEM_SPLITS_DEMAND)) {
        result["shares"] = solution != nullptr ? shares_json(*solution) : Json();
    }
    if (const Plants& plants = input.instance.extras().plants; !plants.empty()) {
        add_plant_fields(plants, solution, result);
    }
    if (solution == nullptr) {
        return;
    }
    const Service service = service_of(input, *solution);
    result["service"] = {{"mean_distance", finite_or_null(service.mean_distance)},
                         {"max_distance", finite_or_null(service.max_distance)},
                         {"unserved_demand", service.unserved_demand}};
    Json& facilities = result["facilities"] = Json::array();
    for (const OpenFacility& open : solution->facilities) {
        Json record{{"index", open.index},
                    {"id", given.facility_id(open.index)},
                    {"load", open.load},
                    {"capacity", finite_or_null(input.capacity(open.index))},
                    {"clients", open.clients}};
        add_site_figures(*solution, size_of(facilities), record);
        facilities.push_back(std::move(record));
    }
}

/// Without weights the objective is no sum of money, unless the problem names its parts.
Measure measure_of_objective(const Input& input, const Verified& solution) {
    if (counts_coverage(input)) {
        return Measure::amount;
    }
    if (!input.problem.has(CIRCA_PROBLEM_UNWEIGHTED) || !solution.costs.empty()) {
        return Measure::money;
    }
    return solution.objective == service_of(input, solution).max_distance ? Measure::distance
                                                                          : Measure::amount;
}

std::string headline(const Verified& solution, const std::string& items) {
    const Index count = size_of(solution.facilities);
    return many(count, "site") + (count == 1 ? " serves " : " serve ") + items;
}

InstanceView view(const Instance& instance) {
    const FacilityInstance& given = instance.facility();
    return {given.client_ids != nullptr, given.demand, given.capacity, given.max_distance};
}

constexpr std::array marks{Marks::closed_sites, Marks::assignments, Marks::dots, Marks::plants,
                           Marks::open_sites};

}  // namespace

const ShapeReporting reporting{
    .words = {"client", "open site", "Open sites", "sites", "demand", "of demand not served"},
    .records_in_summary = 50,

    .marks = marks,
    .frames_outlines = false,
    .view = view,
    .limits_text = limits_text,
    .headline = headline,
    .records = records,
    .remarks = remarks,
    .placement = placement,
    .trips = trips,
    .objective_measure = measure_of_objective,
    .add_fields = add_fields,
    .added_titles = added_titles,
    .add_rows = add_rows,
    .sheets = sheets_of_sites,
    .add_features = add_features};

}  // namespace circa::host::sites
