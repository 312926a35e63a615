#include "report/text/rule_table.hpp"

#include "core/text/strings.hpp"

#include <circa/metric_source.hpp>

namespace circa::host {
namespace {

std::string limit_text(const RuleReading& reading) {
    if (reading.least == reading.most) {
        return "exactly " + grouped(reading.most);
    }
    if (reading.least == -infinity) {
        return "at most " + grouped(reading.most);
    }
    return reading.most == infinity ? "at least " + grouped(reading.least)
                                    : grouped(reading.least) + " to " + grouped(reading.most);
}

const char* state_of(const RuleReading& reading) {
    if (!reading.holds) {
        return "broken";
    }
    return reading.binds() ? "binds" : "";
}

}  // namespace

RecordList rule_table(const Verified& plan, Index most) {
    const std::vector<RuleReading>& readings = plan.rules;
    RecordList list{{{"rule", "group", "limit", "reached", ""}},
                    "lllrl",
                    MetricSource::first_points(size_of(readings)),
                    std::max(0, size_of(readings) - most)};
    std::ranges::stable_sort(list.ranks, {}, [&](Index rank) {
        return std::pair(readings[rank].holds, !readings[rank].binds());
    });
    list.ranks.resize(list.ranks.size() - list.left_out);
    std::ranges::sort(list.ranks);
    std::string last;
    for (const Index rank : list.ranks) {
        const RuleReading& reading = readings[rank];
        const std::string rule = reading.rule + " " + reading.setting;
        list.rows.push_back({rule != last ? rule : "", reading.group, limit_text(reading),
                             grouped(reading.value), state_of(reading)});
        last = rule;
    }
    return list;
}

}  // namespace circa::host
