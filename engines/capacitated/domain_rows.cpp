/// What the side rows decide in a domain: each has a least sum, and a choice that adds more than
/// the rest of its limit is ruled out.
#include "capacitated/domain.hpp"

#include <utility>

namespace circa::engines::capacitated {
namespace {

/// Of the sums of scaled rows, where a limit of 0 brings no slack of its own.
constexpr double row_rounding = 1e-13;

/// The least and the most that one client can add to each row in which it has a term.
class ClientTerms {
public:
    struct Extent {
        double least = infinity;
        double most = -infinity;
        Index arcs = 0;
    };

    explicit ClientTerms(const Model& model) : model_(model), extents_(model.rows.size()) {}

    /// Calls visit(row, extent).
    template <class Visit>
    void for_each(const Residual& residual, Index position, const Visit& visit) {
        const std::span<const Residual::FreeArc> arcs = residual.arcs_of(position);
        for (const Residual::FreeArc& arc : arcs) {
            for (const auto& [row, factor] : model_.rows.terms(model_.arc(arc.index).terms)) {
                Extent& extent = extents_[row];
                if (extent.arcs == 0) {
                    touched_.push_back(row);
                }
                extent = {std::min(extent.least, factor), std::max(extent.most, factor),
                          extent.arcs + 1};
            }
        }
        const bool has_all_arcs = model_.beyond(residual.clients[position]) == infinity;
        for (const Index row : touched_) {
            Extent extent = std::exchange(extents_[row], {});
            if (extent.arcs < size_of(arcs) || !has_all_arcs) {
                extent = {std::min(extent.least, 0.0), std::max(extent.most, 0.0)};
            }
            visit(row, extent);
        }
        touched_.clear();
    }

private:
    const Model& model_;
    std::vector<Extent> extents_;
    std::vector<Index> touched_;
};

/// Adds the least and the most that the sites can bring to each row.
void add_site_extents(const Model& model, const Domain& domain, std::span<double> least,
                      std::span<double> most) {
    for (Index site = 0; site < model.facility_count(); ++site) {
        const Choice choice = domain.facilities[site];
        for (const auto& [row, factor] :
             model.rows.terms(choice != Choice::closed ? model.facilities[site].terms : 0)) {
            least[row] += choice == Choice::open ? factor : std::min(factor, 0.0);
            most[row] += choice == Choice::open ? factor : std::max(factor, 0.0);
        }
    }
}

}  // namespace

Residual::Pass Residual::apply_rows(const Model& model, Domain& domain) {
    std::vector<double> least = row_sums;
    std::vector<double> most = row_sums;
    add_site_extents(model, domain, least, most);
    ClientTerms terms(model);
    for (Index position = 0; position < size_of(clients) && model.rows.has_pairs; ++position) {
        terms.for_each(*this, position, [&](Index row, const ClientTerms::Extent& extent) {
            least[row] += extent.least;
            most[row] += extent.most;
        });
    }

    std::vector<double> slack(least.size());
    row_matters.resize(least.size());
    for (Index row = 0; row < size_of(least); ++row) {
        const bool is_partial = model.rows.kinds[row] == ModelRows::Kind::partial;
        slack[row] = is_partial ? infinity : model.rows.limits[row] - least[row] + row_rounding;
        row_matters[row] = !is_partial && most[row] > model.rows.limits[row];
        if (slack[row] < 0) {
            return Pass::impossible;
        }
    }

    bool changed =
        model.rows.has_pairs && !model.splittable && drop_arcs_beyond(model, slack, domain);
    for (Site site{0}; site < model.facility_count(); ++site) {
        for (const auto& [row, factor] : model.rows.terms(model.facilities[site].terms)) {
            if (domain.facilities[site] == Choice::free && std::abs(factor) > slack[row]) {
                changed = true;
                domain.facilities[site] = Choice::closed;
                if (factor < 0) {
                    open(model, domain, site);
                }
            }
        }
    }
    return changed ? Pass::changed : Pass::stable;
}

bool Residual::drop_arcs_beyond(const Model& model, std::span<const double> slack,
                                Domain& domain) const {
    bool changed = false;
    ClientTerms terms(model);
    for (Index position = 0; position < size_of(clients); ++position) {
        terms.for_each(*this, position, [&](Index row, const ClientTerms::Extent& extent) {
            if (extent.most - extent.least <= slack[row]) {
                return;
            }
            for (const FreeArc& arc : arcs_of(position)) {
                if (factor_in(model.rows.terms(model.arc(arc.index).terms), row) - extent.least >
                    slack[row]) {
                    domain.arcs[arc.index] = false;
                    changed = true;
                }
            }
        });
    }
    return changed;
}

}  // namespace circa::engines::capacitated
