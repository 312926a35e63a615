#include "uncapacitated/partition.hpp"

#include "linear/site_groups.hpp"

namespace circa::engines::uncapacitated {
namespace {

/// For each row, the columns that serve it for at most its limit.
IndexSets columns_within(const Model& model, std::span<const double> limits,
                         std::span<const double> shares) {
    IndexSets columns(model.row_count());
    for (Index column = 0; column < model.column_count(); ++column) {
        model.columns[column].for_each([&](Index row, double cost) {
            if (cost <= limits[row]) {
                list_site(column, shares, columns[row]);
            }
        });
    }
    return columns;
}

}  // namespace

Partition partition(const Model& model, const Decisions& decisions, std::span<const double> prices,
                    std::span<const double> shares, PartShape shape, Random& random) {
    constexpr double work_per_block = 100;
    count_work(work_per_block * static_cast<double>(model.block_count()));
    Relaxation relaxation(model, decisions);
    relaxation.prove(prices);
    prices = relaxation.prices();

    const IndexSets paid = columns_within(model, prices, shares);
    const std::vector<Index> leader =
        group_sites(paid, shape.is_wide ? columns_within(model, model.caps, shares) : IndexSets(),
                    shares, shape.most_open, random);
    const auto home_of = [&](Index row) { return paid[row].empty() ? -1 : leader[paid[row][0]]; };

    std::vector<double> caps = model.caps;
    std::vector<Part> parts(model.columns.size());
    for (Index column = 0; column < model.column_count(); ++column) {
        Part& part = parts[leader[column]];
        Column& own = part.model.columns.emplace_back(
            Column{size_of(part.columns), model.columns[column].opening});
        part.columns.push_back(column);
        model.columns[column].for_each([&](Index row, double cost) {
            if (home_of(row) != leader[column]) {
                own.opening -= std::max(0.0, prices[row] - cost);
                caps[row] = std::min(caps[row], std::max(prices[row], cost));
            }
        });
    }
    double sum = model.offset;
    std::vector<Index> place(caps.size());
    for (Index row = 0; row < model.row_count(); ++row) {
        if (home_of(row) < 0) {
            sum += caps[row];
            continue;
        }
        Part& part = parts[home_of(row)];
        place[row] = size_of(part.rows);
        part.rows.push_back(row);
        part.model.caps.push_back(caps[row] = rounded_down(caps[row]));
    }
    std::erase_if(parts, [](const Part& part) { return part.columns.empty(); });
    for (Part& part : parts) {
        for (Column& own : part.model.columns) {
            const Index column = part.columns[own.site];
            model.columns[column].for_each([&](Index row, float cost) {
                if (home_of(row) == leader[column] && cost < caps[row]) {
                    own.add(place[row], cost);
                }
            });
        }
    }
    return {std::move(parts), less_rounding(sum, std::abs(sum)), relaxation.price_of_count()};
}

}  // namespace circa::engines::uncapacitated
