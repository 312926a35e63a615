#include "views.hpp"

#include "core/run/result.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>
#include <tbb/task_arena.h>

namespace circa::python {
namespace {

/// Shares or supplies, from their three arrays.
template <class Record>
std::vector<Record> records_of(nb::handle arrays) {
    const std::vector<Index> first = vector_of<Index>(arrays[0]);
    const std::vector<Index> second = vector_of<Index>(arrays[1]);
    const std::vector<double> amounts = vector_of<double>(arrays[2]);
    std::vector<Record> records;
    for (std::size_t i = 0; i < amounts.size(); ++i) {
        records.push_back({first.at(i), second.at(i), amounts[i]});
    }
    return records;
}

Solution solution_of(nb::handle fields) {
    return {vector_of<Index>(fields[0]), vector_of<Index>(fields[1]), vector_of<Index>(fields[2]),
            records_of<Share>(fields[3]), records_of<Supply>(fields[4])};
}

nb::tuple nested_solve(const ContextView& view, const std::string& solver,
                       const InstanceView& instance, std::vector<std::string> settings,
                       double time_limit, double gap, std::optional<std::uint64_t> seed,
                       nb::handle start, nb::handle open, nb::handle closed) {
    const Request request{
        .settings = std::move(settings),
        .time_limit = time_limit,
        .gap = gap,
        .seed = seed,
        .start = start.is_none() ? std::nullopt : std::optional(solution_of(start)),
        .open_sites = vector_of<Index>(open),
        .closed_sites = vector_of<Index>(closed)};
    const Reply reply = view.loan->with([&] {
        return instance.loan->while_held(
            [&] { return view.context.solve(solver, instance.instance, request); },
            view.loan.get());
    });
    return nb::make_tuple(host::name_of(reply.status), reply.finished, reply.objective,
                          reply.lower_bound, reply.reason, plan_fields(reply.solution));
}

/// A method of the context, during its loan.
template <class Result, class... Given>
auto lent(Result (Context::*method)(Given...) const) {
    return [method](const ContextView& view, Given... given) {
        return view.loan->with([&] { return (view.context.*method)(given...); });
    };
}

}  // namespace

nb::tuple plan_fields(const Solution& solution) {
    return nb::make_tuple(
        array_of(solution.assignment), array_of(solution.centers), array_of(solution.open),
        arrays_of(solution.shares, &Share::client, &Share::facility, &Share::share),
        arrays_of(solution.supplies, &Supply::plant, &Supply::facility, &Supply::amount));
}

void bind_context(nb::module_& module) {
    using namespace nb::literals;
    nb::class_<ContextView>(module, "ContextView")
        .def("seed", lent(&Context::seed))
        .def("gap", lent(&Context::gap))
        .def("should_stop", lent(&Context::should_stop))
        .def("seconds_left", lent(&Context::seconds_left))
        .def("best_cost", lent(&Context::best_cost))
        .def("bound", lent(&Context::state_bound))
        .def("infeasible", lent(&Context::state_infeasible))
        .def("log", lent(&Context::log))
        .def("warn", lent(&Context::warn))
        .def("threads",
             [](const ContextView& /*view*/) { return tbb::this_task_arena::max_concurrency(); })
        .def("guarantee",
             [](const ContextView& view, double cost, double capacity) {
                 lent (&Context::state_guarantee)(view, Guarantee::from_abi(cost, capacity));
             })
        .def("submit",
             [](const ContextView& view, nb::handle plan) {
                 return lent(&Context::submit)(view, solution_of(plan));
             })
        .def("start",
             [](const ContextView& view) {
                 const std::optional<Solution> start = lent(&Context::start)(view);
                 return start ? nb::object(plan_fields(*start)) : nb::none();
             })
        .def("solve", nested_solve, "solver"_a, "instance"_a, "settings"_a, "time_limit"_a, "gap"_a,
             "seed"_a.none(), "start"_a.none(), "open"_a, "closed"_a);
}

}  // namespace circa::python
