#include "core/run/result.hpp"

namespace circa::host {

const char* name_of(Status status) {
    constexpr std::array names{"unknown", "optimal", "feasible", "overloaded", "infeasible"};
    return names.at(static_cast<std::size_t>(status));
}

const char* name_of(Stopped stopped) {
    constexpr std::array names{"finished",    "gap",           "time_limit",
                               "interrupted", "out_of_memory", "running"};
    return names.at(static_cast<std::size_t>(stopped));
}

const char* status_name(const Result& result) {
    const bool is_invalid = result.solution && !result.solution->broken_rules.empty();
    return is_invalid ? "invalid" : name_of(result.status);
}

std::optional<double> Progress::gap() const {
    if (objective == infinity || lower_bound == -infinity) {
        return std::nullopt;
    }
    return lower_bound >= objective ? 0 : (objective - lower_bound) / objective;
}

}  // namespace circa::host
