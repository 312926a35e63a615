/// --max-moves N
#include "rules.hpp"

#include <fmt/format.h>
#include <circa/rule_values.hpp>

#include <numeric>

namespace circa::rules {
namespace {

std::vector<ColumnRole> current_column(const std::string& /*value*/) {
    return {{.name = "current", .kind = ColumnKind::sites, .on_request = true}};
}

/// The clients that have a site today.
double settled_count(const RuleInput& input) {
    return static_cast<double>(
        std::ranges::count_if(input.columns[0].values, [](double site) { return site >= 0; }));
}

/// It counts those that stay, which takes one term for each client.
Rows staying_rows(const RuleInput& input) {
    Rows rows;
    rows.add(settled_count(input) - parse_amount(input.value), infinity);
    rows.pair_terms = [&input](Index client, Index first, Index count, std::vector<Term>& terms) {
        if (const Index site = input.columns[0].code(client);
            site >= first && site < first + count) {
            terms.push_back({0, site, 1});
        }
    };
    return rows;
}

void check_moves(const RuleInput& input, const Solution& plan, const SolutionReport& report) {
    const RuleColumn& current = input.columns[0];
    std::vector<double> moved(plan.assignment.size());
    for (Index client = 0; client < size_of(moved); ++client) {
        moved[client] = current.code(client) >= 0 ? 1 : 0;
    }
    for_each_delivery(plan, [&](Index client, Index site, double share) {
        if (site == current.code(client)) {
            moved[client] -= share;
        }
    });
    report.item_figure("moved", moved);
    report.measure({.value = std::accumulate(moved.begin(), moved.end(), 0.0),
                    .most = parse_amount(input.value),
                    .size = settled_count(input)});
}

std::string more_moves(const RuleInput& input, double step) {
    return fmt::format("{:.0f}", std::lerp(parse_amount(input.value), settled_count(input), step));
}

}  // namespace

RuleType max_moves() {
    return {.name = "max-moves",
            .value = "N",
            .help =
                "At most this many clients leave their site of today: that of --use "
                "current=COLUMN, or else of --start",
            .examples = {"0", "1", "2"},
            .columns = current_column,
            .rows = staying_rows,
            .check = check_moves,
            .loosen = more_moves};
}

}  // namespace circa::rules
