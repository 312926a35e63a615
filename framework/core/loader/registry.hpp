#pragma once

#include "core/loader/entries.hpp"

#include <circa/basics.hpp>

#include <deque>
#include <functional>
#include <mutex>
#include <optional>
#include <set>

namespace circa::host {

/// The problems, rules, solvers, metrics and readers of all plugins. Safe to use from any thread.
///
/// The user's libraries are loaded at once, so that a broken one is always reported. A bundled
/// one is loaded when it may be needed, because its dependencies take longer to load than a small
/// instance takes to solve. Its file is named after its plugin. If a file NAME.reads beside it
/// lists formats and extensions, it has only readers, and is loaded only for those. The one called
/// "rules" is loaded with any problem on sites.
class Registry : public std::enable_shared_from_this<Registry> {
public:
    using Warn = std::function<void(const std::string&)>;

    /// Each of `paths` is a folder of libraries or one library. Of two plugins with one name, the
    /// first is used. `warn` hears of each library that is skipped.
    Registry(std::vector<std::filesystem::path> paths, const std::filesystem::path& bundled,
             Warn warn = {});

    /// Adds a plugin that is already in memory. Throws a Fault if it is unusable.
    void add(const circa_plugin& plugin, const std::filesystem::path& library = {});

    /// By name or alias. Throws a Refusal.
    const ProblemEntry& problem(const std::string& name);

    /// Those that one of the words names, if they can be found without loading every library.
    std::vector<ProblemEntry> problems_among(const std::vector<std::string>& words);

    /// By full name, or by short name if it is unambiguous within `problem`. Throws a Refusal.
    const SolverEntry& solver(const std::string& name, const std::string& problem = "");

    /// PROBLEM/exact, or else the first solver for it in its own plugin, or else in any.
    const SolverEntry& default_solver(const std::string& problem);

    /// Throws a Refusal unless at least one solver, of any problem, goes by that name.
    void require_solver(const std::string& name);

    /// By its name, or by an extension with its dot.
    std::optional<ReaderEntry> reader(const std::string& key);

    std::vector<ProblemEntry> problems();
    std::vector<SolverEntry> solvers();
    std::vector<MetricEntry> metrics();
    std::vector<ReaderEntry> readers();
    std::vector<RuleEntry> rules();
    std::vector<SkippedLibrary> skipped();
    const std::vector<std::filesystem::path>& search_path() const { return search_path_; }

private:
    void add_problems(const circa_plugin& plugin, const std::filesystem::path& library);
    void offer_rules();
    void load(const std::filesystem::path& library);
    void load_bundled(const std::string& only = {});
    void skip(const std::filesystem::path& library, const std::string& reason);
    const ProblemEntry* loaded_problem(const std::string& name) const;
    std::vector<const SolverEntry*> matches(const std::string& name,
                                            const std::string& problem) const;

    std::recursive_mutex mutex_;
    Warn warn_;
    std::vector<std::filesystem::path> search_path_;
    std::vector<std::filesystem::path> bundled_;
    std::vector<std::pair<std::filesystem::path, std::set<std::string>>> bundled_readers_;
    std::set<std::filesystem::path> tried_;
    std::vector<std::pair<std::string, std::filesystem::path>> plugins_;
    std::deque<ProblemEntry> problems_;
    std::deque<SolverEntry> solvers_;
    std::vector<MetricEntry> metrics_;
    std::vector<ReaderEntry> readers_;
    std::vector<RuleEntry> rules_;
    std::vector<SkippedLibrary> skipped_;
};

/// Whether `name` is `full_name`, or its part after the slash.
bool is_called(std::string_view full_name, std::string_view name);

}  // namespace circa::host
