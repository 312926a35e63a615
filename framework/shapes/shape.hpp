/// The host knows two shapes of instance: points with a metric, and clients with sites. A problem
/// names one. All that the host does differently for the two is behind this table.
#pragma once

#include "run/input.hpp"
#include "run/result.hpp"
#include "text/columns.hpp"
#include "text/option_values.hpp"

#include <nlohmann/json_fwd.hpp>

#include <cmath>
#include <functional>
#include <set>

namespace circa::host {

class InputFiles;
class Registry;
struct InputRequest;
struct Sample;

/// The first clusters or open sites.
struct RecordList {
    TextRows rows{};  ///< The first is the header.
    std::string alignment{};
    std::vector<Index> ranks{};  ///< Each record's place in the solution's own list.
    Index left_out = 0;
};

/// A share of a client's demand, and where it comes from.
struct Delivery {
    Index client = 0;
    Index site = outlier;  ///< For what is not served.
    double share = 1;
    double distance = NAN;
};

/// A cluster's centre. One that has none gets the member nearest to both ends of its diameter.
struct Center {
    Index point = 0;              ///< The member that is the centre, or else one near it.
    std::string id{};             ///< Empty for a free centre.
    std::vector<double> place{};  ///< Its coordinates, if it is no member.
};

/// Where each point or client went, as the row-wise outputs show it.
struct Placement {
    /// Its cluster's label or its site's row; -1 if it is left out, and for all without a solution.
    std::vector<Index> group{};
    std::vector<Center> centers{};  ///< By cluster.
    /// From its centre or its site; NaN if it has none, or if the instance has only total costs.
    std::vector<double> distance{};
    /// On sites, client by client. Each has one, or more if its demand is split.
    std::vector<Delivery> deliveries{};
};

/// Names of options, roles and features: "power", "max-open", "forbidden-pairs".
using OptionNames = std::set<std::string>;

struct Shape {
    const char* title;
    const char* records_key;  ///< The result's list of clusters or open sites.
    Index records_in_summary;

    // Reading.

    /// Those that the problem takes; all of them if it is null.
    std::vector<Option> (*options)(const ProblemEntry* problem);
    /// `extras` has the problem's own options, and gains the columns.
    Input (*read)(const InputRequest& request, InputFiles& files, InstanceExtras extras,
                  Registry& registry);
    /// The CIRCA_OPTION_ bits that the instance uses.
    std::uint64_t (*used_options)(const Instance& instance);

    // Verifying.

    /// Puts a solution in order, and notes the shape's own rules that it breaks. It trusts nothing,
    /// and throws InvalidSolution if the solution cannot even be priced.
    Verified (*arrange)(const ProblemEntry& problem, const Instance& instance, Solution solution);

    // Plans that the user brings.

    /// Adds what the problem needs and a plan may lack, such as centres, and drops what it cannot
    /// have.
    void (*complete)(const ProblemEntry& problem, const Instance& instance, Solution& plan);
    /// Solutions near the plan that try to keep the shape's rules, the nearest first.
    std::vector<Solution> (*repairs)(const ProblemEntry& problem, const Instance& instance,
                                     const Verified& plan);

    // Reporting.

    /// What the shape's options add to the problem's summary: ", at most 4 clusters".
    std::string (*limits_text)(const Input& input);
    RecordList (*records)(const Input& input, const Verified& solution, Index most);
    /// Sentences for the end of the summary.
    std::vector<std::string> (*remarks)(const Input& input, const Verified& solution);
    Placement (*placement)(const Input& input, const Verified& solution);
    /// Sets the shape's entries of "options", and its own fields, which are null without a
    /// solution.
    void (*add_fields)(const Input& input, const Verified* solution,
                       nlohmann::ordered_json& result);

    // Checking plugins.

    /// Small enough for brute force, and with exactly these options. Its kind changes with the
    /// seed.
    Sample (*small_sample)(const ProblemEntry& problem, const OptionNames& options, int seed);
    /// Instances that keep a solver busy, the largest first.
    std::vector<Sample> (*large_samples)(const ProblemEntry& problem, const OptionNames& options);
    /// Visits at least every solution that keeps the shape's own rules, and splits no demand.
    void (*for_each_solution)(const ProblemEntry& problem, const Instance& instance,
                              const std::function<void(const Solution&)>& visit);
};

extern const Shape points_shape;
extern const Shape sites_shape;

inline const Shape& shape_of(const ProblemEntry& problem) {
    return problem.is_on_sites() ? sites_shape : points_shape;
}

inline const Shape& shape_of(const Instance& instance) {
    return instance.is_clustering() ? points_shape : sites_shape;
}

/// Of the points, or of the sites and then the clients. It is not set if there are only costs.
inline const Metric& metric_of(const Instance& instance) {
    return instance.is_clustering() ? instance.clustering().metric : instance.facility().metric;
}

inline Geometry geometry_of(const Instance& instance) {
    const Metric& metric = metric_of(instance);
    return metric ? metric.coordinates().value_or(Coordinates{}).geometry : Geometry::other;
}

/// Of the points or the clients.
std::vector<std::string> ids_of(const Instance& instance);
std::vector<std::string> site_ids_of(const FacilityInstance& instance);

/// Also without a solution.
Placement placement_of(const Input& input, const Result& result);

/// Adds a column to the list for each of the solution's figures for its groups.
void add_group_figures(const Verified& solution, RecordList& list);

/// Adds those figures to the record of the group with that rank.
void add_group_figures(const Verified& solution, Index rank, nlohmann::ordered_json& record);

}  // namespace circa::host
