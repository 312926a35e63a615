#pragma once

#include "core/loader/entries.hpp"
#include "core/run/owned_instance.hpp"
#include "io/input/presentation.hpp"
#include "io/input/source_data.hpp"
#include "io/tables/read_options.hpp"
#include "io/text/option_values.hpp"

#include <memory>
#include <string>
#include <vector>

namespace circa::host {

class Registry;

/// An instance with all that it borrows, and what the summary says about it. It is cheap to copy.
struct Input {
    Instance instance;
    std::shared_ptr<const void> storage{};
    std::string description{};  ///< "150 points, columns x, y, euclidean".
    ReadNotes notes{};
    std::shared_ptr<const SourceData> source = std::make_shared<const SourceData>();
    ProblemEntry problem{};  ///< Reports need it; a solve finds it by the instance's name.
    std::optional<double> given_max_distance{};
    OptionValues plan_options{};  ///< How to read a plan for it.

    /// The user's rules, while one of them waits for the sites of a start: see with_baseline().
    std::vector<RuleUse> waiting_rules{};
    std::vector<Index> baseline{};  ///< Each client's site in that start, if a rule reads it.

    std::weak_ptr<Registry> registry{};  ///< For the solves that complete a plan.
    Presentation presentation{};

    /// What a solve needs of it.
    operator OwnedInstance() const { return {instance, storage, problem.applied_rules}; }

    /// --max-distance as the user gave it. The instance's own has the tolerance added.
    double max_distance() const {
        return given_max_distance.value_or(instance.facility().max_distance);
    }

    /// A site's capacity as the user gave it, which may be infinite.
    double capacity(Index site) const {
        return source->capacity.empty() ? instance.facility().capacity[site]
                                        : source->capacity[site];
    }
};

/// The user's ids in the form that an instance borrows.
class IdList {
public:
    explicit IdList(std::vector<std::string> ids) : ids_(std::move(ids)), pointers_(ids_.size()) {
        std::ranges::transform(ids_, pointers_.begin(), [](const auto& id) { return id.c_str(); });
    }
    IdList(const IdList&) = delete;
    IdList& operator=(const IdList&) = delete;

    std::size_t size() const { return ids_.size(); }
    const char* const* data() const { return ids_.empty() ? nullptr : pointers_.data(); }

private:
    std::vector<std::string> ids_;
    std::vector<const char*> pointers_;
};

}  // namespace circa::host
