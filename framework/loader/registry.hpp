#pragma once

#include <circa/instance.hpp>

#include <deque>
#include <filesystem>
#include <functional>
#include <mutex>
#include <set>
#include <string>
#include <vector>

namespace circa::host {

struct SolverEntry {
    std::string name;  ///< "plugin/solver".
    Problem problem;
    const circa_solver* raw;
    std::filesystem::path library;
};

struct MetricEntry {
    std::string name;  ///< "plugin/metric".
    const circa_metric_type* raw;
    std::filesystem::path library;
};

struct SkippedLibrary {
    std::filesystem::path library;
    std::string reason;
};

/// The solvers and metrics of all plugins. Safe to use from any thread.
///
/// The user's libraries are loaded at once, so that a broken one is always reported. A bundled
/// one is loaded when it may be needed, because its dependencies take longer to load than a small
/// instance takes to solve.
class Registry {
public:
    using Warn = std::function<void(const std::string&)>;

    /// Each of `paths` is a folder of libraries or one library. Of two plugins with one name, the
    /// first is used. `warn` hears of each library that is skipped.
    Registry(std::vector<std::filesystem::path> paths, const std::filesystem::path& bundled,
             Warn warn = {});

    /// Adds a plugin that is already in memory. Throws a Fault if it is unusable.
    void add(const circa_plugin& plugin, const std::filesystem::path& library = {});

    /// By full name, or by short name if it is unambiguous within `problem`. Throws a Refusal.
    const SolverEntry& solver(const std::string& name, std::optional<Problem> problem = {});

    /// Throws a Refusal unless at least one solver, of any problem, goes by that name.
    void require_solver(const std::string& name);

    std::vector<SolverEntry> solvers();
    std::vector<MetricEntry> metrics();
    std::vector<SkippedLibrary> skipped();
    const std::vector<std::filesystem::path>& search_path() const { return search_path_; }

private:
    void load(const std::filesystem::path& library);
    void load_bundled(const std::string& only = {});
    void skip(const std::filesystem::path& library, const std::string& reason);
    std::vector<const SolverEntry*> matches(const std::string& name,
                                            std::optional<Problem> problem) const;

    std::recursive_mutex mutex_;
    Warn warn_;
    std::vector<std::filesystem::path> search_path_;
    std::vector<std::filesystem::path> not_yet_loaded_;
    std::set<std::filesystem::path> tried_;
    std::vector<std::pair<std::string, std::filesystem::path>> plugins_;
    std::deque<SolverEntry> solvers_;
    std::vector<MetricEntry> metrics_;
    std::vector<SkippedLibrary> skipped_;
};

/// Whether `name` is `full_name`, or its part after the slash.
bool is_called(std::string_view full_name, std::string_view name);

}  // namespace circa::host
