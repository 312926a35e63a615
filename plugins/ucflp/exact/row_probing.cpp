#include "ucflp/exact/row_probing.hpp"

namespace circa::ucflp {
namespace {

/// A client's demand, and its factor in one row at one site.
struct RowPart {
    double demand = 0;
    double factor = 0;
};

/// The least sum of a row as a function of the site's load, if clients may be split. It is convex.
class LeastSum {
public:
    explicit LeastSum(std::vector<RowPart> parts) {
        for (const RowPart& part : parts) {
            sums_[0] += part.demand == 0 ? std::min(0.0, part.factor) : 0;
        }
        std::erase_if(parts, [](const RowPart& part) { return part.demand == 0; });
        std::ranges::sort(parts, {}, [](const RowPart& part) { return part.factor / part.demand; });
        for (const RowPart& part : parts) {
            loads_.push_back(loads_.back() + part.demand);
            sums_.push_back(sums_.back() + part.factor);
            best_load_ = part.factor < 0 ? loads_.back() : best_load_;
        }
    }

    double between(double least_load, double most_load) const {
        const double load = std::max({0.0, least_load, std::min(best_load_, most_load)});
        const auto next = std::ranges::upper_bound(loads_, load) - loads_.begin();
        return next == size_of(loads_)
                   ? sums_.back()
                   : std::lerp(sums_[next - 1], sums_[next],
                               (load - loads_[next - 1]) / (loads_[next] - loads_[next - 1]));
    }

    double size() const { return std::abs(std::ranges::min(sums_)) + std::abs(sums_.back()); }

private:
    std::vector<double> loads_{0};
    std::vector<double> sums_{0};
    double best_load_ = 0;
};

/// For each site, the rows that have terms nowhere else.
std::vector<std::vector<Index>> rows_by_only_site(const Model& model) {
    constexpr Index none = -1;
    constexpr Index several = -2;
    std::vector<Index> only_site(model.rows.size(), none);
    const auto note = [&](Index list, Index site) {
        for (const engines::RowTerm& term : model.rows.terms(list)) {
            Index& only = only_site[term.row];
            only = only == none || only == site ? site : several;
        }
    };
    for (Index site = 0; site < model.facility_count(); ++site) {
        note(model.facilities[site].terms, site);
    }
    for (Index arc = 0; arc < model.arc_count(); ++arc) {
        note(model.arc(arc).terms, model.arc(arc).facility);
    }
    std::vector<std::vector<Index>> rows(model.facility_count());
    for (Index row = 0; row < model.rows.size(); ++row) {
        if (only_site[row] >= 0) {
            rows[only_site[row]].push_back(row);
        }
    }
    return rows;
}

}  // namespace

std::optional<Client> client_that_fits_nowhere(const Model& model) {
    constexpr double tolerance = 1e-6;  // Far above any rounding, since this is a proof.
    const std::vector<std::vector<Index>> own_rows = rows_by_only_site(model);
    const std::vector<std::vector<Model::Customer>> customers = model.customers();
    std::vector<bool> fits(model.client_count());
    for (Site site{0}; site < model.facility_count(); ++site) {
        const Facility& facility = model.facilities[site];
        const double capacity = facility.is_soft() ? infinity : facility.capacity;
        std::vector<bool> is_barred(customers[site].size());
        for (const Index row : own_rows[site]) {
            std::vector<RowPart> parts;
            for (const Model::Customer& customer : customers[site]) {
                parts.push_back(
                    {model.demand(customer.client),
                     engines::factor_in(model.rows.terms(model.terms_of(customer.client, site)),
                                        row)});
            }
            const LeastSum others(parts);
            const double room = model.rows.limits[row] -
                                engines::factor_in(model.rows.terms(facility.terms), row) +
                                tolerance * (1 + others.size());
            for (Index i = 0; i < size_of(parts); ++i) {
                const auto [demand, factor] = parts[i];
                is_barred[i] =
                    is_barred[i] ||
                    factor + others.between(facility.least_load - demand, capacity - demand) > room;
            }
        }
        for (Index i = 0; i < size_of(is_barred); ++i) {
            fits[customers[site][i].client] = fits[customers[site][i].client] || !is_barred[i];
        }
    }
    const auto misfit = std::find(fits.begin(), fits.end(), false);
    return misfit != fits.end() ? std::optional(Client(static_cast<Index>(misfit - fits.begin())))
                                : std::nullopt;
}

}  // namespace circa::ucflp
