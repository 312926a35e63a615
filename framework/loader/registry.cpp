#include "loader/registry.hpp"

#include "loader/plugin_library.hpp"
#include "text/strings.hpp"

#include <fmt/core.h>

namespace circa::host {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> libraries_in(const fs::path& folder) {
    std::vector<fs::path> libraries;
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(folder, ignored)) {
        if (entry.path().extension() == ".so") {
            libraries.push_back(entry.path());
        }
    }
    std::ranges::sort(libraries);
    return libraries;
}

}  // namespace

bool is_called(std::string_view full_name, std::string_view name) {
    return full_name == name || full_name.substr(full_name.find('/') + 1) == name;
}

Registry::Registry(std::vector<fs::path> paths, const fs::path& bundled, Warn warn)
    : warn_(std::move(warn)), search_path_(std::move(paths)) {
    std::erase(search_path_, fs::path());  // An empty entry never means the current folder.
    for (fs::path& path : search_path_) {
        path = fs::absolute(path).lexically_normal();
        std::error_code error;
        if (fs::is_directory(path, error)) {
            std::ranges::for_each(libraries_in(path),
                                  [&](const fs::path& library) { load(library); });
        } else if (fs::exists(path, error)) {
            load(path);
        } else {
            skip(path, "there is no such folder or file");
        }
    }
    if (!bundled.empty()) {
        search_path_.push_back(bundled);
        not_yet_loaded_ = libraries_in(bundled);
    }
}

void Registry::add(const circa_plugin& plugin, const fs::path& library) {
    const std::scoped_lock lock(mutex_);
    check_plugin(plugin);
    for (const auto& [name, place] : plugins_) {
        if (name == plugin.name) {
            throw Fault(
                fmt::format("the plugin name {} is already taken by {}", name, place.string()));
        }
    }
    plugins_.emplace_back(plugin.name, library);
    const std::string prefix = std::string(plugin.name) + "/";
    for (const circa_solver* solver : std::span(plugin.solvers, plugin.solver_count)) {
        if (const std::optional<Problem> problem = problem_named(solver->problem)) {
            solvers_.push_back({prefix + solver->name, *problem, solver, library});
        } else {
            skip(library, fmt::format("only its solver {}, whose problem {} is unknown",
                                      solver->name, in_quotes(solver->problem)));
        }
    }
    for (const circa_metric_type* metric : std::span(plugin.metrics, plugin.metric_count)) {
        metrics_.push_back({prefix + metric->name, metric, library});
    }
}

void Registry::load(const fs::path& library) {
    std::error_code error;
    const fs::path identity = fs::canonical(library, error);
    if (!tried_.insert(error ? library : identity).second) {
        return;
    }
    try {
        add(load_plugin(library), library);
    } catch (const Fault& fault) {
        skip(library, fault.what());
    }
}

/// A bundled library's file is named after its plugin.
void Registry::load_bundled(const std::string& only) {
    for (const fs::path& library : not_yet_loaded_) {
        if (only.empty() || library.stem() == only) {
            load(library);
        }
    }
}

void Registry::skip(const fs::path& library, const std::string& reason) {
    skipped_.push_back({library, reason});
    if (warn_) {
        warn_(fmt::format("skipped {}: {}", library.string(), reason));
    }
}

std::vector<const SolverEntry*> Registry::matches(const std::string& name,
                                                  std::optional<Problem> problem) const {
    std::vector<const SolverEntry*> found;
    for (const SolverEntry& entry : solvers_) {
        if (is_called(entry.name, name) && problem.value_or(entry.problem) == entry.problem) {
            found.push_back(&entry);
        }
    }
    return found;
}

const SolverEntry& Registry::solver(const std::string& name, std::optional<Problem> problem) {
    const std::scoped_lock lock(mutex_);
    if (const std::size_t slash = name.find('/'); slash != std::string::npos) {
        load_bundled(name.substr(0, slash));
        if (const auto found = matches(name, problem); !found.empty()) {
            return *found.front();
        }
    }
    load_bundled();
    std::vector<const SolverEntry*> found = matches(name, problem);
    if (found.size() > 1 && problem) {
        // A script that says `exact` must survive a new plugin with a solver of that name.
        const auto own = matches(fmt::format("{}/{}", name_of(*problem), name), problem);
        found = own.empty() ? found : own;
    }
    if (found.size() == 1) {
        return *found.front();
    }
    std::vector<std::string> names;
    if (found.size() > 1) {
        std::ranges::transform(found, std::back_inserter(names), &SolverEntry::name);
        throw Refusal(fmt::format("the solver name {} is ambiguous; say {}", in_quotes(name),
                                  listed(names, "or")));
    }
    if (const auto elsewhere = matches(name, std::nullopt); problem && !elsewhere.empty()) {
        throw Refusal(fmt::format("{} solves {}, not {}", elsewhere.front()->name,
                                  name_of(elsewhere.front()->problem), name_of(*problem)));
    }
    for (const SolverEntry& entry : solvers_) {
        if (problem.value_or(entry.problem) == entry.problem) {
            names.push_back(entry.name);
        }
    }
    throw Refusal(unknown_name("solver", name, names));
}

void Registry::require_solver(const std::string& name) {
    const std::scoped_lock lock(mutex_);
    if (matches(name, std::nullopt).empty()) {
        load_bundled();
    }
    if (matches(name, std::nullopt).empty()) {
        solver(name);
    }
}

std::vector<SolverEntry> Registry::solvers() {
    const std::scoped_lock lock(mutex_);
    load_bundled();
    std::vector<SolverEntry> all(solvers_.begin(), solvers_.end());
    std::ranges::stable_sort(all, {}, &SolverEntry::problem);
    return all;
}

std::vector<MetricEntry> Registry::metrics() {
    const std::scoped_lock lock(mutex_);
    load_bundled();
    return metrics_;
}

std::vector<SkippedLibrary> Registry::skipped() {
    const std::scoped_lock lock(mutex_);
    load_bundled();
    return skipped_;
}

}  // namespace circa::host
