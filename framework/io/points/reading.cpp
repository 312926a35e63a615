/// From a file and options to an instance on points.
#include "core/text/strings.hpp"
#include "io/formats/readers.hpp"
#include "io/input/measuring.hpp"
#include "io/input/one_system.hpp"
#include "io/input/record_roles.hpp"
#include "io/input/request.hpp"
#include "io/input/shape_reading.hpp"
#include "io/input/site_places.hpp"
#include "io/points/cost_range.hpp"
#include "io/points/repair.hpp"
#include "io/tables/ids.hpp"
#include "io/tables/limits.hpp"

#include <fmt/format.h>

namespace circa::host::points {
namespace {

/// All that an instance on points borrows.
struct Storage {
    Storage(std::vector<std::string> given_ids, std::vector<std::string> given_site_ids,
            RoleColumns given_columns)
        : ids(std::move(given_ids)),
          site_ids(std::move(given_site_ids)),
          columns(std::move(given_columns)) {}

    IdList ids;
    IdList site_ids;
    RoleColumns columns;
};

/// All but the metric and the ids. Counts are cut to the number of points later.
ClusteringInstance instance_of(const OptionValues& given) {
    constexpr std::int64_t most = std::numeric_limits<Index>::max();
    const double power = given.real("power").value_or(1);
    if (!(power > 0 && power < infinity)) {
        throw Refusal(fmt::format("--power must be a finite number above 0, but is {}", power));
    }
    return {.k = static_cast<Index>(std::min(given.count("k", 1).value_or(most), most)),
            .power = power,
            .opening_cost = given.amount("opening-cost", limits::magnitude).value_or(0),
            .outliers = static_cast<Index>(std::min(given.count("outliers", 0).value_or(0), most)),
            .no_singletons = given.has("no-singletons")};
}

/// Without either, each point would be a cluster of its own.
void require_limit_on_clusters(const ProblemEntry& problem, const OptionValues& given) {
    if (problem.takes("k") && !given.has("k") && !given.has("opening-cost")) {
        throw Refusal(fmt::format("{} needs -k, the most clusters allowed{}", problem.name,
                                  problem.takes("opening-cost") ? ", or --opening-cost" : ""));
    }
}

std::vector<std::string> ids_in(RoleTable& roles, const std::string& role) {
    if (const std::vector<Index> ids = id_candidates(roles);
        !roles.is_chosen(role) && !ids.empty()) {
        roles.assign(role, ids[0]);
    }
    const std::optional<Index> id = roles.column_of(role);
    return id ? column_texts(roles.table(), *id) : std::vector<std::string>{};
}

/// The points, and in `sites` the places for centres followed by the points again.
Space read_with_sites(const InputRequest& request, InputFiles& files, Source source,
                      RoleColumns& columns, Space& sites) {
    if (!is_table(source, files.reading())) {
        throw Refusal("--facilities needs the points as a table with coordinates");
    }
    Table own = files.as_table(main_file, std::move(source));
    Table other = files.as_table("facilities", files.open("facilities"));
    bring_into_one_system(files, own, other);
    const RoleChoices& use = files.reading().use;
    check_role_choices(use, role_names(request.problem, false, {"id", "site-id"}));
    RoleTable points(std::make_shared<const Table>(std::move(own)), use,
                     role_names(request.problem, false, {"id"}));
    RoleTable places(std::make_shared<const Table>(std::move(other)), use, {"site-id"});
    points.ignore_result_columns();
    read_own_roles(request.problem, false, points, columns);
    FacilityData data;
    read_site_places(points, places, files.reading(), data);
    sites = std::get<Places>(std::move(data.costs)).space;
    sites.ids = ids_in(places, "site-id");
    PointSet only_points = std::get<PointSet>(sites.data);
    only_points.values.erase(only_points.values.begin(),
                             only_points.values.begin() + std::ptrdiff_t{only_points.dimension} *
                                                              places.table().row_count());
    Space space{.data = std::move(only_points),
                .ids = ids_in(points, "id"),
                .formula = sites.formula,
                .detail = counted(places.table().row_count(), "site") + ", " + data.detail,
                .rows = points.rows(),
                .crs = data.source.crs};
    points.report(space.notes);
    places.report(space.notes);
    return space;
}

Space read_points_of(const InputRequest& request, InputFiles& files, RoleColumns& columns,
                     Space& sites) {
    Source source = files.open(main_file);
    require_limit_on_clusters(request.problem, request.options);
    if (request.problem.takes("facilities") && files.has("facilities")) {
        return read_with_sites(request, files, std::move(source), columns, sites);
    }
    if (!is_table(source, files.reading())) {
        return space_of(std::move(source), files.reading());
    }
    const std::vector<std::string> names = role_names(request.problem, false, {"id"});
    check_role_choices(files.reading().use, names);
    RoleTable roles(std::make_shared<const Table>(files.as_table(main_file, std::move(source))),
                    files.reading().use, names);
    roles.ignore_result_columns();
    read_own_roles(request.problem, false, roles, columns);
    return points_of_table(roles, files.reading());
}

std::vector<Option> options(const ProblemEntry* problem) {
    std::vector<Option> all{
        {"k", "N", "At most this many clusters"},
        {"power", "P",
         "A cluster costs its radius or diameter to this power (default 1). A higher one penalises "
         "wide clusters"},
        {"opening-cost", "F", "Add this for each cluster; -k is then optional"},
        {"outliers", "M", "Leave out up to this many points"},
        {"no-singletons", "", "Every cluster has at least two points"},
        {"facilities", "FILE", "A table of the only places for a centre"}};
    std::erase_if(all, [&](const Option& option) {
        return problem != nullptr && !problem->takes(option.name);
    });
    return all;
}

Input read(const InputRequest& request, InputFiles& files, InstanceExtras extras,
           Registry& registry) {
    ClusteringInstance instance = instance_of(request.options);
    RoleColumns columns;
    Space sites;
    Space space = read_points_of(request, files, columns, sites);
    const auto source =
        std::make_shared<SourceData>(SourceData{.rows = space.rows, .crs = space.crs});
    if (const auto* points = std::get_if<PointSet>(&space.data)) {
        keep_places(*source, *points, space.formula, files.reading().metric);
    }
    const bool is_graph = std::holds_alternative<EdgeList>(space.data);
    const auto [metric, kind] = measure(space, request.options, registry);
    const auto storage =
        std::make_shared<Storage>(std::move(space.ids), std::move(sites.ids), std::move(columns));
    if (std::get<PointSet>(sites.data).size() > 0) {
        instance.sites = measure(sites, request.options, registry).metric;
        instance.site_ids = storage->site_ids.data();
    }
    instance.metric = metric;
    instance.ids = storage->ids.data();
    instance.k = std::min(instance.k, metric.size());
    instance.outliers = std::min(instance.outliers, metric.size());
    check_cost_range(instance);
    storage->columns.lend_to(extras);
    const std::string count = is_graph && metric.size() > 1
                                  ? fmt::format("{} vertices", metric.size())
                                  : counted(metric.size(), is_graph ? "vertex" : "point");
    return {.instance = {request.problem.name, instance, std::move(extras)},
            .storage = storage,
            .description = fmt::format("{}, {}{}", count,
                                       space.detail.empty() ? "" : space.detail + ", ", kind),
            .notes = std::move(space.notes),
            .source = source};
}

std::vector<std::string> center_ids(const Instance& instance) {
    std::vector<std::string> ids(instance.clustering().site_count());
    for (Index site = 0; site < size_of(ids); ++site) {
        ids[site] = instance.clustering().site_id(site);
    }
    return ids;
}

}  // namespace

const ShapeReading reading{.title = "Problems on points",
                           .input = "points with distances",
                           .takes_benchmarks = false,
                           .records_key = "clusters",
                           .foreign_key = "facilities",
                           .foreign_hint = "",
                           .options = options,
                           .read = read,
                           .site_ids = [](const Instance&) { return std::vector<std::string>(); },
                           .center_ids = center_ids,
                           .complete = complete,
                           .repairs = repairs};

}  // namespace circa::host::points
