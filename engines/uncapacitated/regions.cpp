#include "uncapacitated/regions.hpp"

#include <numeric>

namespace circa::engines::uncapacitated {
namespace {

struct RegionTuning {
    static constexpr double least_share = 0.02;  ///< Less is the ascent's noise.
    /// With a share nearer to 0 or 1, one child would hardly change.
    static constexpr double least_doubt = 0.15;
    /// A region reaches this part of the way to the next share. The child without it gains far more
    /// than the other if it reaches half of the way.
    static constexpr double reach = 0.15;
    /// A twin has this part of a column's income in common with it. Random costs give under a half.
    static constexpr double likeness = 0.7;
    static constexpr Index compared_columns = 9;
    static constexpr double work_per_block = 20;
};

double doubt_of(double share) {
    return std::min(share, 1 - share);
}

bool has_twin(const Model& model, std::span<const double> prices, Index column) {
    std::vector<double> gains(model.row_count());
    model.columns[column].for_each(
        [&](Index row, double cost) { gains[row] = std::max(0.0, prices[row] - cost); });
    const double enough = RegionTuning::likeness * std::reduce(gains.begin(), gains.end());
    const std::vector<Index>& own = model.columns[column].blocks;
    for (Index index = 0; index < model.column_count(); ++index) {
        const Column& other = model.columns[index];
        if (index != column && !own.empty() && !other.blocks.empty() &&
            other.blocks.front() <= own.back() && own.front() <= other.blocks.back()) {
            double common = 0;
            other.for_each([&](Index row, double cost) {
                common += std::clamp(prices[row] - cost, 0.0, gains[row]);
            });
            if (common > enough) {
                return true;
            }
        }
    }
    return false;
}

/// For each row, the columns with a share, each after its cost, the nearest first.
std::vector<std::vector<std::pair<double, Index>>> servers_of(const Model& model,
                                                              std::span<const double> shares) {
    std::vector<std::vector<std::pair<double, Index>>> servers(model.row_count());
    for (Index column = 0; column < model.column_count(); ++column) {
        if (shares[column] > RegionTuning::least_share) {
            count_work(lanes * RegionTuning::work_per_block *
                       size_of(model.columns[column].blocks));
            model.columns[column].for_each(
                [&](Index row, double cost) { servers[row].emplace_back(cost, column); });
        }
    }
    std::ranges::for_each(servers, std::ranges::sort);
    return servers;
}

}  // namespace

bool are_sites_alike(const Model& model, std::span<const double> prices,
                     std::span<const double> shares) {
    std::vector<Index> doubtful;
    for (Index column = 0; column < model.column_count(); ++column) {
        if (doubt_of(shares[column]) > RegionTuning::least_doubt) {
            doubtful.push_back(column);
        }
    }
    const Index count = std::min(RegionTuning::compared_columns, size_of(doubtful));
    Index twins = 0;
    for (Index i = 0; i < count; ++i) {
        twins += has_twin(model, prices, doubtful[i * doubtful.size() / count]) ? 1 : 0;
    }
    return 2 * twins > count;
}

std::optional<Region> doubtful_region(const Model& model, const Decisions& decisions,
                                      std::span<const double> shares) {
    const std::vector<double> caps = caps_after(model, decisions);
    const auto servers = servers_of(model, shares);
    Region region;
    Index center = -1;
    double radius = 0;
    double best = 0;
    for (Index row = 0; row < model.row_count(); ++row) {
        const auto& own = servers[row];
        double share = 0;
        for (std::size_t i = 0; i < own.size() && share < 1; ++i) {
            share += shares[own[i].second];
            const double way =
                std::min(caps[row], i + 1 < own.size() ? own[i + 1].first : infinity) -
                own[i].first;
            if (const double score = way > 0 && doubt_of(share) > RegionTuning::least_doubt
                                         ? way * share * (1 - share)
                                         : 0;
                score > best) {
                best = score;
                region.anchor = own[0].second;
                center = row;
                radius = own[i].first + RegionTuning::reach * way;
            }
        }
    }
    for (Index column = 0; column < model.column_count() && center >= 0; ++column) {
        if (decisions.states[column] == ColumnState::free &&
            model.columns[column].cost_to(center) <= radius) {
            region.columns.push_back(column);
        }
    }
    return center >= 0 ? std::optional(std::move(region)) : std::nullopt;
}

Model with_rows_for(std::span<const Region> regions, Model model) {
    count_work(RegionTuning::work_per_block * static_cast<double>(model.block_count()));
    for (const Region& region : regions) {
        for (const Index column : region.columns) {
            model.columns[column].add(model.row_count(), 0);
        }
        model.caps.push_back(region.fine);
    }
    return model;
}

}  // namespace circa::engines::uncapacitated
