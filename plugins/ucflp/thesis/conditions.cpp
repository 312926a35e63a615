#include "ucflp/thesis/conditions.hpp"

#include "capacitated/diagnosis.hpp"
#include "capacitated/model_builder.hpp"
#include "ucflp/infeasibility.hpp"

namespace circa::ucflp {

bool meets_conditions(const FacilityInstance& instance, const Context& context) {
    return has_equal_capacities(instance) && !has_required_sites(instance) &&
           engines::has_metric_costs(instance, context);
}

std::optional<Model> complete_model(const FacilityInstance& instance, const Context& context) {
    if (const std::optional<std::string> obstacle = find_obstacle(instance, context)) {
        state_infeasible(Instance(instance), *obstacle, context);
        return std::nullopt;
    }
    return build_model(instance, context);
}

}  // namespace circa::ucflp
