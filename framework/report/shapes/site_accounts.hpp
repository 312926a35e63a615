#pragma once

#include "core/run/result.hpp"
#include "io/input/input.hpp"

namespace circa::host {

struct SiteAccount {
    Index rank = -1;  ///< Among the open sites.
    Index clients = 0;
    double load = 0;
    std::vector<double> parts{};  ///< Of its cost.
    double cost = 0;

    bool is_open() const { return rank >= 0; }
};

/// What each site, open or not, does and costs in one plan.
struct SiteAccounts {
    std::vector<std::string>
        part_names{};  ///< Those parts of the cost that belong to single sites.
    std::vector<SiteAccount> sites{};

    /// Without a plan, all are closed.
    SiteAccounts(const Input& input, const Verified* plan);
};

/// The plan that the solve began with, or null.
inline const Verified* start_of(const Result& result) {
    return result.start ? result.start->priced.get() : nullptr;
}

/// "kept", "opened", "closed" or "unused".
const char* site_state(const SiteAccount& today, const SiteAccount& planned);

}  // namespace circa::host
