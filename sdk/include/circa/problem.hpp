/// Defining a problem; ext/problems.h documents each field and call.
#pragma once

#include <circa/ext/problems.h>
#include <circa/instance.hpp>
#include <circa/lists.hpp>
#include <circa/program.hpp>

#include <functional>

namespace circa {

enum class ProblemShape : std::uint8_t { points = CIRCA_SHAPE_POINTS, sites = CIRCA_SHAPE_SITES };

/// What a problem's solutions and input are like; join them with |.
namespace problem_trait {
inline constexpr std::uint32_t centers = CIRCA_PROBLEM_CENTERS;
inline constexpr std::uint32_t leaves_out = CIRCA_PROBLEM_LEAVES_OUT;
inline constexpr std::uint32_t unweighted = CIRCA_PROBLEM_UNWEIGHTED;
inline constexpr std::uint32_t idle_sites = CIRCA_PROBLEM_IDLE_SITES;
inline constexpr std::uint32_t roles_on_request = CIRCA_PROBLEM_ROLES_ON_REQUEST;
inline constexpr std::uint32_t splits_demand = CIRCA_PROBLEM_SPLITS_DEMAND;
inline constexpr std::uint32_t free_centers = CIRCA_PROBLEM_FREE_CENTERS;
inline constexpr std::uint32_t covers = CIRCA_PROBLEM_COVERS;
}  // namespace problem_trait

enum class ColumnKind : std::uint8_t {
    numbers = CIRCA_COLUMN_NUMBERS,
    texts = CIRCA_COLUMN_TEXTS,
    unit_costs = CIRCA_COLUMN_UNIT_COSTS,
    sites = CIRCA_COLUMN_SITES,
    marks = CIRCA_COLUMN_MARKS
};

struct ColumnRole {
    std::string name{};
    std::string help{};
    bool of_sites = false;
    ColumnKind kind = ColumnKind::numbers;
    bool on_request = false;  ///< It takes a column only through --use.

    /// The result points into this object.
    circa_role to_abi() const {
        return {.struct_size = sizeof(circa_role),
                .name = name.c_str(),
                .help = help.c_str(),
                .of_sites = int{of_sites},
                .kind = static_cast<std::int32_t>(kind),
                .on_request = int{on_request}};
    }

    static ColumnRole from_abi(const circa_role& raw) {
        ColumnRole role{raw.name, raw.help, raw.of_sites != 0};
        if (CIRCA_HAS_FIELD(&raw, circa_role, on_request)) {
            role.kind = static_cast<ColumnKind>(raw.kind);
            role.on_request = raw.on_request != 0;
        }
        return role;
    }
};

/// What a plan reaches in one group of a rule, and the limits.
struct Measure {
    std::string group{};
    double value = 0;
    double least = -infinity;
    double most = infinity;
    double size = 0;  ///< Of the terms that cancel in the value, if any do.
};

/// Where a problem or a rule reports on a solution.
class SolutionReport {
public:
    explicit SolutionReport(const circa_evaluation& raw) : raw_(&raw) {}

    double capacity_factor() const { return raw_->capacity_factor; }
    void broken_rule(const std::string& text) const { raw_->broken_rule(raw_->self, text.c_str()); }
    void figure(const char* name, double value) const { raw_->figure(raw_->self, name, value); }
    void explain_cost(const std::string& text) const {
        raw_->explain_cost(raw_->self, text.c_str());
    }
    void remark(const std::string& text) const { raw_->remark(raw_->self, text.c_str()); }
    void overloaded(bool beyond_allowed) const {
        raw_->overloaded(raw_->self, beyond_allowed ? 1 : 0);
    }

    /// `values` has one entry for each cluster or open site.
    void group_figure(const char* name, std::span<const double> values, bool whole = false) const {
        raw_->group_figure(raw_->self, name, values.data(), whole ? 1 : 0);
    }

    /// `values` has one entry for each point or client.
    void item_figure(const char* name, std::span<const double> values) const {
        newer().item_figure(raw_->self, name, values.data());
    }

    /// `by_site` is empty, or has one entry for each open site.
    void cost_part(const char* name, double total, std::span<const double> by_site = {}) const {
        newer().cost_part(raw_->self, name, total, by_site.empty() ? nullptr : by_site.data());
    }

    /// The host breaks the rule if the value is beyond a limit.
    void measure(const Measure& reached) const {
        newer().measure(raw_->self, reached.group.c_str(), reached.value, reached.least,
                        reached.most, reached.size);
    }

    void reassign(Index client, Index site) const { newer().reassign(raw_->self, client, site); }
    void headline(const std::string& text) const { newer().headline(raw_->self, text.c_str()); }

    /// `values` has one entry for each open site.
    void loads(std::span<const double> values) const { newer().loads(raw_->self, values.data()); }

private:
    const circa_evaluation& newer() const {
        if (!CIRCA_HAS_FIELD(raw_, circa_evaluation, headline)) {
            throw Fault("it needs a newer circa");
        }
        return *raw_;
    }

    const circa_evaluation* raw_;
};

/// A problem, as circa_problem defines it. Fill it with designated initialisers.
struct ProblemType {
    std::string name{};
    std::vector<std::string> aliases{};
    std::string summary{};
    ProblemShape shape = ProblemShape::points;
    std::uint32_t traits = 0;
    std::vector<std::string> shape_options{};
    std::vector<Parameter> options{};  ///< Read them with Instance::extras().
    std::vector<ColumnRole> roles{};   ///< Likewise.
    std::vector<std::string> figures{};
    double default_opening_cost = 0;

    /// Optional. Throws a Refusal if the options do not go together, or with this input.
    std::function<void(const Instance&)> check{};
    /// Optional. The summary as it reads with this instance's own options.
    std::function<std::string(const Instance&)> describe{};
    /// Returns the cost.
    std::function<double(const Instance&, const Solution&, const SolutionReport&)> evaluate{};
    /// Optional. Which of `leaves_out`, `idle_sites` and `free_centers` this instance has, if its
    /// options decide.
    std::function<std::uint32_t(const Instance&)> traits_of{};
    /// Optional. The instance as a program for a general solver.
    std::function<Program(const Instance&)> formulate{};
};

/// The points of each label, for a solution that `evaluate` was given.
inline std::vector<std::vector<Index>> members_by_label(const Solution& solution) {
    std::vector<std::vector<Index>> members;
    for (Index point = 0; point < size_of(solution.assignment); ++point) {
        if (const Index label = solution.assignment[point]; label != outlier) {
            members.resize(std::max(size_of(members), label + 1));
            members[label].push_back(point);
        }
    }
    return members;
}

/// Calls visit(client, site, share) for each part of a demand that is served, in a solution that
/// `evaluate` or a rule's `check` was given.
template <class Visit>
void for_each_delivery(const Solution& solution, const Visit& visit) {
    for (const Share& share : solution.shares) {
        visit(share.client, share.facility, share.share);
    }
    for (Index client = 0; solution.shares.empty() && client < size_of(solution.assignment);
         ++client) {
        if (solution.assignment[client] != outlier) {
            visit(client, solution.assignment[client], 1.0);
        }
    }
}

namespace detail {

/// A ProblemType as a circa_problem. It points into itself, so it never moves.
class ExportedProblem {
public:
    explicit ExportedProblem(ProblemType type)
        : type_(std::move(type)),
          aliases_(name_list(type_.aliases)),
          shape_options_(name_list(type_.shape_options)),
          figures_(name_list(type_.figures)) {
        add_parameters(type_.options, options_);
        for (const ColumnRole& role : type_.roles) {
            roles_.add(role.to_abi());
        }
        raw_ = {.struct_size = sizeof(circa_problem),
                .self = &type_,
                .name = type_.name.c_str(),
                .aliases = aliases_.data(),
                .summary = type_.summary.c_str(),
                .shape = static_cast<std::int32_t>(type_.shape),
                .traits = type_.traits,
                .shape_options = shape_options_.data(),
                .options = options_.data(),
                .option_count = options_.size(),
                .roles = roles_.data(),
                .role_count = roles_.size(),
                .figures = figures_.data(),
                .default_opening_cost = type_.default_opening_cost,
                .check = type_.check ? check : nullptr,
                .describe = type_.describe ? describe : nullptr,
                .evaluate = type_.evaluate ? evaluate : nullptr,
                .traits_of = type_.traits_of ? traits_of : nullptr,
                .formulate = type_.formulate ? formulate : nullptr};
    }

    const circa_problem* abi() const { return &raw_; }

private:
    static const ProblemType& type_at(void* self) { return *static_cast<ProblemType*>(self); }

    static circa_code check(void* self, const circa_instance* instance, circa_message* why) {
        return guarded(why, [&] { type_at(self).check(Instance::from_abi(*instance)); });
    }

    static circa_code describe(void* self, const circa_instance* instance, circa_message* text) {
        return guarded(text, [&] {
            write_message(text, type_at(self).describe(Instance::from_abi(*instance)));
        });
    }

    static circa_code evaluate(void* self, const circa_instance* instance,
                               const circa_solution* solution, const circa_evaluation* evaluation,
                               double* cost, circa_message* why) {
        return guarded(why, [&] {
            *cost =
                type_at(self).evaluate(Instance::from_abi(*instance), Solution::from_abi(*solution),
                                       SolutionReport(*evaluation));
        });
    }

    static circa_code traits_of(void* self, const circa_instance* instance, std::uint32_t* traits,
                                circa_message* why) {
        return guarded(why,
                       [&] { *traits = type_at(self).traits_of(Instance::from_abi(*instance)); });
    }

    static circa_code formulate(void* self, const circa_instance* instance, void* receiver,
                                circa_code (*receive)(void*, const circa_program*),
                                circa_message* why) {
        return guarded(why, [&] {
            const Program program = type_at(self).formulate(Instance::from_abi(*instance));
            if (const circa_program raw = program.to_abi(); receive(receiver, &raw) != CIRCA_OK) {
                throw Fault("the host did not take its program");
            }
        });
    }

    ProblemType type_;
    std::vector<const char*> aliases_;
    std::vector<const char*> shape_options_;
    std::vector<const char*> figures_;
    StructList<circa_parameter> options_;
    StructList<circa_role> roles_;
    circa_problem raw_{};
};

}  // namespace detail
}  // namespace circa
