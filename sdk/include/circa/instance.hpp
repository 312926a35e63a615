#pragma once

#include <circa/clustering_instance.hpp>
#include <circa/facility_instance.hpp>

#include <array>
#include <optional>
#include <string_view>
#include <variant>
#include <vector>

namespace circa {

enum class Problem : std::uint8_t { msr, msd, ucflp };

inline constexpr std::array problem_names{CIRCA_PROBLEM_MSR, CIRCA_PROBLEM_MSD,
                                          CIRCA_PROBLEM_UCFLP};

inline const char* name_of(Problem problem) {
    return problem_names.at(static_cast<std::size_t>(problem));
}

inline std::optional<Problem> problem_named(std::string_view name) {
    const auto found = std::ranges::find(problem_names, name);  // NOLINT(*-qualified-auto)
    if (found == problem_names.end()) {
        return std::nullopt;
    }
    return static_cast<Problem>(found - problem_names.begin());
}

/// As circa_solution defines it.
struct Solution {
    std::vector<Index> assignment{};
    std::vector<Index> centers{};  ///< For msr only.
};

/// An instance of any problem. It converts to its own kind, so a solver's function can take a
/// ClusteringInstance or a FacilityInstance directly.
class Instance {
public:
    Instance(Problem problem, ClusteringInstance clustering)
        : problem_(problem), data_(std::move(clustering)) {}
    explicit Instance(FacilityInstance facility)
        : problem_(Problem::ucflp), data_(std::move(facility)) {}

    Problem problem() const { return problem_; }
    bool is_clustering() const { return std::holds_alternative<ClusteringInstance>(data_); }
    const ClusteringInstance& clustering() const { return std::get<ClusteringInstance>(data_); }
    const FacilityInstance& facility() const { return std::get<FacilityInstance>(data_); }
    operator const ClusteringInstance&() const { return clustering(); }
    operator const FacilityInstance&() const { return facility(); }

    /// The number of points or clients: the length of an assignment.
    Index size() const { return is_clustering() ? clustering().size() : facility().client_count(); }

    static Instance from_abi(const circa_instance& raw) {
        const std::optional<Problem> problem = problem_named(raw.problem);
        if (problem == Problem::ucflp && raw.facility != nullptr) {
            return Instance(FacilityInstance::from_abi(*raw.facility));
        }
        if (problem && problem != Problem::ucflp && raw.clustering != nullptr) {
            return {*problem, ClusteringInstance::from_abi(*raw.clustering)};
        }
        throw Fault("the instance does not fit its problem, " + std::string(raw.problem));
    }

    /// Calls `use` with a circa_instance that is valid until it returns.
    template <class Use>
    auto with_abi(const Use& use) const {
        circa_instance raw{sizeof(circa_instance), name_of(problem_), nullptr, nullptr};
        if (is_clustering()) {
            const circa_clustering_instance part = clustering().to_abi();
            raw.clustering = &part;
            return use(raw);
        }
        const circa_facility_instance part = facility().to_abi();
        raw.facility = &part;
        return use(raw);
    }

private:
    Problem problem_;
    std::variant<ClusteringInstance, FacilityInstance> data_;
};

}  // namespace circa
