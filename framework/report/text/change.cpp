#include "report/text/change.hpp"

#include "core/text/strings.hpp"
#include "report/shapes/shape_reporting.hpp"
#include "report/text/summary.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::host {
namespace {

std::vector<Index> open_only_in(const Verified& one, const Verified& other) {
    std::vector<Index> sites;
    std::ranges::set_difference(one.solution().open, other.solution().open,
                                std::back_inserter(sites));
    return sites;
}

/// Labels mean nothing, so old and new clusters are paired, the largest overlap first, and of
/// equals the smallest clusters.
Index points_moved(const Verified& before, const Verified& after) {
    const auto size_in = [](const Verified& plan, Index label) {
        return label != outlier ? plan.clusters[label].size : 0;
    };
    std::map<std::pair<Index, Index>, Index> overlaps;
    for (std::size_t point = 0; point < after.assignment.size(); ++point) {
        ++overlaps[{before.assignment[point], after.assignment[point]}];
    }
    std::vector<std::pair<std::pair<Index, Index>, Index>> order(overlaps.begin(), overlaps.end());
    std::ranges::stable_sort(order, std::greater(), [&](const auto& each) {
        return std::pair(each.second,
                         -size_in(before, each.first.first) - size_in(after, each.first.second));
    });
    std::vector<bool> old_taken(before.clusters.size());
    std::vector<bool> new_taken(after.clusters.size());
    Index stayed = overlaps[{outlier, outlier}];
    for (const auto& [labels, count] : order) {
        const auto [old, now] = labels;
        if (old != outlier && now != outlier && !old_taken[old] && !new_taken[now]) {
            old_taken[old] = new_taken[now] = true;
            stayed += count;
        }
    }
    return size_of(after.assignment) - stayed;
}

Index clients_moved(const Verified& before, const Verified& after) {
    Index moved = 0;
    for (std::size_t client = 0; client < after.assignment.size(); ++client) {
        moved += before.assignment[client] != after.assignment[client] ? 1 : 0;
    }
    return moved;
}

}  // namespace

std::string site_list(const Input& input, const std::vector<Index>& sites, std::size_t most_named) {
    constexpr std::size_t longest_name = 40;
    std::vector<std::string> names;
    for (const Index site : std::span(sites).first(std::min(most_named, sites.size()))) {
        names.push_back(printable(shortened(site_name(input, site), longest_name)));
    }
    if (sites.size() > most_named) {
        names.push_back(fmt::format("{} more", sites.size() - most_named));
    }
    return listed(names);
}

std::optional<Change> change_of(const Result& result) {
    if (!result.start || !result.solution) {
        return std::nullopt;
    }
    const Verified& before = *result.start->priced;
    const Verified& after = *result.solution;
    const bool has_clusters = !before.clusters.empty() || !after.clusters.empty();
    return Change{before.objective - after.objective, open_only_in(after, before),
                  open_only_in(before, after),
                  has_clusters ? points_moved(before, after) : clients_moved(before, after)};
}

std::string saving_text(const Input& input, const Result& result, const Change& change) {
    if (!std::isfinite(change.saving)) {
        return "unknown, as the start has no finite cost";
    }
    const double before = result.objective + change.saving;
    if (counts_coverage(input)) {
        return fmt::format("{} {} demand is covered", grouped(std::abs(change.saving)),
                           change.saving < 0 ? "less" : "more");
    }
    return objective_text(input, result, change.saving) +
           (before > 0 ? fmt::format(" ({:.3g}%)", 100 * change.saving / before) : "");
}

std::string change_text(const Input& input, const Change& change) {
    std::string text;
    if (!change.opened.empty()) {
        text += "opens " + site_list(input, change.opened) + "; ";
    }
    if (!change.closed.empty()) {
        text += "closes " + site_list(input, change.closed) + "; ";
    }
    return text + "moves " + counted(change.moved, reporting_for(input.instance).words.item);
}

}  // namespace circa::host
