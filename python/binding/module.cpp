/// circa._core: the host library, for the package's own use. _core.pyi lists what it offers.
#include "arrays.hpp"
#include "bound.hpp"
#include "core/loader/named_metrics.hpp"
#include "core/run/solve.hpp"
#include "core/text/strings.hpp"
#include "io/input/read_input.hpp"
#include "io/input/rule_input.hpp"
#include "io/plans/plan.hpp"
#include "io/tables/column_names.hpp"
#include "io/tables/coordinate_system.hpp"
#include "io/tables/inner_point.hpp"
#include "report/formats.hpp"
#include "report/picture/curve_chart.hpp"
#include "report/shapes/shape_reporting.hpp"
#include "report/text/summary.hpp"
#include "views.hpp"

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>
#include <circa/metric_source.hpp>

namespace circa::python {
namespace {

using Array = nb::ndarray<const double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
/// Data in memory. A large array is copied only once, as the host reads it.
struct Data {
    std::function<host::Source()> source;
};

Data held(host::Source source) {
    return {[source = std::move(source)] { return source; }};
}

/// Room for them twice, as sites and as clients, costs nothing until it is used.
template <class Number>
Data point_data(
    const nb::ndarray<const Number, nb::ndim<2>, nb::c_contig, nb::device::cpu>& array) {
    check_points(Matrix<Number>{{array.data(), array.size()}, array.shape(0), array.shape(1)});
    return {[array] {
        host::PointSet points{large_vector(2 * array.size()), static_cast<Index>(array.shape(1))};
        points.values.assign(array.data(), array.data() + array.size());
        return host::Space{.data = std::move(points)};
    }};
}

Numbers numbers_of(const Array& array) {
    return {{array.data(), array.size()}, array.shape(0), array.shape(1)};
}

host::Input read_request(const Plugins& plugins, const std::string& problem,
                         const std::string& path,
                         const std::vector<std::pair<std::string, std::string>>& options,
                         const std::vector<std::pair<std::string, const Data*>>& in_memory,
                         double time_limit) {
    host::InputRequest request{
        .problem = plugins.registry->problem(problem), .path = path, .has_baseline = true};
    request.watch = {
        [time_limit, start = host::Clock::now()](std::string_view step, double /*done*/) {
            constexpr double overtime = 0.5;  // A small network is read even under a limit of 0.
            if (PyErr_CheckSignals() != 0) {
                throw nb::python_error();
            }
            if (host::seconds_since(start) > time_limit + overtime) {
                throw host::ReadingStopped("time_limit was reached while " + std::string(step));
            }
        }};
    Texts known;
    std::ranges::transform(host::all_options(request.problem), std::back_inserter(known),
                           &host::Option::name);
    for (const auto& [name, value] : options) {
        if (std::ranges::count(known, name) == 0) {
            throw Refusal(request.problem.name + ": " + host::unknown_name("option", name, known));
        }
        request.options.add(name, value);
    }
    for (const auto& [key, data] : in_memory) {
        request.in_memory.emplace(key, data->source());
    }
    return host::read_input(std::move(request), *plugins.registry);
}

host::Plan read_plan(const Plugins& plugins, const host::Input& input, const std::string& path,
                     const Data* in_memory) {
    host::InputRequest request;
    request.options.add(host::plan_file, path);
    if (in_memory != nullptr) {
        request.in_memory.emplace(host::plan_file, in_memory->source());
    }
    const nb::gil_scoped_release released;  // Completing a plan may run a solver in Python.
    return host::read_plan(std::move(request), input, plugins.registry);
}

/// Fills a row of `out` for each of the first points, with its distances to the other points.
void measure(const Plugins& plugins, const std::string& name, const Array& points,
             const nb::ndarray<double, nb::ndim<2>, nb::c_contig, nb::device::cpu>& out) {
    const Metric metric = host::named_metric(
        *plugins.registry, name,
        std::get<host::PointSet>(std::get<host::Space>(point_data<double>(points).source()).data));
    const auto sources = static_cast<Index>(out.shape(0));
    std::vector<Index> others = MetricSource::first_points(metric.size());
    others.erase(others.begin(), others.begin() + sources);
    const Targets targets(metric, std::move(others));
    for (Index source = 0; source < sources; ++source) {
        targets.distances(source, out.data() + source * out.shape(1));
    }
}

std::string curve_chart(
    const std::string& option,
    const std::vector<std::tuple<std::string, std::string, double, double>>& rows) {
    std::vector<host::CurvePoint> points;
    points.reserve(rows.size());
    for (const auto& [curve, value, cost, bound] : rows) {
        points.push_back({curve, value, cost, bound});
    }
    return host::curve_chart(option, points);
}

Texts warnings_of(const host::Input& input, const std::optional<host::Plan>& plan) {
    Texts lines = input.notes.warnings;
    if (plan) {
        std::ranges::copy(plan->warnings, std::back_inserter(lines));
    }
    return lines;
}

/// Warnings come from any thread, and even after the solve if its solver was abandoned.
struct WarningLog {
    std::mutex mutex;
    Texts lines;
    Texts details;  ///< Those that the caller has not yet been given.
};

/// Calls `watch` now and then, with the seconds, the cost, the bound and the new lines of the log.
/// It returns whether to go on. If that or a signal handler raises, the solve ends, and its outcome
/// has the error.
Outcome solve(const Plugins& plugins, host::Input input, const std::string& solver,
              const Texts& parameters, double time_limit, double gap,
              std::optional<std::int64_t> threads, std::int64_t seed,
              std::optional<host::Plan> start, const nb::callable& watch) {
    if (start) {
        host::take_as_baseline(*start, input);
    }
    host::require_baseline(input);
    host::SolveSettings settings = host::checked_settings({time_limit, gap, threads, seed});
    settings.solver = solver;
    settings.call.parameters = parameters;
    const auto log = std::make_shared<WarningLog>();
    log->lines = warnings_of(input, start);
    settings.call.log = [log](int level, const std::string& text) {
        const std::scoped_lock lock(log->mutex);
        (level == CIRCA_LOG_WARNING ? log->lines : log->details).push_back(text);
    };
    std::optional<nb::python_error> interrupt;
    settings.watch = [&](const host::Progress& now) {
        std::unique_lock lock(log->mutex);
        const Texts details = std::exchange(log->details, {});
        lock.unlock();
        const nb::gil_scoped_acquire gil;
        try {
            if (PyErr_CheckSignals() != 0) {
                throw nb::python_error();
            }
            return !interrupt &&
                   nb::cast<bool>(watch(now.seconds, now.objective, now.lower_bound, details));
        } catch (nb::python_error& error) {
            if (!interrupt) {
                interrupt.emplace(std::move(error));
            }
            return false;
        }
    };
    host::Result result = [&] {
        const nb::gil_scoped_release no_gil;
        if (start) {
            host::start_with(*start, input, settings.call);
        }
        return host::solve(plugins.registry, input, settings);
    }();
    result.start = start;
    settings.watch(result);
    const std::scoped_lock lock(log->mutex);
    if (std::string warning = host::early_end_warning(result); !warning.empty()) {
        log->lines.push_back(std::move(warning));
    }
    return {input, std::move(result), log->lines,
            interrupt ? nb::borrow(interrupt->value()) : nb::none()};
}

/// Each point's or client's id, and its distance from its centre or site.
std::pair<Texts, std::vector<double>> placements(const Outcome& outcome) {
    Texts ids;
    for (Index item = 0; item < outcome.input.instance.size(); ++item) {
        ids.push_back(outcome.input.instance.id(item));
    }
    return {std::move(ids), host::placement_of(outcome.input, outcome.result).distance};
}

/// For each share of a demand: the client, the site or -1, the share and the distance.
std::vector<std::tuple<Index, Index, double, double>> deliveries(const Outcome& outcome) {
    std::vector<std::tuple<Index, Index, double, double>> rows;
    for (const auto& [client, site, share, distance] :
         host::placement_of(outcome.input, outcome.result).deliveries) {
        rows.emplace_back(client, site, share, distance);
    }
    return rows;
}

void translate_refusal(const std::exception_ptr& thrown, void* /*payload*/) {
    try {
        std::rethrow_exception(thrown);
    } catch (const Refusal& refusal) {
        PyErr_SetString(PyExc_ValueError, refusal.what());
    } catch (const host::ReadingStopped& stop) {
        PyErr_SetString(PyExc_TimeoutError, stop.what());
    }
}

void bind(nb::module_& module) {
    using namespace nb::literals;
    using WithoutGil = nb::call_guard<nb::gil_scoped_release>;
    nb::set_leak_warnings(false);  // Other libraries keep types alive until the interpreter ends.
    nb::register_exception_translator(translate_refusal);
    module.attr("version") = CIRCA_VERSION;

    nb::class_<Data>(module, "Data")
        .def_static("table",
                    [](const std::string& name, Texts header, const std::vector<Texts>& rows,
                       const std::string& crs) {
                        return held(table_of(name, std::move(header), rows, crs));
                    })
        .def_static("text",
                    [](std::string name, std::string text) {
                        return held(host::TextFile{std::move(name), std::move(text)});
                    })
        .def_static("points", point_data<double>)
        .def_static("points", point_data<float>)
        .def_static("distances",
                    [](const Array& array) { return held(distances_of(numbers_of(array))); })
        .def_static("costs", [](const Array& array, bool per_unit) {
            return Data{[=] { return costs_of(numbers_of(array), per_unit); }};
        });
    module.def("curve_chart", curve_chart);
    module.def("inner_points", inner_points, WithoutGil());
    module.def("distortion_warning", host::distortion_warning);
    module.def("is_code_name", [](const std::string& title) { return host::is_code_name(title); });
    module.attr("polygons_as_points") = host::polygons_as_points;
    module.attr("unnamed_crs") = host::unnamed_crs;
    nb::class_<host::Plan>(module, "Plan");  // NOLINT(bugprone-unused-raii)
    nb::class_<host::Input>(module, "Input")
        .def("problem", [](const host::Input& input) { return input.problem.name; })
        .def("view",
             [](const host::Input& input) {
                 InstanceView view{input.instance};
                 view.storage = {input.storage};
                 view.distances = input.source->distances;
                 return view;
             })
        .def("is_on_sites", [](const host::Input& input) { return input.problem.is_on_sites(); })
        .def("sites_are_clients",
             [](const host::Input& input) { return input.source->sites_are_clients; })
        .def("lacks_baseline",
             [](const host::Input& input) { return !input.waiting_rules.empty(); })
        .def("site_count",
             [](const host::Input& input) { return input.instance.facility().facility_count(); })
        .def("evaluate", [](const host::Input& input, const host::Plan& plan) {
            host::require_baseline(input);
            return Outcome{input, host::result_of(plan), warnings_of(input, plan)};
        });
    nb::class_<Outcome>(module, "Outcome")
        .def_ro("warnings", &Outcome::warnings)

        .def("take_interrupt",
             [](Outcome& outcome) { return std::exchange(outcome.interrupt, nb::none()); })
        .def("summary",
             [](const Outcome& outcome) { return host::summary(outcome.input, outcome.result); })
        .def("format_loss",
             [](const Outcome& outcome, const std::string& extension) {
                 return host::format_loss(extension, outcome.input, outcome.result);
             })
        .def("placements", placements, WithoutGil())
        .def("deliveries", deliveries, WithoutGil())
        .def("render", [](const Outcome& outcome, const std::string& extension) {
            const std::string bytes = [&] {
                const nb::gil_scoped_release released;
                return host::result_as(extension, outcome.input, outcome.result);
            }();
            return nb::bytes(bytes.data(), bytes.size());
        });
    bind_plugins(module)
        .def("measure", measure)
        .def("read", read_request)
        .def("read_plan", read_plan, "instance"_a, "path"_a, "in_memory"_a.none())
        .def("solve", solve, "instance"_a, "solver"_a, "parameters"_a, "time_limit"_a, "gap"_a,
             "threads"_a.none(), "seed"_a, "start"_a.none(), "watch"_a);
    bind_instance(module);
    bind_context(module);
    bind_comparison(module);
}

}  // namespace
}  // namespace circa::python

NB_MODULE(_core, module) {  // NOLINT
    circa::python::bind(module);
}
