/// The host's comparison, over runs that Python has made, each as a line of JSON.
#include "report/compare/comparison.hpp"
#include "bound.hpp"
#include "report/compare/entrant.hpp"
#include "report/compare/journal.hpp"

#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

namespace circa::python {
namespace {

using host::ComparedRun;

ComparedRun run_in(const std::string& message) {
    return ComparedRun::from_message(host::Json::parse(message));
}

std::string message_of(ComparedRun run, const std::string& file, const std::string& solver,
                       std::uint64_t seed) {
    run.file = file;
    run.result.solver = solver;
    run.result.seed = seed;
    return host::compact_json(run.to_message());
}

}  // namespace

void bind_comparison(nb::module_& module) {
    module.def("solved_run", [](const std::string& file, const std::string& solver,
                                std::uint64_t seed, const Outcome& outcome) {
        return message_of(ComparedRun::of(outcome.input.instance, outcome.result), file, solver,
                          seed);
    });
    module.def("failed_run", [](const std::string& file, const std::string& solver,
                                std::uint64_t seed, const std::string& failure, bool refused) {
        return message_of({.refused = refused, .failure = failure}, file, solver, seed);
    });
    module.def("parse_entrant", [](const std::string& text) {
        const host::Entrant entrant = host::Entrant::parse(text);
        return std::pair(entrant.solver, entrant.settings);
    });
    module.def("known_values", [](const std::filesystem::path& path, const std::string& problem,
                                  const Texts& files) {
        return host::read_known_values(host::Table(host::read_text(path.string()), {}), problem,
                                       files);
    });
    module.def("comparison_as", [](const std::string& extension, const std::string& problem,
                                   double time_limit, host::KnownValues known,
                                   const Texts& messages) {
        std::vector<ComparedRun> runs;
        std::ranges::transform(messages, std::back_inserter(runs), run_in);
        const host::Comparison comparison({problem, time_limit, std::move(known)}, std::move(runs));
        return extension == "text" ? comparison.text() : comparison.as(extension);
    });
    nb::class_<host::Journal>(module, "Journal")
        .def(nb::init<std::filesystem::path, std::string>())
        .def("add", [](const host::Journal& journal,
                       const std::string& message) { journal.add(run_in(message)); })
        .def("find", [](const host::Journal& journal, const std::string& file,
                        const std::string& solver, std::uint64_t seed) {
            const ComparedRun* run = journal.find(file, solver, seed);
            return run != nullptr ? std::optional(host::compact_json(run->to_message()))
                                  : std::nullopt;
        });
}

}  // namespace circa::python
