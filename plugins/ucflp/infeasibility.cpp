#include "ucflp/infeasibility.hpp"

namespace circa::ucflp {
namespace {

bool has_split_plan(const Instance& instance, const Context& context) {
    constexpr double most_seconds = 2;  // It is only a hint.
    FacilityInstance split = instance.facility();
    std::vector<double> allowed(split.capacity.begin(), split.capacity.end());
    std::ranges::for_each(allowed, [&](double& capacity) { capacity *= split.overload; });
    split.capacity = allowed;
    split.overload = 1;
    try {
        return context
            .solve("cflp/exact", {"cflp", split, instance.extras()},
                   {.time_limit = most_seconds, .gap = 1})
            .solved();
    } catch (const std::runtime_error&) {
        return false;  // That plugin is not installed.
    }
}

}  // namespace

void state_infeasible(const Instance& instance, const std::string& reason, const Context& context) {
    context.state_infeasible(reason);  // First, since the run may end during the search for a hint.
    if (!instance.extras().is_set("soft") && instance.extras().rows.empty() &&
        has_split_plan(instance, context)) {
        context.state_infeasible(reason + ". With split demands there is a plan: solve it as cflp");
    }
}

}  // namespace circa::ucflp
