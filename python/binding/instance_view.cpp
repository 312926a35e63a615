#include "views.hpp"

#include "core/metrics/matrix_metric.hpp"

#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>
#include <circa/metric_source.hpp>

#include <cmath>

namespace circa::python {
namespace {

nb::list texts_of(const char* const* texts, Index count) {
    nb::list list;
    for (Index i = 0; i < count; ++i) {
        const std::string text = id_of(texts, i);
        list.append(nb::steal(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace")));
    }
    return list;
}

nb::object marks_of(std::span<const std::uint8_t> marks, Index count) {
    std::vector<std::uint8_t> all(marks.begin(), marks.end());
    all.resize(count);
    return array_of(std::move(all)).attr("astype")("bool");
}

void add_extras(const InstanceExtras& extras, nb::dict& fields) {
    nb::dict options;
    for (const auto& [name, value] : extras.options) {
        options[name.c_str()] = nb::make_tuple(value.number, value.text);
    }
    nb::dict columns;
    for (const auto& [name, values] : extras.columns) {
        const auto labels = extras.labels.find(name);
        columns[name.c_str()] = nb::make_tuple(
            array_of(values),
            labels != extras.labels.end()
                ? nb::object(texts_of(labels->second.data(), size_of(labels->second)))
                : nb::none());
    }
    fields["options"] = options;
    fields["columns"] = columns;
    fields["row_count"] = extras.rows.size();
    if (const Plants& plants = extras.plants; !plants.empty()) {
        fields["plants"] =
            nb::make_tuple(array_of(plants.capacity), array_of(plants.unit_cost),
                           array_of(plants.opening_cost), marks_of(plants.required, plants.size()),
                           array_of(std::span(plants.inbound_costs,
                                              std::int64_t{plants.size()} * plants.site_count)));
    }
}

/// All that is no larger than the lists of the clients and the sites. It is taken at the start of a
/// loan.
nb::dict fields_of(const InstanceView& view) {
    nb::dict fields;
    fields["problem"] = view.instance.problem_name();
    fields["size"] = view.instance.size();
    add_extras(view.instance.extras(), fields);
    if (view.instance.is_clustering()) {
        const ClusteringInstance& points = view.instance;
        fields["k"] = points.k;
        fields["power"] = points.power;
        fields["opening_cost"] = points.opening_cost;
        fields["outliers"] = points.outliers;
        fields["no_singletons"] = points.no_singletons;
        return fields;
    }
    const FacilityInstance& sites = view.instance;
    fields["demand"] = array_of(sites.demand);
    fields["capacity"] = array_of(sites.capacity);
    fields["opening_cost"] = array_of(sites.opening_cost);
    fields["required"] = marks_of(sites.required, sites.facility_count());
    fields["max_open"] = std::min(sites.max_open, sites.facility_count());
    fields["overload"] = sites.overload;
    return fields;
}

nb::list ids_of(const InstanceView& view, bool of_sites) {
    const std::vector<std::string> ids = view.loan->with([&] {
        std::vector<std::string> all(of_sites ? view.instance.facility().facility_count()
                                              : view.instance.size());
        for (Index i = 0; i < size_of(all); ++i) {
            all[i] = of_sites ? view.instance.facility().facility_id(i) : view.instance.id(i);
        }
        return all;
    });
    return texts_of(detail::name_list(ids).data(), size_of(ids));
}

const Metric& metric_of(const Instance& instance) {
    return instance.is_clustering() ? instance.clustering().metric : instance.facility().metric;
}

/// The costs, or the distances, of one point or client from `first` on.
void fill_row(const InstanceView& view, bool costs, Index item, Index first,
              std::span<double> out) {
    const Metric& metric = metric_of(view.instance);
    if (costs || view.distances) {
        (costs ? view.instance.facility().service_costs : view.distances)(item, first, out);
        return;
    }
    if (!metric) {
        throw Refusal("this instance has costs, but no distances");
    }
    std::vector<Index> others(out.size());
    std::iota(others.begin(), others.end(), first);
    if (view.instance.is_clustering()) {
        metric.distances(item, others, out.data());
    } else {
        metric.distances_to(others, view.instance.facility().facility_count() + item, out.data());
    }
}

/// The caller has checked the indices, here and below.
nb::object whole_rows(const InstanceView& view, bool costs, nb::handle rows, Index width) {
    const std::vector<Index> items = vector_of<Index>(rows);
    return array_of(view.loan->with([&] {
        std::vector<double> values(items.size() * width);
        for (std::size_t i = 0; i < items.size(); ++i) {
            fill_row(view, costs, items[i], 0, std::span(values).subspan(i * width, width));
        }
        return values;
    }));
}

nb::object single_cells(const InstanceView& view, bool costs, nb::handle rows, nb::handle columns) {
    const std::vector<Index> items = vector_of<Index>(rows);
    const std::vector<Index> others = vector_of<Index>(columns);
    return array_of(view.loan->with([&] {
        std::vector<double> values(items.size());
        for (std::size_t i = 0; i < items.size(); ++i) {
            fill_row(view, costs, items[i], others[i], {&values[i], 1});
        }
        return values;
    }));
}

/// Empty if there are none.
nb::object coordinates_of(const InstanceView& view) {
    return array_of(view.loan->with([&] {
        const Metric& metric = metric_of(view.instance);
        const Coordinates points =
            metric ? metric.coordinates().value_or(Coordinates{}) : Coordinates{};
        return std::vector(points.values,
                           points.values + std::int64_t{points.size} * points.dimension);
    }));
}

/// The limits; the terms over sites; and those over pairs, with their clients.
nb::tuple rows_of(const InstanceView& view) {
    const Rows& rows = view.instance.extras().rows;
    std::vector<Term> terms;
    std::vector<Index> clients;
    view.loan->with([&] {
        for (Index client = 0; rows.pair_terms && client < view.instance.size(); ++client) {
            rows.pair_terms(client, 0, view.instance.facility().facility_count(), terms);
            clients.resize(terms.size(), client);
        }
    });
    return nb::make_tuple(array_of(rows.least), array_of(rows.most),
                          arrays_of(rows.site_terms, &Term::row, &Term::site, &Term::factor),
                          arrays_of(terms, &Term::row, &Term::site, &Term::factor),
                          array_of(std::move(clients)));
}

/// Takes new fields from a dict, and keeps their arrays.
class Replacements {
public:
    Replacements(nb::dict given, InstanceView& view) : given_(std::move(given)), view_(view) {}

    bool has(const char* name) const { return given_.contains(name); }

    template <class Value>
    void number(const char* name, Value& field) const {
        field = has(name) ? nb::cast<Value>(given_[name]) : field;
    }

    template <class Value>
    void array(const char* name, std::span<const Value>& field) const {
        if (has(name)) {
            const auto kept =
                std::make_shared<const std::vector<Value>>(vector_of<Value>(given_[name]));
            view_.storage.push_back(kept);
            field = *kept;
        }
    }

private:
    nb::dict given_;
    InstanceView& view_;
};

ClusteringInstance replaced_points(ClusteringInstance points, const Replacements& given) {
    given.number("k", points.k);
    given.number("power", points.power);
    given.number("opening_cost", points.opening_cost);
    given.number("outliers", points.outliers);
    given.number("no_singletons", points.no_singletons);
    if (std::span<const double> values; given.has("distances")) {
        given.array("distances", values);
        points.metric =
            host::matrix_metric({{values.begin(), values.end()},
                                 static_cast<Index>(std::lround(std::sqrt(values.size())))});
        points.ids = points.site_ids = nullptr;
        points.sites = {};
    }
    return points;
}

FacilityInstance replaced_sites(FacilityInstance sites, const Replacements& given) {
    const std::pair before(sites.client_count(), sites.facility_count());
    given.array("demand", sites.demand);
    given.array("capacity", sites.capacity);
    given.array("opening_cost", sites.opening_cost);
    given.array("required", sites.required);
    given.number("max_open", sites.max_open);
    given.number("overload", sites.overload);
    if (given.has("demand") || given.has("costs")) {
        sites.cost_model = CostModel::table;
    }
    if (std::span<const double> costs; given.has("costs")) {
        given.array("costs", costs);
        sites.service_costs = [costs, width = std::size_t(sites.facility_count())](
                                  Index client, Index first, std::span<double> out) {
            std::ranges::copy(costs.subspan(client * width + first, out.size()), out.begin());
        };
        sites.has_forbidden_pairs = std::ranges::count(costs, infinity) > 0;
        sites.max_distance = infinity;
        sites.metric = {};
    }
    if (before != std::pair(sites.client_count(), sites.facility_count())) {
        sites.client_ids = sites.facility_ids = nullptr;
    }
    return sites;
}

/// The caller has checked the lengths. `columns` names those that stay, and `keeps_rules` covers
/// the plants too.
InstanceView replaced(const InstanceView& view, const std::string& problem, const nb::dict& fields,
                      const nb::dict& options, const std::vector<std::string>& columns,
                      bool keeps_rules) {
    InstanceView copy{view.instance, view.loan, view.storage};
    const Replacements given(fields, copy);
    InstanceExtras extras = view.instance.extras();
    extras.options.clear();
    for (const auto& [name, value] : options) {
        extras.options[nb::cast<std::string>(name)] = {nb::cast<double>(value[0]),
                                                       nb::cast<std::string>(value[1])};
    }
    std::erase_if(extras.columns, [&](const auto& column) {
        return std::ranges::count(columns, column.first) == 0;
    });
    if (!keeps_rules) {
        extras.rows = {};
        extras.plants = {};
    }
    copy.instance =
        view.instance.is_clustering()
            ? Instance(problem, replaced_points(view.instance, given), std::move(extras))
            : Instance(problem, replaced_sites(view.instance, given), std::move(extras));
    return copy;
}

}  // namespace

void bind_instance(nb::module_& module) {
    nb::class_<InstanceView>(module, "InstanceView")
        .def("fields",
             [](const InstanceView& view) {
                 view.loan->with([] {});
                 return fields_of(view);
             })
        .def("ids", ids_of)
        .def("whole_rows", whole_rows)
        .def("single_cells", single_cells)
        .def("coordinates", coordinates_of)
        .def("rows", rows_of)
        .def("replaced", replaced);
}

}  // namespace circa::python
