#include "core/loader/registry.hpp"

#include "core/loader/plugin_library.hpp"
#include "core/text/strings.hpp"

#include <fmt/format.h>

#include <fstream>
#include <iterator>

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

/// Of solvers that share a short name, those to which another yields it; none if no solver does.
std::vector<const SolverEntry*> with_a_prior_claim(std::vector<const SolverEntry*> namesakes) {
    const auto yields = [](const SolverEntry* entry) {
        return CIRCA_HAS_FIELD(entry->raw, circa_solver, yields_name) &&
               entry->raw->yields_name != 0;
    };
    return std::erase_if(namesakes, yields) > 0 ? namesakes : std::vector<const SolverEntry*>();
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
        for (const fs::path& library : libraries_in(bundled)) {
            if (std::ifstream list(fs::path(library).replace_extension(".reads")); list) {
                bundled_readers_.push_back(
                    {library, {std::istream_iterator<std::string>(list), {}}});
            } else {
                bundled_.push_back(library);
            }
        }
    }
    offer_rules();
}

void Registry::add(const circa_plugin& plugin, const fs::path& library) {
    const std::scoped_lock lock(mutex_);
    check_plugin(plugin);
    // First, since a plugin that takes the name of a bundled one may still need its problem.
    add_problems(plugin, library);
    offer_rules();
    for (const auto& [name, place] : plugins_) {
        if (name == plugin.name) {
            throw Fault(
                fmt::format("the plugin name {} is already taken by {}", name, place.string()));
        }
    }
    plugins_.emplace_back(plugin.name, library);
    const std::string prefix = std::string(plugin.name) + "/";
    for (const circa_solver* solver : std::span(plugin.solvers, plugin.solver_count)) {
        solvers_.push_back({prefix + solver->name, solver->problem, solver, library});
    }
    for (const circa_metric_type* metric : std::span(plugin.metrics, plugin.metric_count)) {
        metrics_.push_back({prefix + metric->name, metric, library});
    }
    for (const circa_reader* reader : readers_of(plugin)) {
        readers_.push_back({reader->name, reader, library});
    }
    for (const circa_rule* rule : rules_of(plugin)) {
        if (const auto first = std::ranges::find(rules_, rule->name, &RuleEntry::name);
            first != rules_.end()) {
            skip(library, fmt::format("only its rule {}, whose name {} has taken", rule->name,
                                      first->library.string()));
        } else {
            rules_.push_back({rule->name, rule, library});
        }
    }
    offer_rules();
}

/// Other threads may be reading a problem's entry, so one that is up to date is left alone.
void Registry::offer_rules() {
    if (std::ranges::any_of(problems_, &ProblemEntry::is_on_sites)) {
        load_bundled("rules");
    }
    for (ProblemEntry& problem : problems_) {
        std::vector<RuleEntry> offered = rules_;
        std::erase_if(offered, [&](const RuleEntry& rule) {
            return !problem.is_on_sites() || problem.has_option(rule.name);
        });
        if (offered.size() != problem.rules.size()) {
            problem.rules = std::move(offered);
        }
    }
}

std::vector<RuleEntry> Registry::rules() {
    const std::scoped_lock lock(mutex_);
    load_bundled();
    return rules_;
}

void Registry::add_problems(const circa_plugin& plugin, const fs::path& library) {
    for (const circa_problem* problem : problems_of(plugin)) {
        if (const ProblemEntry* first = loaded_problem(problem->name)) {
            skip(library, fmt::format("only its problem {}, whose name {} has taken", problem->name,
                                      first->library.string()));
        } else {
            problems_.push_back({problem->name, problem, library});
        }
    }
}

const ProblemEntry* Registry::loaded_problem(const std::string& name) const {
    const auto found = std::ranges::find_if(
        problems_, [&](const ProblemEntry& entry) { return entry.goes_by(name); });
    return found != problems_.end() ? &*found : nullptr;
}

const ProblemEntry& Registry::problem(const std::string& name) {
    const std::scoped_lock lock(mutex_);
    for (const std::string& only : {name, std::string()}) {
        if (loaded_problem(name) == nullptr) {
            load_bundled(only);
        }
    }
    if (const ProblemEntry* found = loaded_problem(name)) {
        return *found;
    }
    std::vector<std::string> names;
    std::ranges::transform(problems(), std::back_inserter(names), &ProblemEntry::name);
    throw Refusal(unknown_name("problem", name, names));
}

std::vector<ProblemEntry> Registry::problems_among(const std::vector<std::string>& words) {
    const std::scoped_lock lock(mutex_);
    std::vector<ProblemEntry> found;
    for (const std::string& word : words) {
        if (!word.empty()) {
            load_bundled(word);
        }
        if (const ProblemEntry* problem = loaded_problem(word)) {
            found.push_back(*problem);
        }
    }
    return found;
}

const SolverEntry& Registry::default_solver(const std::string& problem_name) {
    const std::scoped_lock lock(mutex_);
    const ProblemEntry& wanted = problem(problem_name);
    const auto rank = [&](const SolverEntry& entry) {
        return std::tuple(entry.problem != wanted.name, entry.name != wanted.name + "/exact",
                          entry.library != wanted.library);
    };
    for (int attempt = 0; attempt < 2; ++attempt) {
        const auto best = std::ranges::min_element(solvers_, {}, rank);
        if (best != solvers_.end() && best->problem == wanted.name) {
            return *best;
        }
        load_bundled();
    }
    throw Refusal("no plugin has a solver for " + wanted.name);
}

std::optional<ReaderEntry> Registry::reader(const std::string& key) {
    const std::scoped_lock lock(mutex_);
    const auto reads = [&](const ReaderEntry& entry) {
        return entry.name == key || std::ranges::count(names_in(entry.raw->extensions), key) > 0;
    };
    for (const auto& [library, keys] : bundled_readers_) {
        if (keys.contains(key) && std::ranges::none_of(readers_, reads)) {
            load(library);
        }
    }
    const auto found = std::ranges::find_if(readers_, reads);
    return found != readers_.end() ? std::optional(*found) : std::nullopt;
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

void Registry::load_bundled(const std::string& only) {
    for (const fs::path& library : bundled_) {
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
                                                  const std::string& problem) const {
    std::vector<const SolverEntry*> found;
    for (const SolverEntry& entry : solvers_) {
        if (is_called(entry.name, name) && (problem.empty() || problem == entry.problem)) {
            found.push_back(&entry);
        }
    }
    return found;
}

const SolverEntry& Registry::solver(const std::string& name, const std::string& problem) {
    const std::scoped_lock lock(mutex_);
    if (const std::size_t slash = name.find('/'); slash != std::string::npos) {
        load_bundled(name.substr(0, slash));
    }
    // A script that says `exact` must survive a new plugin with a solver of that name.
    if (!problem.empty()) {
        load_bundled(problem);
    }
    if (const auto earlier = with_a_prior_claim(matches(name, problem)); earlier.size() == 1) {
        return *earlier.front();
    }
    if (const auto own =
            matches(name.find('/') != std::string::npos ? name : problem + "/" + name, problem);
        !own.empty()) {
        return *own.front();
    }
    load_bundled();
    const std::vector<const SolverEntry*> found = matches(name, problem);
    if (found.size() == 1) {
        return *found.front();
    }
    std::vector<std::string> names;
    if (found.size() > 1) {
        std::ranges::transform(found, std::back_inserter(names), &SolverEntry::name);
        throw Refusal(fmt::format("the solver name {} is ambiguous; say {}", in_quotes(name),
                                  listed(names, "or")));
    }
    if (const auto elsewhere = matches(name, ""); !problem.empty() && !elsewhere.empty()) {
        throw Refusal(fmt::format("{} solves {}, not {}", elsewhere.front()->name,
                                  elsewhere.front()->problem, problem));
    }
    for (const SolverEntry& entry : solvers_) {
        if ((problem.empty() || problem == entry.problem)) {
            names.push_back(entry.name);
        }
    }
    throw Refusal(unknown_name("solver", name, names));
}

void Registry::require_solver(const std::string& name) {
    const std::scoped_lock lock(mutex_);
    if (matches(name, "").empty()) {
        load_bundled();
    }
    if (matches(name, "").empty()) {
        solver(name);
    }
}

std::vector<ProblemEntry> Registry::problems() {
    const std::scoped_lock lock(mutex_);
    load_bundled();
    std::vector<ProblemEntry> all(problems_.begin(), problems_.end());
    std::ranges::sort(all, {}, &ProblemEntry::name);
    return all;
}

std::vector<SolverEntry> Registry::solvers() {
    const std::scoped_lock lock(mutex_);
    load_bundled();
    std::vector<SolverEntry> all(solvers_.begin(), solvers_.end());
    std::erase_if(
        all, [&](const SolverEntry& entry) { return loaded_problem(entry.problem) == nullptr; });
    std::ranges::stable_sort(all, {}, &SolverEntry::problem);
    return all;
}

std::vector<MetricEntry> Registry::metrics() {
    const std::scoped_lock lock(mutex_);
    load_bundled();
    return metrics_;
}

std::vector<ReaderEntry> Registry::readers() {
    const std::scoped_lock lock(mutex_);
    for (const auto& [library, keys] : bundled_readers_) {
        load(library);
    }
    return readers_;
}

std::vector<SkippedLibrary> Registry::skipped() {
    const std::scoped_lock lock(mutex_);
    load_bundled();
    std::vector<SkippedLibrary> all = skipped_;
    for (const SolverEntry& entry : solvers_) {
        if (loaded_problem(entry.problem) == nullptr) {
            all.push_back(
                {entry.library, fmt::format("only its solver {}, whose problem {} is unknown",
                                            entry.raw->name, in_quotes(entry.problem))});
        }
    }
    return all;
}

}  // namespace circa::host
