/// What the outputs show differently for points and for sites.
#pragma once

#include "core/run/result.hpp"
#include "core/shapes/shape.hpp"
#include "io/input/input.hpp"
#include "report/sheets/sheet.hpp"

#include <nlohmann/json_fwd.hpp>

#include <cmath>
#include <functional>
#include <variant>

namespace circa::host {

class FeatureWriter;

/// The first clusters or open sites.
struct RecordList {
    std::vector<std::vector<std::string>> rows{};  ///< The first is the header.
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

/// Some demand, and how far it travels. A point counts as a demand of 1.
struct Trip {
    Index item = 0;
    double demand = 0;
    bool is_served = false;
    double distance = NAN;  ///< If it is left out for being far, that to the nearest open site.
};

/// Takes the cells that the shape adds to the user's row.
using AddItemRow = std::function<void(Index item, const CellRow& added)>;

/// What a picture draws above the outlines.
enum class Marks : std::uint8_t {
    edges,
    closed_sites,
    assignments,
    dots,
    centers,
    plants,
    open_sites
};

/// The shape's names for things, with those of sites as examples.
struct ShapeWords {
    const char* item;      ///< "client".
    const char* group;     ///< "open site".
    const char* heading;   ///< "Open sites".
    const char* groups;    ///< "sites", where a column has little room.
    const char* demand;    ///< "demand".
    const char* unserved;  ///< "of demand not served".
};

/// An instance's data that the outputs of both shapes use.
struct InstanceView {
    bool has_ids = false;
    std::span<const double> demand{};    ///< Of each client.
    std::span<const double> capacity{};  ///< Of each site that may open.
    double reach = infinity;             ///< The distance that no service may exceed.
};

struct ShapeReporting {
    ShapeWords words;
    Index records_in_summary;

    std::span<const Marks> marks;  ///< From the bottom up.
    bool frames_outlines;          ///< Or else they may run off the picture.

    InstanceView (*view)(const Instance& instance);
    /// What the shape's options add to the problem's summary: ", at most 4 clusters".
    std::string (*limits_text)(const Input& input);
    /// "4 sites serve 47 clients", where `items` is "47 clients".
    std::string (*headline)(const Verified& solution, const std::string& items);
    RecordList (*records)(const Input& input, const Verified& solution, Index most);
    /// Sentences for the end of the summary.
    std::vector<std::string> (*remarks)(const Input& input, const Verified& solution);
    Placement (*placement)(const Input& input, const Verified& solution);
    std::vector<Trip> (*trips)(const Input& input, const Verified& solution);
    Measure (*objective_measure)(const Input& input, const Verified& solution);
    /// Sets the shape's entries of "options", and its own fields, which are null without a
    /// solution.
    void (*add_fields)(const Input& input, const Verified* solution,
                       nlohmann::ordered_json& result);
    /// With `by_share`, a client has a row for each site that serves it.
    std::vector<std::string> (*added_titles)(const Input& input, bool by_share);
    void (*add_rows)(const Input& input, const Result& result, bool by_share,
                     const AddItemRow& add);
    std::vector<Sheet> (*sheets)(const Input& input, const Result& result);
    void (*add_features)(const Input& input, const Result& result, FeatureWriter& features);
};

namespace points {
extern const ShapeReporting reporting;
}
namespace sites {
extern const ShapeReporting reporting;
}

inline const ShapeReporting& reporting_for(const Instance& instance) {
    return for_shape(instance, points::reporting, sites::reporting);
}

inline InstanceView view_of(const Instance& instance) {
    return reporting_for(instance).view(instance);
}

inline Geometry geometry_of(const Instance& instance) {
    const Metric& metric = shape_of(instance).metric(instance);
    return metric ? metric.coordinates().value_or(Coordinates{}).geometry : Geometry::other;
}

inline Measure objective_measure(const Input& input, const Result& result) {
    const Verified* plan =
        (result.solution || !result.start ? result.solution : result.start->priced).get();
    return plan != nullptr ? reporting_for(input.instance).objective_measure(input, *plan)
                           : Measure::amount;
}

/// The load of the open site with that rank, as a share of its capacity; NaN if it has no limit.
double share_of_capacity(const Input& input, const Verified& solution, Index rank);

/// "12,500 clients".
std::string many(std::int64_t count, std::string_view noun);

/// Also without a solution.
Placement placement_of(const Input& input, const Result& result);

/// Adds a column to the list for each of the solution's figures for its groups.
void add_group_figures(const Verified& solution, RecordList& list);

/// Adds those figures to the record of the group with that rank.
void add_group_figures(const Verified& solution, Index rank, nlohmann::ordered_json& record);

/// Likewise the figures of a point or a client.
void add_item_figures(const Result& result, Index item, nlohmann::ordered_json& record);

}  // namespace circa::host
