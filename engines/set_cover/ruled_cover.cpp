#include "set_cover/ruled_cover.hpp"

#include "search/rounding.hpp"

#include <map>

namespace circa::engines {

RuledCover::RuledCover(const SideRows& rows, std::vector<double> column_costs,
                       std::vector<Index> forced_columns, Index most_columns)
    : costs(std::move(column_costs)),
      terms(rows.of_site),
      limits(rows.limits),
      forced(std::move(forced_columns)),
      most(most_columns) {
    for (Index row = 0; row < size_of(limits); ++row) {
        scales.push_back(rows.scale(row));
    }
}

void RuledCover::merge_clients() {
    std::map<std::vector<Index>, std::pair<double, std::map<Index, double>>> merged;
    for (Client& client : clients) {
        if (size_of(client.columns) < times) {
            client.columns.clear();
        }
        if (client.cost > 0 || !client.terms.empty()) {
            auto& [cost, factors] = merged[std::move(client.columns)];
            cost += client.cost;
            for (const RowTerm& term : client.terms) {
                factors[term.row] += term.factor;
            }
        }
    }
    clients.clear();
    for (const auto& [columns, sums] : merged) {
        clients.push_back({columns, sums.first});
        for (const auto& [row, factor] : sums.second) {
            clients.back().terms.push_back({row, factor});
        }
    }
}

double RuledCover::cost_of(std::span<const Index> chosen) const {
    std::vector<bool> is_chosen(costs.size());
    std::vector<double> sums(limits.size());
    double cost = 0;
    for (const Index column : chosen) {
        is_chosen[column] = true;
        cost += costs[column];
        add_terms(terms[column], 1, sums);
    }
    const auto counts = [&](Index column) -> bool { return is_chosen[column]; };
    for (const Client& client : clients) {
        if (std::ranges::count_if(client.columns, counts) < times) {
            cost += client.cost;
            add_terms(client.terms, 1, sums);
        }
    }
    const bool keeps_rows = std::ranges::equal(sums, limits, std::less_equal());
    return keeps_rows && size_of(chosen) <= most && std::ranges::all_of(forced, counts) ? cost
                                                                                        : infinity;
}

double RuledCover::ceiling() const {
    double sum = 0;
    for (const double cost : costs) {
        sum += cost;
    }
    for (const Client& client : clients) {
        sum += client.cost < infinity ? client.cost : 0;
    }
    return sum > 0 ? 2 * sum : 1;
}

bool RuledCover::has_whole_costs() const {
    return all_whole(costs) && std::ranges::all_of(clients, is_whole, &Client::cost);
}

std::vector<Index> RuledCover::without_spare_columns(std::vector<Index> chosen) const {
    std::vector<bool> is_chosen(costs.size());
    for (const Index column : chosen) {
        is_chosen[column] = true;
    }
    std::vector<bool> is_needed(costs.size());
    for (const Client& client : clients) {
        if (std::ranges::count_if(
                client.columns, [&](Index column) -> bool { return is_chosen[column]; }) == times) {
            for (const Index column : client.columns) {
                is_needed[column] = true;
            }
        }
    }
    const double cost = cost_of(chosen);
    for (const Index column : std::vector(chosen)) {
        if (std::vector<Index> rest = chosen;
            !is_needed[column] && std::erase(rest, column) > 0 && cost_of(rest) <= cost) {
            chosen = std::move(rest);
        }
    }
    return chosen;
}

}  // namespace circa::engines
