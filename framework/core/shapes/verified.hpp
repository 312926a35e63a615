#pragma once

#include "core/loader/entries.hpp"

#include <circa/instance.hpp>

#include <map>
#include <span>
#include <vector>

namespace circa::host {

struct Cluster {
    Index size = 0;
    Index center = -1;            ///< A point or a site, if the problem has such centres.
    std::vector<double> place{};  ///< Of a free centre.
};

struct OpenFacility {
    Index index = 0;
    double load = 0;
    Index clients = 0;
};

/// A problem's value for each cluster or open site, such as its radius.
struct GroupFigure {
    std::string name;
    std::vector<double> values;
    bool whole = false;
};

/// A problem's value for each point or client.
struct ItemFigure {
    std::string name;
    std::vector<double> values;
};

struct CostPart {
    std::string name;
    double total = 0;
    std::vector<double> by_site{};  ///< For each open site, or empty.
};

/// What a plan reaches in one group of a rule.
struct RuleReading {
    std::string rule{};
    std::string setting{};  ///< The value of its option.
    std::string group{};
    double value = 0;
    double least = -infinity;
    double most = infinity;
    bool holds = true;

    /// Whether it holds with less than 1% of a limit to spare.
    bool binds() const;
};

/// A solution in order, with what its problem says of it.
struct Verified {
    double objective = 0;
    std::vector<Index> assignment{};
    std::vector<Cluster> clusters{};  ///< Largest first; of equals, the one with the first point.
    std::vector<OpenFacility> facilities{};  ///< In rising order.
    std::vector<Share> shares{};  ///< If the problem splits demands: all, by client and then site.
    std::vector<Supply> supplies{};  ///< By plant and then site.
    /// Open sites that serve nobody, where the problem has no use for such. Today's plan may have
    /// them, but no solver's.
    std::vector<Index> needless_sites{};

    std::map<std::string, double> figures{};
    std::vector<GroupFigure> group_figures{};
    std::vector<ItemFigure> item_figures{};
    std::vector<CostPart> costs{};
    std::vector<RuleReading> rules{};
    std::string cost_explanation{};
    std::vector<std::string> remarks{};
    std::string headline{};
    std::vector<std::pair<Index, Index>>
        reassigned{};  ///< Clients that the problem wants at another site.

    bool overloaded = false;           ///< Some load is above its capacity.
    bool beyond_allowed_load = false;  ///< And above what the user allows, so bounds do not apply.
    std::vector<std::string> broken_rules{};  ///< The first hundred thousand.
    Index broken_rule_count = 0;

    void break_rule(std::string rule);

    /// Empty if the problem has no such figure.
    std::span<const double> group_figure(std::string_view name) const;

    Solution solution() const;
};

/// A solution breaks a rule of its instance.
class InvalidSolution : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The problem's CIRCA_PROBLEM_ bits, as they are for this instance.
std::uint32_t traits_of(const ProblemEntry& problem, const Instance& instance);

}  // namespace circa::host
