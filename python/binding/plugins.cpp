/// The registry, the plugins that Python adds to it, and the command that runs with them.
#include "adapters.hpp"
#include "bound.hpp"
#include "check/plugin_checks.hpp"
#include "cli/commands.hpp"
#include "core/loader/named_metrics.hpp"
#include "core/loader/plugin_library.hpp"
#include "core/run/admission.hpp"
#include "core/run/verify.hpp"
#include "core/shapes/shape.hpp"
#include "io/input/read_input.hpp"
#include "views.hpp"

#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

namespace circa::python {
namespace {

nb::list list_solvers(const Plugins& plugins) {
    const auto text = [](const char* given) { return given != nullptr ? given : ""; };
    nb::list solvers;
    for (const host::SolverEntry& solver : plugins.registry->solvers()) {
        const circa_solver& raw = *solver.raw;
        nb::dict parameters;
        for (const circa_parameter* parameter : std::span(raw.parameters, raw.parameter_count)) {
            parameters[parameter->name] = parameter->help;
        }
        solvers.append(nb::make_tuple(solver.name, raw.problem, raw.summary, text(raw.source),
                                      text(raw.guarantee), text(raw.requirements),
                                      text(raw.practical_size), parameters, solver.library));
    }
    return solvers;
}

Texts skipped_libraries(const Plugins& plugins) {
    Texts lines;
    for (const host::SkippedLibrary& skipped : plugins.registry->skipped()) {
        lines.push_back("skipped " + skipped.library.string() + ": " + skipped.reason);
    }
    return lines;
}

nb::list list_problems(const Plugins& plugins) {
    nb::list problems;
    for (const host::ProblemEntry& problem : plugins.registry->problems()) {
        nb::dict options;
        for (const host::Option& option : host::all_options(problem)) {
            options[option.name.c_str()] = option.help;
        }
        problems.append(nb::make_tuple(problem.name, problem.raw->summary,
                                       host::names_in(problem.raw->aliases),
                                       host::shape_of(problem).name, options, problem.library));
    }
    return problems;
}

Texts list_metrics(const Plugins& plugins) {
    Texts names;
    std::ranges::transform(host::list_metrics(*plugins.registry), std::back_inserter(names),
                           &host::MetricListing::name);
    return names;
}

/// The adapter that imports a file NAME.py.
nb::handle& script_loader() {
    static nb::handle loader;
    return loader;
}

const circa_plugin& load_script(const std::filesystem::path& path) {
    const circa_plugin* plugin = nullptr;
    call_adapter(
        script_loader(), "load", [&] { return nb::make_tuple(path); },
        [&](nb::handle made) { plugin = nb::cast<MadePlugin>(made).raw; });
    return *plugin;
}

Plugins plugins_from(const std::vector<std::filesystem::path>& paths,
                     const std::vector<MadePlugin>& made) {
    Plugins plugins{std::make_shared<host::Registry>(paths, host::bundled_plugin_folder())};
    for (const MadePlugin& plugin : made) {
        plugins.registry->add(*plugin.raw, "<Python>");
    }
    return plugins;
}

nb::tuple program_arrays(const Plugins& plugins, const InstanceView& view) {
    const Program program = view.loan->with([&] {
        return host::program_of(plugins.registry->problem(view.instance.problem_name()),
                                view.instance);
    });
    std::vector<std::string> kinds;
    std::vector<Index> codes;
    for (const circa_variable& variable : program.variables) {
        codes.push_back(
            static_cast<Index>(std::ranges::find(kinds, variable.kind) - kinds.begin()));
        kinds.resize(std::max(size_of(kinds), codes.back() + 1), variable.kind);
    }
    using Variable = circa_variable;
    return nb::make_tuple(
        kinds, array_of(std::move(codes)),
        arrays_of(program.variables, &Variable::first, &Variable::second, &Variable::cost,
                  &Variable::least, &Variable::most, &Variable::is_whole),
        nb::make_tuple(array_of(program.least), array_of(program.most), array_of(program.starts),
                       array_of(program.columns), array_of(program.factors)));
}

/// For each check: its subject, its name, and a function that runs it.
nb::list checks_of(const Plugins& plugins, const MadePlugin& plugin, const Texts& settings,
                   const std::vector<host::Input>& inputs) {
    std::vector<host::OwnInstance> own;
    for (const host::Input& input : inputs) {
        own.push_back({input.description, input});
    }
    nb::list checks;
    for (const host::PluginCheck& check :
         host::plugin_checks(*plugin.raw, plugins.registry, settings, own, {})) {
        checks.append(nb::make_tuple(check.subject, check.name, nb::cpp_function([run = check.run] {
                                         const ReleasedGil released;
                                         const host::Verdict verdict = run();
                                         return std::tuple(static_cast<int>(verdict.kind),
                                                           verdict.detail);
                                     })));
    }
    return checks;
}

}  // namespace

nb::class_<Plugins> bind_plugins(nb::module_& module) {
    nb::class_<MadePlugin>(module, "Plugin")
        .def("__init__", [](MadePlugin* self, const std::string& name, const nb::list& adapters) {
            new (self) MadePlugin{&plugin_of(name, adapters)};
        });
    module.def("embed", [](const std::filesystem::path& bundled, nb::handle loader) {
        script_loader() = loader.inc_ref();
        host::embedder() = {bundled, load_script};
    });
    module.def("run_program", [](const std::vector<std::filesystem::path>& words) {
        const ReleasedGil released;
        cli::run_program({words.begin(), words.end()});
    });
    return nb::class_<Plugins>(module, "Plugins")
        .def_static("load", plugins_from)
        .def("solvers", list_solvers)
        .def("skipped", skipped_libraries)
        .def("problems", list_problems)
        .def("is_on_sites",
             [](const Plugins& plugins, const std::string& problem) {
                 return plugins.registry->problem(problem).is_on_sites();
             })
        .def(
            "solver_name",
            [](const Plugins& plugins, const std::string& name, const std::string& problem) {
                return plugins.registry->solver(name, plugins.registry->problem(problem).name).name;
            })
        .def("used_options",
             [](const Plugins& plugins, const host::Input& input) {
                 const host::OptionNames used = host::used_option_keys(
                     plugins.registry->problem(input.problem.name), input.instance);
                 return Texts(used.begin(), used.end());
             })
        .def("metrics", list_metrics)
        .def("program", program_arrays)
        .def("checks", checks_of);
}

}  // namespace circa::python
