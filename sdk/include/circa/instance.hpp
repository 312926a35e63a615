#pragma once

#include <circa/clustering_instance.hpp>
#include <circa/extras.hpp>
#include <circa/facility_instance.hpp>
#include <circa/problem_name.hpp>
#include <circa/solution.hpp>

#include <variant>

namespace circa {

/// An instance of any problem. It converts to its own shape, so a solver's function can take a
/// ClusteringInstance or a FacilityInstance directly.
class Instance {
public:
    Instance(ProblemName problem, ClusteringInstance clustering, InstanceExtras extras = {})
        : problem_(std::move(problem)), data_(std::move(clustering)), extras_(std::move(extras)) {}
    Instance(ProblemName problem, FacilityInstance facility, InstanceExtras extras = {})
        : problem_(std::move(problem)), data_(std::move(facility)), extras_(std::move(extras)) {}
    explicit Instance(FacilityInstance facility) : Instance(Problem::ucflp, std::move(facility)) {}

    const std::string& problem_name() const { return problem_.text(); }

    /// Only for the problems that the enum has.
    Problem problem() const { return problem_; }

    bool is_clustering() const { return std::holds_alternative<ClusteringInstance>(data_); }
    const ClusteringInstance& clustering() const { return std::get<ClusteringInstance>(data_); }
    const FacilityInstance& facility() const { return std::get<FacilityInstance>(data_); }
    operator const ClusteringInstance&() const { return clustering(); }
    operator const FacilityInstance&() const { return facility(); }
    const InstanceExtras& extras() const { return extras_; }

    /// The number of points or clients: the length of an assignment.
    Index size() const { return is_clustering() ? clustering().size() : facility().client_count(); }

    /// The user's name for a point or a client.
    std::string id(Index item) const {
        return is_clustering() ? clustering().id(item) : facility().client_id(item);
    }

    static Instance from_abi(const circa_instance& raw) {
        const bool extended =
            CIRCA_HAS_FIELD(&raw, circa_instance, extras) && raw.extras != nullptr;
        const Index sites = raw.facility != nullptr ? raw.facility->facility_count : 0;
        InstanceExtras extras =
            extended ? InstanceExtras::from_abi(*raw.extras, sites) : InstanceExtras();
        if (raw.facility != nullptr) {
            return {raw.problem, FacilityInstance::from_abi(*raw.facility), std::move(extras)};
        }
        if (raw.clustering != nullptr) {
            return {raw.problem, ClusteringInstance::from_abi(*raw.clustering), std::move(extras)};
        }
        throw Fault("the instance does not fit its problem, " + std::string(raw.problem));
    }

    /// Calls `use` with a circa_instance that is valid until it returns.
    template <class Use>
    auto with_abi(const Use& use) const {
        const detail::ExportedExtras extras(extras_);
        circa_instance raw{sizeof(circa_instance), problem_.text().c_str(), nullptr, nullptr,
                           extras.abi()};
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
    ProblemName problem_;
    std::variant<ClusteringInstance, FacilityInstance> data_;
    InstanceExtras extras_;
};

}  // namespace circa
