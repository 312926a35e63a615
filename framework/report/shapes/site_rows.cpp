#include "report/shapes/site_rows.hpp"

#include "report/shapes/feature_writer.hpp"
#include "report/shapes/nearest_sites.hpp"
#include "report/shapes/plants.hpp"
#include "report/shapes/site_accounts.hpp"

#include <circa/metric_source.hpp>

namespace circa::host::sites {
namespace {

/// What the rows and the features say of each client.
class ClientFacts {
public:
    ClientFacts(const Input& input, const Result& result)
        : placement(placement_of(input, result)),
          input_(input),
          named_(nearest_named(input)),
          nearest_(nearest_open_sites(input, open_facilities(result),
                                      MetricSource::first_points(input.instance.size()), named_)) {}

    Placement placement;

    std::span<const Delivery> deliveries(Index client) const {
        return std::ranges::equal_range(placement.deliveries, client, {}, &Delivery::client);
    }

    std::span<const NearSite> nearest(Index client) const {
        return std::span(nearest_[client]).first(named_);
    }

    /// NaN if none of them has a site.
    double cost_of(std::span<const Delivery> deliveries) const {
        const auto& without_limits = input_.source->cost_without_limits;
        double sum = NAN;
        for (const auto& [client, site, share, distance] : deliveries) {
            if (site != outlier) {
                const double cost = without_limits
                                        ? without_limits(client, site)
                                        : input_.instance.facility().service_cost(client, site);
                sum = (std::isnan(sum) ? 0 : sum) + share * cost;
            }
        }
        return sum;
    }

    std::string id_of(Index site) const {
        return site != outlier ? input_.instance.facility().facility_id(site) : "";
    }
    Json id_or_null(Index site) const { return site != outlier ? Json(id_of(site)) : Json(); }

private:
    const Input& input_;
    Index named_;
    std::vector<std::array<NearSite, 2>> nearest_;
};

void add_site_features(const Input& input, const Result& result, FeatureWriter& features) {
    const SiteAccounts plan(input, result.solution.get());
    const SiteAccounts today(input, start_of(result));
    const OwnColumns own(input.source->site_rows.get(), true, true);
    for (Index site = 0; site < size_of(plan.sites); ++site) {
        const SiteAccount& account = plan.sites[site];
        Json properties{{"kind", "site"},
                        {"id", input.instance.facility().facility_id(site)},
                        {"open", account.is_open()},
                        {"load", account.load},
                        {"capacity", finite_or_null(input.capacity(site))},
                        {"clients", account.clients}};
        if (account.is_open()) {
            add_group_figures(*result.solution, account.rank, properties);
        }
        if (result.start) {
            properties["state"] = site_state(today.sites[site], account);
        }
        for (std::size_t part = 0; part < plan.part_names.size(); ++part) {
            properties["cost"] = finite_or_null(account.cost);
            properties["cost_" + plan.part_names[part]] = finite_or_null(account.parts[part]);
        }
        add_own_cells(own, site, properties);
        features.add_point(site, properties);
    }
}

}  // namespace

std::vector<std::string> added_titles(const Input& input, bool by_share) {
    std::vector<std::string> titles{"facility", "distance", "cost"};
    if (by_share) {
        titles.emplace_back("share");
    }
    for (const std::string title : std::span(nearest_titles).first(nearest_named(input))) {
        titles.insert(titles.end(), {title, title + "_distance"});
    }
    return titles;
}

void add_rows(const Input& input, const Result& result, bool by_share, const AddItemRow& add) {
    const ClientFacts facts(input, result);
    const Measure cost =
        input.problem.has(CIRCA_PROBLEM_UNWEIGHTED) ? Measure::amount : Measure::money;
    const auto add_row = [&](const Delivery& shown, std::span<const Delivery> priced) {
        CellRow cells{facts.id_of(shown.site), Cell(shown.distance, Measure::distance),
                      Cell(facts.cost_of(priced), cost)};
        if (by_share) {
            cells.emplace_back(result.solution ? shown.share : NAN, Measure::given);
        }
        for (const auto& [site, distance] : facts.nearest(shown.client)) {
            cells.insert(cells.end(), {facts.id_of(site), Cell(distance, Measure::distance)});
        }
        add(shown.client, cells);
    };
    for (Index client = 0; client < input.instance.size(); ++client) {
        if (by_share) {
            std::ranges::for_each(facts.deliveries(client),
                                  [&](const Delivery& each) { add_row(each, {&each, 1}); });
        } else {
            add_row({client, facts.placement.group[client], 1, facts.placement.distance[client]},
                    facts.deliveries(client));
        }
    }
}

void add_features(const Input& input, const Result& result, FeatureWriter& features) {
    add_site_features(input, result, features);
    add_plant_features(input, result, features);
    const FacilityInstance& given = input.instance;
    const ClientFacts facts(input, result);
    const OwnColumns own(input.source->rows.get(), true, true);
    for (Index client = 0; client < given.client_count(); ++client) {
        Json line{{"kind", "client"},
                  {"id", given.client_id(client)},
                  {"demand", given.demand[client]},
                  {"facility", facts.id_or_null(facts.placement.group[client])},
                  {"distance", finite_or_null(facts.placement.distance[client])}};
        add_item_figures(result, client, line);
        line.emplace("cost", finite_or_null(facts.cost_of(facts.deliveries(client))));
        Json point = line;
        for (std::size_t i = 0; const auto& [site, distance] : facts.nearest(client)) {
            const std::string title = nearest_titles.at(i++);
            point.emplace(title, facts.id_or_null(site));
            point.emplace(title + "_distance", finite_or_null(distance));
        }
        add_own_cells(own, client, point);
        features.add_point(given.facility_count() + client, point);
        line["kind"] = "assignment";
        for (const Delivery& delivery : facts.deliveries(client)) {
            if (delivery.site == outlier) {
                continue;
            }
            line["facility"] = facts.id_of(delivery.site);
            line["distance"] = finite_or_null(delivery.distance);
            if (input.problem.has(CIRCA_PROBLEM_SPLITS_DEMAND)) {
                line["share"] = delivery.share;
                line["cost"] = finite_or_null(facts.cost_of({&delivery, 1}));
            }
            features.add_line(delivery.site, given.facility_count() + client, line);
        }
    }
}

}  // namespace circa::host::sites
