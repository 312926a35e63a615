/// What reading does differently for points and for sites.
#pragma once

#include "core/shapes/shape.hpp"
#include "io/input/input.hpp"

namespace circa::host {

class InputFiles;
class Registry;
struct InputRequest;

struct ShapeReading {
    const char* title;         ///< Of its options, in the help.
    const char* input;         ///< "clients and sites".
    bool takes_benchmarks;     ///< Those of benchmark_formats().
    const char* records_key;   ///< A result's list of clusters or open sites.
    const char* foreign_key;   ///< The list that marks a result of the other shape.
    const char* foreign_hint;  ///< Ends the refusal of such a result as a plan.

    /// Those that the problem takes; all of them if it is null.
    std::vector<Option> (*options)(const ProblemEntry* problem);
    /// `extras` has the problem's own options, and gains the columns.
    Input (*read)(const InputRequest& request, InputFiles& files, InstanceExtras extras,
                  Registry& registry);

    /// Of the sites that may open, and of those at which clusters may have their centres.
    std::vector<std::string> (*site_ids)(const Instance& instance);
    std::vector<std::string> (*center_ids)(const Instance& instance);

    /// Adds what the problem needs and a plan may lack, such as centres, and drops what it cannot
    /// have.
    void (*complete)(const ProblemEntry& problem, const Instance& instance, Solution& plan);
    /// Solutions near the plan that try to keep the shape's rules, the nearest first.
    std::vector<Solution> (*repairs)(const ProblemEntry& problem, const Instance& instance,
                                     const Verified& plan);
};

namespace points {
extern const ShapeReading reading;
}
namespace sites {
extern const ShapeReading reading;
}

/// For a problem or an instance.
const ShapeReading& reading_for(const auto& subject) {
    return for_shape(subject, points::reading, sites::reading);
}

/// Whether --open stands for -k with --min-open.
inline bool takes_exact_count(const ProblemEntry& problem) {
    return problem.is_on_sites() && problem.has_option("min-open") && !problem.has_option("open");
}

/// Of the points or the clients.
inline std::vector<std::string> ids_of(const Instance& instance) {
    std::vector<std::string> ids(instance.size());
    for (Index item = 0; item < size_of(ids); ++item) {
        ids[item] = instance.id(item);
    }
    return ids;
}

}  // namespace circa::host
