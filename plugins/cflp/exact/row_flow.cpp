#include "cflp/exact/row_flow.hpp"

#include "capacitated/pairs.hpp"
#include "geometry/domain.hpp"
#include "linear/linear_program.hpp"
#include "search/rounding.hpp"
#include "search/threshold.hpp"
#include "search/work_clock.hpp"

namespace circa::cflp {
namespace {

using engines::LinearProgram;
using engines::capacitated::Task;

/// With more, one solve takes the simplex minutes.
constexpr engines::Threshold most_program_pairs{"row_flow_pairs", 1'000'000};

/// Of a unit beyond a limit, in mean costs of a pair. It gives the program a solution even if there
/// is no plan.
constexpr double breach_cost = 1e6;

/// Its rows are the clients, then the loads as shares of the capacities, and then the side rows.
/// With plants, each site's balance and each plant's capacity follow.
class RowProgram {
public:
    RowProgram(const Task& task, std::span<const Index> sites, const std::vector<bool>& open_plants)
        : task_(task),
          sites_(sites),
          clients_(task.client_count()),
          first_side_row_(clients_ + size_of(sites)),
          first_balance_(first_side_row_ + size_of(task.rows.limits)),
          lower_(clients_, 1),
          upper_(clients_, 1) {
        std::vector<double> left = task.rows.limits;
        for (const Index site : sites) {
            lower_.push_back(largest_load(task.facilities[site].least_load) / load_unit(site));
            upper_.push_back(task.capacity[site] / load_unit(site));
            if (site != task.outside) {
                engines::add_terms(task.rows.of_site[site], -1, left);
            }
        }
        lower_.resize(lower_.size() + left.size(), -infinity);
        upper_.insert(upper_.end(), left.begin(), left.end());
        for (Index client = 0; client < clients_; ++client) {
            add_pairs(client);
        }
        if (task.supply) {
            add_supplies(open_plants);
        }
    }

    RowFlow solve(double margin, const Context& context) {
        double unit = 0;
        for (const double cost : costs_) {
            unit += cost / size_of(costs_);
        }
        unit = unit > 0 ? unit : 1;
        LinearProgram program([&] { return context.should_stop(); });
        std::vector<double> lower = lower_;
        std::vector<double> upper = upper_;
        LinearProgram::Vectors columns = columns_;
        std::vector<double> costs = costs_;
        std::ranges::for_each(costs, [&](double& cost) { cost /= unit; });
        for (Index row = clients_; row < size_of(lower); ++row) {
            lower[row] = lower[row] > 0 ? lower[row] * (1 + margin) : -infinity;
            upper[row] = std::max(lower[row], upper[row] - margin * std::abs(upper[row]));
            for (const double sign : {1, -1}) {
                columns.add(row, sign);
                columns.finish_vector();
                costs.push_back(breach_cost);
            }
        }
        program.add_rows({.starts = std::vector<int>(lower.size() + 1)}, lower, upper);
        program.add_columns(columns, costs);
        program.solve();
        engines::stop_if_asked(context);
        return {bound_at(program.duals(), unit), shares_of(program.values())};
    }

private:
    double load_unit(Index site) const {
        return task_.capacity[site] > 0 ? task_.capacity[site] : 1;
    }

    void add_pairs(Index client) {
        std::vector<double> costs;
        engines::capacitated::costs_at(task_, client, sites_, costs);
        const std::vector<Term> terms = task_.rows.terms_of(client);
        for (Index place = 0; place < size_of(sites_); ++place) {
            if (costs[place] == infinity) {
                continue;
            }
            columns_.add(client);
            if (task_.demand[client] > 0) {
                columns_.add(clients_ + place, task_.demand[client] / load_unit(sites_[place]));
            }
            for (const auto& [row, factor] : engines::terms_at(terms, sites_[place])) {
                columns_.add(first_side_row_ + row, factor);
            }
            if (task_.supply && task_.demand[client] > 0 && sites_[place] != task_.outside) {
                columns_.add(first_balance_ + place,
                             task_.demand[client] / load_unit(sites_[place]));
            }
            columns_.finish_vector();
            costs_.push_back(costs[place]);
            pairs_.push_back({client, sites_[place], 0});
        }
    }

    /// A column for each link, as a share of its site's capacity.
    void add_supplies(const std::vector<bool>& open_plants) {
        upper_.resize(upper_.size() + sites_.size(), 0);
        const Index first_plant = size_of(upper_);
        upper_.resize(upper_.size() + open_plants.size(), 1);
        lower_.resize(upper_.size(), -infinity);
        for (Index place = 0; place < size_of(sites_) && sites_[place] != task_.outside; ++place) {
            const double amount = load_unit(sites_[place]);
            for (const auto& [cost, plant] : task_.supply->links[sites_[place]]) {
                if (const double capacity = task_.supply->plants[plant].capacity;
                    open_plants[plant] && capacity > 0) {
                    columns_.add(first_balance_ + place, -1);
                    columns_.add(first_plant + plant, amount / capacity);
                    columns_.finish_vector();
                    costs_.push_back(cost * amount);
                }
            }
        }
    }

    /// The Lagrangian bound at the prices of all rows but the clients'.
    double bound_at(std::span<const double> duals, double unit) const {
        std::vector<double> prices(lower_.size());
        double bound = 0;
        double size = 0;
        for (Index row = clients_; row < size_of(prices); ++row) {
            const double limit = duals[row] > 0 ? lower_[row] : upper_[row];
            if (std::isfinite(limit) && std::isfinite(duals[row])) {
                prices[row] = duals[row] * unit;
                bound += prices[row] * limit;
                size += std::abs(prices[row]) * (1 + std::abs(limit));
            }
        }
        std::vector<double> cheapest(clients_, infinity);
        for (Index column = 0; column < size_of(costs_); ++column) {
            double cost = costs_[column];
            for (int entry = columns_.starts[column]; entry < columns_.starts[column + 1];
                 ++entry) {
                cost -= prices[columns_.indices[entry]] * columns_.values[entry];
            }
            if (column < size_of(pairs_)) {
                cheapest[pairs_[column].client] = std::min(cheapest[pairs_[column].client], cost);
            } else if (cost < 0) {  // A supply, which is at most 1.
                bound += cost;
                size -= cost;
            }
        }
        for (const double cost : cheapest) {
            bound += cost;
            size += std::abs(cost);
        }
        constexpr double tolerances = 4;  // The host's, on loads and on shares.
        return engines::less_rounding(bound, tolerances * size);
    }

    std::vector<Share> shares_of(std::span<const double> values) const {
        constexpr double noise = 1e-13;
        std::vector<Share> shares;
        std::vector<double> sums(clients_);
        for (Index column = 0; column < size_of(pairs_); ++column) {
            if (values[column] > noise) {
                shares.push_back({pairs_[column].client, pairs_[column].facility, values[column]});
                sums[pairs_[column].client] += values[column];
            }
        }
        for (Share& share : shares) {
            share.share /= sums[share.client];
        }
        return std::ranges::count(sums, 0) == 0 ? shares : std::vector<Share>();
    }

    const Task& task_;
    std::span<const Index> sites_;
    Index clients_;
    Index first_side_row_;
    Index first_balance_;
    std::vector<double> lower_;
    std::vector<double> upper_;
    LinearProgram::Vectors columns_;
    std::vector<double> costs_;
    std::vector<Share> pairs_;  ///< By column; the supplies follow.
};

}  // namespace

RowFlow ship_under_rows(const Task& task, std::span<const Index> sites,
                        const std::vector<bool>& open_plants, double margin,
                        const Context& context) {
    RowFlow flow;
    if (!most_program_pairs.is_passed_by(std::int64_t{task.client_count()} * size_of(sites))) {
        const double work = engines::work_aside(
            [&] { flow = RowProgram(task, sites, open_plants).solve(margin, context); });
        flow.work = work;
    }
    return flow;
}

}  // namespace circa::cflp
