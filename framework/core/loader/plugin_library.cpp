#include "core/loader/plugin_library.hpp"

#include "core/text/strings.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <boost/dll/runtime_symbol_info.hpp>
#include <boost/dll/shared_library.hpp>
#include <circa/basics.hpp>

#include <map>
#include <set>
#include <span>

namespace circa::host {
namespace {

void require(bool holds, std::string_view otherwise) {
    if (!holds) {
        throw Fault(std::string(otherwise));
    }
}

/// Checks the names within one list.
class NameCheck {
public:
    explicit NameCheck(const char* kind) : kind_(kind) {}

    void add(const char* name) {
        const std::string text = name != nullptr ? name : "";
        const bool valid =
            !text.empty() &&
            text.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") == std::string::npos;
        require(valid,
                fmt::format("the {} name {} is not made of lower-case letters, digits, - and _",
                            kind_, in_quotes(text)));
        require(seen_.insert(text).second, fmt::format("it has two {}s called {}", kind_, text));
    }

private:
    const char* kind_;
    std::set<std::string> seen_;
};

template <class Item>
std::span<const Item* const> checked_list(const Item* const* items, std::size_t count,
                                          const char* kind) {
    require(count == 0 || items != nullptr, fmt::format("its list of {}s is NULL", kind));
    for (const Item* item : std::span(items, count)) {
        require(item != nullptr, fmt::format("one of its {}s is NULL", kind));
    }
    return {items, count};
}

std::string too_short(const char* type) {
    return fmt::format("its {} is shorter than that of ABI version 1", type);
}

void check_parameters(const circa_parameter* const* parameters, std::size_t count, const char* kind,
                      int last_type) {
    NameCheck names(kind);
    for (const auto* parameter : checked_list(parameters, count, kind)) {
        require(CIRCA_HAS_FIELD(parameter, circa_parameter, type), too_short("circa_parameter"));
        names.add(parameter->name);
        require(parameter->type >= 0 && parameter->type <= last_type && parameter->help != nullptr,
                fmt::format("its {} {} lacks a known type or a help text", kind, parameter->name));
    }
}

// The CIRCA_HAS_FIELD tests name the last field of version 1, and must stay so when fields are
// appended.
void check_solver(const circa_solver& solver) {
    require(
        solver.problem != nullptr && solver.summary != nullptr && solver.solve != nullptr,
        fmt::format("its solver {} lacks a problem, a summary or a solve function", solver.name));
    check_parameters(solver.parameters, solver.parameter_count, "parameter",
                     CIRCA_PARAMETER_POINTS);
}

void check_problem(const circa_problem& problem) {
    require(problem.summary != nullptr && problem.evaluate != nullptr &&
                (problem.shape == CIRCA_SHAPE_POINTS || problem.shape == CIRCA_SHAPE_SITES) &&
                problem.default_opening_cost >= 0 && problem.default_opening_cost < infinity,
            fmt::format("its problem {} lacks a summary, a known shape, an evaluate function or a "
                        "valid default opening cost",
                        problem.name));
    check_parameters(problem.options, problem.option_count, "option", CIRCA_PARAMETER_TEXT);
    NameCheck names("role");
    for (const auto* role : checked_list(problem.roles, problem.role_count, "role")) {
        require(CIRCA_HAS_FIELD(role, circa_role, of_sites), too_short("circa_role"));
        names.add(role->name);
        require(role->help != nullptr, fmt::format("its role {} lacks a help text", role->name));
    }
}

const void* extension_called(const circa_plugin& plugin, const char* name) {
    if (CIRCA_HAS_FIELD(&plugin, circa_plugin, self) && plugin.extension_of != nullptr) {
        return plugin.extension_of(plugin.self, name);
    }
    return plugin.extension != nullptr ? plugin.extension(name) : nullptr;
}

/// The items of one of the extensions that are lists.
template <class List>
auto extension_items(const circa_plugin& plugin, const char* name, const char* kind) {
    const auto* list = static_cast<const List*>(extension_called(plugin, name));
    require(list == nullptr || CIRCA_HAS_FIELD(list, List, count), too_short(name));
    return checked_list(list != nullptr ? list->items : nullptr, list != nullptr ? list->count : 0,
                        kind);
}

/// Boost.DLL's own message wraps the system's in text that says nothing more.
std::string loader_message(const std::filesystem::path& library) {
    dlopen(library.c_str(), RTLD_NOW | RTLD_LOCAL);
    const char* reason = dlerror();  // NOLINT(concurrency-mt-unsafe): per thread in glibc.
    std::string text = reason != nullptr ? reason : "the system gave no reason";
    const std::string prefix = library.string() + ": ";
    return text.starts_with(prefix) ? text.substr(prefix.size()) : text;
}

}  // namespace

void check_plugin(const circa_plugin& plugin) {
    require(CIRCA_HAS_FIELD(&plugin, circa_plugin, abi_version), too_short("circa_plugin"));
    require(plugin.abi_version >= 1 && plugin.abi_version <= CIRCA_ABI_VERSION,
            fmt::format("it is built for ABI version {}, but this circa knows only up to {}",
                        plugin.abi_version, CIRCA_ABI_VERSION));
    require(CIRCA_HAS_FIELD(&plugin, circa_plugin, extension), too_short("circa_plugin"));
    NameCheck("plugin").add(plugin.name);
    std::map<std::string, NameCheck> solver_names;  // By problem.
    for (const auto* solver : checked_list(plugin.solvers, plugin.solver_count, "solver")) {
        require(CIRCA_HAS_FIELD(solver, circa_solver, solve), too_short("circa_solver"));
        solver_names.try_emplace(solver->problem != nullptr ? solver->problem : "", "solver")
            .first->second.add(solver->name);
        check_solver(*solver);
    }
    NameCheck metric_names("metric");
    for (const auto* metric : checked_list(plugin.metrics, plugin.metric_count, "metric")) {
        require(CIRCA_HAS_FIELD(metric, circa_metric_type, destroy),
                too_short("circa_metric_type"));
        metric_names.add(metric->name);
        require(
            metric->summary != nullptr && metric->create != nullptr && metric->destroy != nullptr,
            fmt::format("its metric {} lacks a summary or a function", metric->name));
    }
    NameCheck problems("problem");
    for (const circa_problem* problem : problems_of(plugin)) {
        require(CIRCA_HAS_FIELD(problem, circa_problem, evaluate), too_short("circa_problem"));
        problems.add(problem->name);
        check_problem(*problem);
    }
    NameCheck rule_names("rule");
    for (const circa_rule* rule : rules_of(plugin)) {
        require(CIRCA_HAS_FIELD(rule, circa_rule, loosen), too_short("circa_rule"));
        rule_names.add(rule->name);
        require(rule->value != nullptr && *rule->value != '\0' && rule->help != nullptr &&
                    rule->rows != nullptr && rule->release != nullptr && rule->check != nullptr,
                fmt::format(
                    "its rule {} lacks a name for its value, a help text, its rows or its check",
                    rule->name));
    }
    NameCheck reader_names("reader");
    for (const circa_reader* reader : readers_of(plugin)) {
        require(CIRCA_HAS_FIELD(reader, circa_reader, read), too_short("circa_reader"));
        reader_names.add(reader->name);
        require(reader->summary != nullptr && reader->read != nullptr,
                fmt::format("its reader {} lacks a summary or a function", reader->name));
    }
}

std::span<const circa_problem* const> problems_of(const circa_plugin& plugin) {
    return extension_items<circa_problems>(plugin, CIRCA_EXT_PROBLEMS, "problem");
}

std::span<const circa_rule* const> rules_of(const circa_plugin& plugin) {
    return extension_items<circa_rules>(plugin, CIRCA_EXT_RULES, "rule");
}

std::span<const circa_reader* const> readers_of(const circa_plugin& plugin) {
    return extension_items<circa_readers>(plugin, CIRCA_EXT_READERS, "reader");
}

const circa_plugin& load_plugin(const std::filesystem::path& library) {
    namespace dll = boost::dll;
    const std::filesystem::path path = std::filesystem::absolute(library);
    if (path.extension() == ".py") {
        require(embedder().load_script != nullptr,
                "a plugin in Python needs the command circa that comes with the Python package");
        const circa_plugin& script = embedder().load_script(path);
        check_plugin(script);
        return script;
    }
    // RTLD_NODELETE, because TBB's workers outlive a solve and may still run the plugin's code.
    const auto mode = static_cast<dll::load_mode::type>(dll::load_mode::rtld_now |
                                                        dll::load_mode::rtld_local | RTLD_NODELETE);
    std::error_code error;
    const dll::shared_library loaded(path, mode, error);
    if (error) {
        throw Fault("it cannot be loaded: " + loader_message(path));
    }
    constexpr const char* entry_name = "circa_plugin_entry";
    require(loaded.has(entry_name), fmt::format("it does not export {}", entry_name));
    const circa_plugin* plugin = nullptr;
    try {
        plugin = loaded.get<decltype(circa_plugin_entry)>(entry_name)(CIRCA_ABI_VERSION);
    } catch (...) {
        throw Fault("its entry point threw an exception");
    }
    require(
        plugin != nullptr,
        fmt::format("it failed to start, or needs a newer ABI than version {}", CIRCA_ABI_VERSION));
    check_plugin(*plugin);
    return *plugin;
}

Embedder& embedder() {
    static Embedder the_one;
    return the_one;
}

std::filesystem::path bundled_plugin_folder() {
    if (!embedder().bundled_plugins.empty()) {
        return embedder().bundled_plugins;
    }
    return (boost::dll::program_location().parent_path() / CIRCA_PLUGINS_FROM_PROGRAM)
        .lexically_normal();
}

}  // namespace circa::host
