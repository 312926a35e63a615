#include "msr/sites/radii.hpp"

#include "geometry/domain.hpp"
#include "msr/sites/rounding.hpp"
#include "msr/sites/site_program.hpp"
#include "search/tree.hpp"

#include <map>

namespace circa::msr {
namespace {

/// Best first. A node limits the radii of some sites from above or below.
class SiteTree {
public:
    SiteTree(const ClusteringInstance& instance, const SiteRows& rows, double limit,
             const RadiiListener& listener, const Context& context)
        : instance_(instance), rows_(rows), best_(limit), listener_(listener), context_(context) {}

    void run() {
        offer({});
        if (best_ == infinity) {
            throw Refusal("it needs finite distances from the sites");
        }
        // The program's tolerances are shares of the best cost, so a far better cover needs a new
        // one.
        constexpr double rescaling_gain = 16;
        std::optional<SiteProgram> program;
        double scale = infinity;
        engines::Tree<Node> tree({}, engines::NodeOrder::best_first,
                                 [this](double bound) { report(bound); });
        const auto expand = [&](const Node& node, const engines::Raise& raise) {
            if (!program || best_ < scale / rescaling_gain) {
                program.emplace(instance_, rows_, scale = best_, context_);
            }
            return split(*program, node, raise, scale / rescaling_gain);
        };
        while (tree.bound() < cutoff() && tree.expand_next(0, expand)) {
        }
        report(tree.bound());
    }

private:
    struct Node {
        double bound = 0;
        std::vector<std::pair<Index, RadiusRange>> limits{};

        std::size_t bytes() const { return limits.size() * sizeof(limits[0]); }
    };

    double cutoff() const { return best_ * (1 - 1e-8); }

    void report(double bound) const {
        if (listener_.bound) {
            listener_.bound(std::min(bound, cutoff()));
        }
    }

    void offer(Balls balls) {
        const std::optional<Balls> cover =
            completed_cover(instance_, rows_, std::move(balls), context_);
        if (cover && total_cost(instance_, *cover) < best_) {
            best_ = total_cost(instance_, *cover);
            listener_.cover(*cover);
        }
    }

    /// The sites by falling weight, each at its median radius if it is open.
    static Balls rounded(const SiteProgram::Support& support) {
        constexpr double least_weight = 0.3;
        std::multimap<double, Ball, std::greater<>> ranked;
        for (Index site = 0; site < size_of(support); ++site) {
            const auto& radii = support[site];
            const double open =
                !radii.empty() && radii[0].first == closed ? 1 - radii[0].second : 1;
            double above = 0;
            const auto median = std::find_if(radii.rbegin(), radii.rend(), [&](const auto& each) {
                return (above += each.second) >= open / 2;
            });
            if (open > least_weight && median != radii.rend() && median->first != closed) {
                ranked.emplace(open, Ball{site, median->first});
            }
        }
        Balls balls;
        std::ranges::for_each(ranked, [&](const auto& each) { balls.push_back(each.second); });
        return balls;
    }

    /// A radius that splits a site's weight evenly, between balls whose costs differ much.
    std::optional<Ball> best_split(const SiteProgram::Support& support) const {
        std::optional<std::pair<double, Ball>> best;
        for (Index site = 0; site < size_of(support); ++site) {
            const auto& radii = support[site];
            double below = 0;
            for (std::size_t i = 0; i + 1 < radii.size(); ++i) {
                below += radii[i].second;
                const double radius = radii[i].first;
                const double step = instance_.cost(radii.back().first) -
                                    (radius != closed ? instance_.cost(radius) : 0);
                const double middle = radius + (radii[i + 1].first - radius) / 2;
                const Ball split{site,
                                 radius != closed && middle < radii[i + 1].first ? middle : radius};
                best = std::max(best, std::optional(std::pair(below * (1 - below) * step, split)));
            }
        }
        return best ? std::optional(best->second) : std::nullopt;
    }

    /// Returns the node itself if it found a cover below `least_cost`, for which the program is too
    /// coarse.
    std::vector<Node> split(SiteProgram& program, const Node& node, const engines::Raise& raise,
                            double least_cost) {
        std::vector<RadiusRange> ranges(rows_.size());
        for (const auto& [site, range] : node.limits) {
            ranges[site] = range;
        }
        const auto used = std::ranges::count_if(
            ranges, [](const RadiusRange& range) { return !range.has(closed); });
        const double bound = used > instance_.k ? infinity : program.solve(ranges, cutoff(), raise);
        raise(bound);
        if (std::max(bound, node.bound) >= cutoff()) {
            return {};
        }
        const SiteProgram::Support support = program.support();
        offer(rounded(support));
        if (best_ < least_cost) {
            return {node};
        }
        const std::optional<Ball> cut = best_split(support);
        if (!cut) {
            return {};
        }
        const RadiusRange& range = ranges[cut->center];
        std::vector<Node> children(2, node);
        children[0].limits.emplace_back(cut->center, RadiusRange{cut->radius, range.most});
        children[1].limits.emplace_back(cut->center, RadiusRange{range.above, cut->radius});
        return children;
    }

    const ClusteringInstance& instance_;
    const SiteRows& rows_;
    double best_;
    const RadiiListener& listener_;
    const Context& context_;
};

/// Each point goes to the nearest site whose ball holds it.
Solution clusters_around(const SiteRows& rows, const Balls& balls) {
    Solution solution{std::vector<Index>(rows[0].size(), outlier), centers_of(balls)};
    for (Index label = 0; label < size_of(balls); ++label) {
        const std::vector<double>& row = rows[balls[label].center];
        for (std::size_t point = 0; point < row.size(); ++point) {
            Index& own = solution.assignment[point];
            if (row[point] <= balls[label].radius &&
                (own == outlier || row[point] < rows[balls[own].center][point])) {
                own = label;
            }
        }
    }
    return solution;
}

}  // namespace

void choose_radii(const ClusteringInstance& instance, const SiteRows& rows, double limit,
                  const RadiiListener& listener, const Context& context) {
    SiteTree(instance, rows, limit, listener, context).run();
}

void solve_on_sites(const ClusteringInstance& instance, const Context& context) {
    SiteRows rows;
    for (Index site = 0; site < instance.site_count(); ++site) {
        engines::stop_if_asked(context);
        const std::vector<double> row = instance.sites.row(site);
        rows.emplace_back(row.begin() + instance.site_count(), row.end());
    }
    choose_radii(
        instance, rows, context.best_cost(),
        {.cover = [&](const Balls& balls) { context.submit(clusters_around(rows, balls)); },
         .bound = [&](double bound) { context.state_bound(bound); }},
        context);
}

}  // namespace circa::msr
