#include "msr/sites/rounding.hpp"

#include "geometry/domain.hpp"

namespace circa::msr {
namespace {

class SiteCover {
public:
    SiteCover(const ClusteringInstance& instance, const SiteRows& rows)
        : instance_(instance), rows_(rows), radii_(rows.size(), -1), holders_(rows[0].size()) {}

    Index uncovered() const { return static_cast<Index>(std::ranges::count(holders_, 0)); }

    void resize(Index site, double radius) {
        for (std::size_t point = 0; point < holders_.size(); ++point) {
            holders_[point] += (rows_[site][point] <= radius ? 1 : 0) -
                               (rows_[site][point] <= radii_[site] ? 1 : 0);
        }
        radii_[site] = radius;
    }

    /// For the dearest point that will be no outlier. Returns false if none can be reached.
    bool grow() {
        const bool may_open = size_of(balls()) < instance_.k;
        std::vector<std::pair<double, Ball>> offers;
        for (std::size_t point = 0; point < holders_.size(); ++point) {
            if (holders_[point] > 0) {
                continue;
            }
            auto& best = offers.emplace_back(infinity, Ball{});
            for (Index site = 0; site < size_of(rows_); ++site) {
                if (const bool is_open = radii_[site] >= 0; is_open || may_open) {
                    const double rise = instance_.cost(rows_[site][point]) -
                                        (is_open ? instance_.cost(radii_[site]) : 0);
                    best = std::min(best, {rise, {site, rows_[site][point]}});
                }
            }
        }
        const auto dearest = offers.begin() + instance_.outliers;
        std::ranges::nth_element(offers, dearest, std::greater());
        resize(dearest->second.center, dearest->second.radius);
        return dearest->first < infinity;
    }

    /// To the points that only it holds, less those that may still be left out.
    void shrink(Index site) {
        std::vector<double> own;
        for (std::size_t point = 0; point < holders_.size(); ++point) {
            if (holders_[point] == 1 && rows_[site][point] <= radii_[site]) {
                own.push_back(rows_[site][point]);
            }
        }
        const Index spare = instance_.outliers - uncovered();
        std::ranges::sort(own, std::greater());
        resize(site, spare < size_of(own) ? own[spare] : -1);
    }

    Balls balls() const {
        Balls open;
        for (Index site = 0; site < size_of(radii_); ++site) {
            if (radii_[site] >= 0) {
                open.push_back({site, radii_[site]});
            }
        }
        return open;
    }

private:
    const ClusteringInstance& instance_;
    const SiteRows& rows_;
    std::vector<double> radii_;   ///< Below 0 if the site is not used.
    std::vector<Index> holders_;  ///< For each point, how many balls hold it.
};

}  // namespace

std::optional<Balls> completed_cover(const ClusteringInstance& instance, const SiteRows& rows,
                                     Balls balls, const Context& context) {
    SiteCover cover(instance, rows);
    balls.resize(std::min(size_of(balls), instance.k));
    std::ranges::for_each(balls, [&](const Ball& ball) { cover.resize(ball.center, ball.radius); });
    while (cover.uncovered() > instance.outliers) {
        engines::stop_if_asked(context);
        if (!cover.grow()) {
            return std::nullopt;
        }
    }
    balls = cover.balls();
    std::ranges::sort(balls, std::greater(), &Ball::radius);
    std::ranges::for_each(balls, [&](const Ball& ball) { cover.shrink(ball.center); });
    return cover.balls();
}

}  // namespace circa::msr
