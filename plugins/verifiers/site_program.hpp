/// What the textbook programs of the problems on sites share (Balinski 1965; ReVelle and Swain
/// 1970). They are for general solvers; none of circa's own uses them.
#pragma once

#include <circa/problem.hpp>

#include <string>

namespace circa::rules {

/// A variable for each site, the limit on their number, and the rows of the user's rules.
class SiteProgram {
public:
    /// A site that may serve a client.
    struct Arc {
        Index site;
        double cost;
    };

    Program program;

    SiteProgram(const Instance& instance, const std::function<double(Index site)>& cost_if_open)
        : instance_(instance),
          sites_(instance.facility()),
          rule_sums_(instance.extras().rows.size()) {
        Program::Sum count;
        for (Index site = 0; site < sites_.facility_count(); ++site) {
            const double least = sites_.is_required(site) ? 1 : 0;
            count.emplace_back(program.add({"open", site, -1, cost_if_open(site), least, 1, 1}), 1);
        }
        if (const Index least = instance.extras().count("min-open");
            least > 0 || sites_.max_open < size_of(count)) {
            program.require(least, std::move(count), sites_.max_open);
        }
        for (const Term& term : instance.extras().rows.site_terms) {
            rule_sums_[term.row].emplace_back(open(term.site), term.factor);
        }
    }

    /// The variable of a site.
    static Index open(Index site) { return site; }

    bool is_fixed(Index client) const {
        const std::span<const double> fixed = instance_.extras().column(CIRCA_COLUMN_FIXED);
        return !fixed.empty() && fixed[client] >= 0;
    }

    std::vector<Arc> arcs_of(Index client) {
        constexpr std::size_t most_arcs = 10'000'000;  // Such a program takes about 2 GB.
        std::vector<double> costs(sites_.facility_count());
        sites_.service_costs(client, 0, costs);
        std::vector<Arc> arcs;
        for (Index site = 0; site < size_of(costs); ++site) {
            if (costs[site] < infinity) {
                arcs.push_back({site, costs[site]});
            }
        }
        if ((arc_count_ += arcs.size()) > most_arcs) {
            throw Refusal("its program is limited to " + std::to_string(most_arcs) +
                          " allowed pairs of a client and a site");
        }
        return arcs;
    }

    /// Adds a share for each arc, at an open site only. With the variable `left_out`, unless that
    /// is -1, they add up to 1. Returns the variable of the first, which the others follow.
    Index add_shares(Index client, std::span<const Arc> arcs, bool are_whole, Index left_out) {
        const Index first = size_of(program.variables);
        Program::Sum whole;
        for (const auto& [site, cost] : arcs) {
            const Index share = program.add({"share", client, site, cost, 0, 1, are_whole ? 1 : 0});
            program.require(-infinity, {{share, 1}, {open(site), -1}}, 0);
            whole.emplace_back(share, 1);
        }
        if (left_out >= 0) {
            whole.emplace_back(left_out, 1);
        }
        program.require(1, std::move(whole), 1);
        std::vector<Term> terms;
        if (const Rows& rows = instance_.extras().rows; rows.pair_terms) {
            rows.pair_terms(client, 0, sites_.facility_count(), terms);
        }
        for (const Term& term : terms) {
            const auto arc = std::ranges::lower_bound(arcs, term.site, {}, &Arc::site);
            if (arc != arcs.end() && arc->site == term.site) {
                rule_sums_[term.row].emplace_back(first + (arc - arcs.begin()), term.factor);
            }
        }
        return first;
    }

    Program finish() && {
        const Rows& rows = instance_.extras().rows;
        for (Index row = 0; row < rows.size(); ++row) {
            program.require(rows.least[row], std::move(rule_sums_[row]), rows.most[row]);
        }
        return std::move(program);
    }

private:
    const Instance& instance_;
    const FacilityInstance& sites_;
    std::vector<Program::Sum> rule_sums_;
    std::size_t arc_count_ = 0;
};

}  // namespace circa::rules
