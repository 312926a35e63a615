#pragma once

#include <circa/context.hpp>
#include <circa/lists.hpp>

#include <functional>
#include <string>
#include <vector>

namespace circa {

/// The options that a solver can declare; join them with |.
namespace option {
inline constexpr std::uint64_t power = CIRCA_OPTION_POWER;
inline constexpr std::uint64_t opening_cost = CIRCA_OPTION_OPENING_COST;
inline constexpr std::uint64_t outliers = CIRCA_OPTION_OUTLIERS;
inline constexpr std::uint64_t no_singletons = CIRCA_OPTION_NO_SINGLETONS;
inline constexpr std::uint64_t max_open = CIRCA_OPTION_MAX_OPEN;
inline constexpr std::uint64_t forbidden_pairs = CIRCA_OPTION_FORBIDDEN_PAIRS;
inline constexpr std::uint64_t overload = CIRCA_OPTION_OVERLOAD;
inline constexpr std::uint64_t required = CIRCA_OPTION_REQUIRED;
}  // namespace option

/// A solver, as circa_solver defines it. Fill it with designated initialisers.
struct Solver {
    std::string name{};
    ProblemName problem = Problem::msr;
    std::string summary{};
    std::string source{};
    std::string guarantee{};
    std::string requirements{};
    std::string practical_size{};
    std::uint64_t options = 0;
    std::vector<Parameter> parameters{};

    /// Optional. Throws a Refusal if the instance is outside the solver's domain.
    std::function<void(const Instance&, const Arguments&)> check{};
    std::function<void(const Instance&, Context&)> solve{};

    /// The names of the options and roles that it honours, beyond the bits of `options`. With
    /// CIRCA_SITE_ROWS and CIRCA_PAIR_ROWS it takes rules, and with CIRCA_PLANTS plants.
    std::vector<std::string> honours{};

    /// For a solver that joins a released plugin: another plugin's keeps their common short name.
    bool yields_name = false;
};

namespace detail {

/// A Solver as a circa_solver. It points into itself, so it never moves.
class ExportedSolver {
public:
    explicit ExportedSolver(Solver solver)
        : solver_(std::move(solver)), honours_(name_list(solver_.honours)) {
        add_parameters(solver_.parameters, parameters_);
        raw_ = {.struct_size = sizeof(circa_solver),
                .self = &solver_,
                .name = solver_.name.c_str(),
                .problem = solver_.problem.text().c_str(),
                .summary = solver_.summary.c_str(),
                .source = solver_.source.c_str(),
                .guarantee = solver_.guarantee.c_str(),
                .requirements = solver_.requirements.c_str(),
                .practical_size = solver_.practical_size.c_str(),
                .options = solver_.options,
                .parameters = parameters_.data(),
                .parameter_count = parameters_.size(),
                .accepts = solver_.check ? accepts : nullptr,
                .solve = solver_.solve ? solve : nullptr,
                .honours = honours_.data(),
                .yields_name = solver_.yields_name ? 1U : 0U};
    }
    ExportedSolver(const ExportedSolver&) = delete;
    ExportedSolver& operator=(const ExportedSolver&) = delete;

    const circa_solver* abi() const { return &raw_; }

private:
    static circa_code accepts(void* self, const circa_instance* instance,
                              const circa_arguments* arguments, circa_message* why) {
        return guarded(why, [&] {
            static_cast<Solver*>(self)->check(Instance::from_abi(*instance), Arguments(*arguments));
        });
    }

    static circa_code solve(void* self, const circa_instance* instance, const circa_context* raw,
                            circa_message* why) {
        return guarded(why, [&] {
            Context context(*raw);
            static_cast<Solver*>(self)->solve(Instance::from_abi(*instance), context);
        });
    }

    Solver solver_;
    std::vector<const char*> honours_;
    StructList<circa_parameter> parameters_;
    circa_solver raw_{};
};

}  // namespace detail
}  // namespace circa
