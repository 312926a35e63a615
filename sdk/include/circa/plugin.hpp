#pragma once

#include <circa/metric_source.hpp>
#include <circa/problem.hpp>
#include <circa/reader.hpp>
#include <circa/solver.hpp>

#include <circa/rule.hpp>
#include <deque>
#include <string>
#include <vector>

namespace circa {

struct Plugin {
    std::string name{};
    std::string version{};
    std::vector<Solver> solvers{};
    std::vector<MetricType> metrics{};
    std::vector<ProblemType> problems{};
    std::vector<ReaderType> readers{};
    std::vector<RuleType> rules{};
};

namespace detail {

/// A Plugin as a circa_plugin. It points into itself, so it never moves.
class ExportedPlugin {
public:
    /// `lookup` is for hosts that do not know `extension_of`. It must call extension() on this
    /// object.
    explicit ExportedPlugin(Plugin plugin, const void* (*lookup)(const char*) = nullptr)
        : plugin_(std::move(plugin)) {
        for (Solver& solver : plugin_.solvers) {
            solver_pointers_.push_back(solvers_.emplace_back(std::move(solver)).abi());
        }
        for (MetricType& type : plugin_.metrics) {
            metrics_.add({sizeof(circa_metric_type), &type, type.name.c_str(), type.summary.c_str(),
                          create, destroy});
        }
        for (ProblemType& type : plugin_.problems) {
            problem_pointers_.push_back(problems_.emplace_back(std::move(type)).abi());
        }
        for (ReaderType& type : plugin_.readers) {
            reader_pointers_.push_back(readers_.emplace_back(std::move(type)).abi());
        }
        for (RuleType& type : plugin_.rules) {
            rule_pointers_.push_back(rules_.emplace_back(std::move(type)).abi());
        }
        raw_rules_ = {sizeof(circa_rules), rule_pointers_.data(), rules_.size()};
        raw_problems_ = {sizeof(circa_problems), problem_pointers_.data(), problems_.size()};
        raw_readers_ = {sizeof(circa_readers), reader_pointers_.data(), readers_.size()};
        raw_ = {.struct_size = sizeof(circa_plugin),
                .abi_version = CIRCA_ABI_VERSION,
                .name = plugin_.name.c_str(),
                .version = plugin_.version.c_str(),
                .solvers = solver_pointers_.data(),
                .solver_count = solver_pointers_.size(),
                .metrics = metrics_.data(),
                .metric_count = metrics_.size(),
                .extension = lookup,
                .extension_of =
                    [](void* self, const char* name) {
                        return static_cast<const ExportedPlugin*>(self)->extension(name);
                    },
                .self = this};
    }
    ExportedPlugin(const ExportedPlugin&) = delete;
    ExportedPlugin& operator=(const ExportedPlugin&) = delete;

    const circa_plugin* abi() const { return &raw_; }

    const void* extension(std::string_view name) const {
        if (name == CIRCA_EXT_PROBLEMS) {
            return &raw_problems_;
        }
        if (name == CIRCA_EXT_RULES) {
            return &raw_rules_;
        }
        return name == CIRCA_EXT_READERS ? &raw_readers_ : nullptr;
    }

private:
    static circa_code create(void* self, const circa_coordinates* points,
                             const circa_metric** metric, circa_message* why) {
        return guarded(why, [&] {
            auto source = static_cast<MetricType*>(self)->create(Coordinates::from_abi(*points));
            if (!source) {
                throw Fault("it created no metric");
            }
            *metric = (new ExportedMetric(std::move(source)))->abi();
        });
    }

    static void destroy(void* /*self*/, const circa_metric* metric) {
        delete static_cast<ExportedMetric*>(metric->self);
    }

    Plugin plugin_;
    std::deque<ExportedSolver> solvers_;
    std::deque<ExportedProblem> problems_;
    std::deque<ExportedReader> readers_;
    std::deque<ExportedRule> rules_;
    StructList<circa_metric_type> metrics_;
    std::vector<const circa_solver*> solver_pointers_;
    std::vector<const circa_problem*> problem_pointers_;
    std::vector<const circa_reader*> reader_pointers_;
    std::vector<const circa_rule*> rule_pointers_;
    circa_rules raw_rules_{};
    circa_problems raw_problems_{};
    circa_readers raw_readers_{};
    circa_plugin raw_{};
};

template <class Describe>
const circa_plugin* enter(std::uint32_t host_abi_version, const Describe& describe) noexcept {
    const circa_plugin* raw = nullptr;
    if (host_abi_version >= CIRCA_ABI_VERSION) {
        guarded(nullptr, [&] {
            // Never destroyed: an abandoned solver may still be running when the process ends.
            static const ExportedPlugin* const plugin = new ExportedPlugin(
                describe(), [](const char* name) { return plugin->extension(name); });
            raw = plugin->abi();
        });
    }
    return raw;
}

}  // namespace detail
}  // namespace circa

/// Defines the entry point. Use it once, outside any namespace, with the fields of a Plugin:
///     CIRCA_PLUGIN(.name = "mine", .solvers = {my_solver()})
#define CIRCA_PLUGIN(...)                                                                         \
    extern "C" CIRCA_EXPORT const circa_plugin* circa_plugin_entry(uint32_t host_abi_version) {   \
        return circa::detail::enter(host_abi_version, [] { return circa::Plugin{__VA_ARGS__}; }); \
    }
