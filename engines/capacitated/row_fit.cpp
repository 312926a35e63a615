#include "capacitated/row_fit.hpp"

namespace circa::engines::capacitated {
namespace {

struct RowFitTuning {
    static constexpr Index least_steps = 30;  ///< And two for each open site.
    static constexpr int tenure = 4;          ///< The steps for which a changed site stays.
    static constexpr double share_weight =
        0.5;  ///< Of going against a share, beside a row that is off by a site.
    static constexpr double noise = 0.1;
    static constexpr double least_breach =
        0.3;  ///< Any breach counts as this much more, so that the last bit goes too.
};

/// The sums of a choice of sites, and how far they are beyond their limits.
class SiteSums {
public:
    explicit SiteSums(const Relaxation& relaxation)
        : model_(relaxation.model()),
          room_(relaxation.residual().room),
          sums_(model_.rows.size()),
          lack_(model_.is_soft() || model_.outside >= 0 ? -infinity
                                                        : relaxation.residual().demand) {
        for (const double room : room_) {
            usual_room_ += room / size_of(room_);
        }
    }

    void add(Index site, double sign) {
        add_terms(terms(site), sign, sums_);
        lack_ -= sign * room_[site];
        count_ += sign;
    }

    double count() const { return count_; }

    double of_rows() const {
        double sum = 0;
        for (Index row = 0; row < size_of(sums_); ++row) {
            sum += of_row(row, 0);
        }
        return sum;
    }

    double of_totals() const { return of_totals(0, 0); }

    double rise(Index site, double sign) const {
        double rise = of_totals(sign, sign * room_[site]) - of_totals();
        for (const auto& [row, factor] : terms(site)) {
            rise += of_row(row, sign * factor) - of_row(row, 0);
        }
        return rise;
    }

private:
    static double breach(double excess) {
        return excess > 0 ? RowFitTuning::least_breach + excess : 0;
    }

    std::span<const RowTerm> terms(Index site) const {
        return model_.rows.terms(model_.facilities[site].terms);
    }

    double of_row(Index row, double added) const {
        return model_.rows.kinds[row] == ModelRows::Kind::over_sites
                   ? breach(sums_[row] + added - model_.rows.limits[row])
                   : 0;
    }

    double of_totals(double sites, double room) const {
        return breach(count_ + sites - model_.max_open) + breach(model_.min_open - count_ - sites) +
               (usual_room_ > 0 ? breach((lack_ - room) / usual_room_) : 0);
    }

    const Model& model_;
    std::span<const double> room_;
    std::vector<double> sums_;
    double lack_;
    double usual_room_ = 0;
    double count_ = 0;
};

}  // namespace

void fit_rows(const Relaxation& relaxation, const Ascent& ascent, std::vector<bool>& wanted,
              Random& random) {
    using Tuning = RowFitTuning;
    SiteSums sums(relaxation);
    for (Index site = 0; site < size_of(wanted); ++site) {
        sums.add(site, wanted[site] ? 1 : 0);
    }
    if (sums.of_rows() == 0) {
        return;
    }
    std::vector<Index> free_from(wanted.size());
    const auto steps = static_cast<Index>(Tuning::least_steps + 2 * sums.count());
    for (Index step = 0; step < steps && sums.of_rows() + sums.of_totals() > 0; ++step) {
        std::pair<double, Index> best(infinity, -1);
        for (Index site = 0; site < size_of(wanted); ++site) {
            if (relaxation.domain().facilities[site] == Choice::free && free_from[site] <= step) {
                const double against =
                    wanted[site] ? ascent.facility_share(site) : 1 - ascent.facility_share(site);
                best = std::min(
                    best, {sums.rise(site, wanted[site] ? -1 : 1) + Tuning::share_weight * against +
                               Tuning::noise * random.uniform(),
                           site});
            }
        }
        if (const Index site = best.second; site >= 0) {
            sums.add(site, wanted[site] ? -1 : 1);
            wanted[site].flip();
            free_from[site] = step + 1 + Tuning::tenure;
        }
    }
}

}  // namespace circa::engines::capacitated
