/// uflp/lp-rounding. Parameter: method.
#include "geometry/domain.hpp"
#include "linear/site_ascent.hpp"
#include "uflp/solvers.hpp"
#include "uflp/thesis/fractional.hpp"

#include <circa/random.hpp>

#include <map>

namespace circa::uflp {
namespace {

using Support = std::vector<Fractional::Use>;

/// Filtering tries so many shares, and the random methods so many draws.
constexpr int attempts = 20;

class Rounder {
public:
    Rounder(const UnitCosts& costs, const Context& context)
        : costs_(costs),
          context_(context),
          fractional_(solve_program(costs, context)),
          random_(context.seed()) {}

    double bound() const { return costs_.bound_from(fractional_.prices); }

    /// Shmoys, Tardos and Aardal: each cluster's centre opens the cheapest site within the radius
    /// that holds a given share of its service.
    void filter(bool augments) {
        for (int step = 1; step <= attempts; ++step) {
            const auto radius = [&](Index client, const Support& near) {
                return distance(client, near.back());
            };
            std::vector<Index> sites;
            for (const Support& near : clusters(1.0 * attempts / step, radius)) {
                sites.push_back(std::ranges::min(near, {}, [&](const auto& use) {
                                    return costs_.opening[use.site];
                                }).site);
            }
            offer(augments ? augmented(costs_, sites, context_) : sites);
        }
    }

    /// Chudak and Shmoys.
    void at_random() {
        draw(1, [&](Index client, const Support& near) {
            return fractional_.prices[client] + mean(client, near);
        });
    }

    /// Byrka's scale and a grid of Li's, or else the greedy plan.
    void scaled() {
        for (const double scale : {1.6774, 1.0, 1.2, 1.4, 1.48, 1.6, 1.8, 2.0}) {
            draw(scale, [&](Index client, const Support& near) {
                return mean(client, near) + distance(client, near.back());
            });
        }
        offer(ascend_to_sites(costs_, engines::Offers::shrink, 1, context_).sites);
    }

private:
    using Rank = std::function<double(Index client, const Support&)>;

    double distance(Index client, const Fractional::Use& use) const {
        return costs_.distances[use.site][client];
    }

    double mean(Index client, const Support& near) const {
        double sum = 0;
        std::ranges::for_each(near,
                              [&](const auto& use) { sum += use.share * distance(client, use); });
        return sum;
    }

    /// Disjoint supports, taken by rising rank.
    std::vector<Support> clusters(double scale, const Rank& rank) const {
        std::multimap<double, Support> ranked;
        for (Index client = 0; client < costs_.client_count(); ++client) {
            Support near = fractional_.support(costs_, client, scale);
            const double key = costs_.weights[client] > 0 ? rank(client, near) : infinity;
            ranked.emplace(key, std::move(near));
        }
        std::vector<Support> found;
        std::vector<bool> taken(costs_.site_count());
        for (const auto& [key, near] : ranked) {
            if (std::ranges::none_of(near, [&](const auto& use) { return taken[use.site]; })) {
                std::ranges::for_each(near, [&](const auto& use) { taken[use.site] = true; });
                found.push_back(near);
            }
        }
        return found;
    }

    /// Exactly one site of each cluster opens, and the mass outside the clusters opens by itself.
    void draw(double scale, const Rank& rank) {
        const std::vector<Support> centers = clusters(scale, rank);
        for (int attempt = 0; attempt < attempts; ++attempt) {
            std::vector<double> outside = fractional_.open;
            std::ranges::for_each(outside, [&](double& mass) { mass *= scale; });
            std::vector<Index> sites;
            for (const Support& near : centers) {
                double left = random_.uniform();
                sites.push_back(std::find_if(near.begin(), near.end() - 1, [&](const auto& use) {
                                    return (left -= use.share) < 0;
                                })->site);
                std::ranges::for_each(near,
                                      [&](const auto& use) { outside[use.site] -= use.share; });
            }
            for (Index site = 0; site < size_of(outside); ++site) {
                if (random_.chance(outside[site])) {
                    sites.push_back(site);
                }
            }
            offer(sites);
        }
    }

    void offer(const std::vector<Index>& sites) const {
        context_.submit({costs_.nearest_of(sites)});
        engines::stop_if_asked(context_);
    }

    const UnitCosts& costs_;
    const Context& context_;
    Fractional fractional_;
    Random random_;
};

struct Method {
    double factor;
    void (*run)(Rounder&);
};

Method method_of(const Arguments& arguments) {
    static const std::map<std::string, Method> methods{
        {"filter", {3.16, [](Rounder& rounder) { rounder.filter(false); }}},
        {"augment", {2.41, [](Rounder& rounder) { rounder.filter(true); }}},
        {"random", {1.736, [](Rounder& rounder) { rounder.at_random(); }}},
        {"scaled", {1.488, [](Rounder& rounder) { rounder.scaled(); }}}};
    const auto found = methods.find(arguments.text("method"));
    if (found == methods.end()) {
        throw Refusal("method is one of filter, augment, random and scaled");
    }
    return found->second;
}

void solve_by_rounding(const Instance& /*instance*/, const UnitCosts& costs,
                       const Context& context) {
    const Method method = method_of(context.arguments());
    Rounder rounder(costs, context);
    method.run(rounder);
    engines::confirm_factor(method.factor, rounder.bound(), context);
}

void check_program(const FacilityInstance& instance, const Arguments& arguments) {
    constexpr std::int64_t most_pairs = 200'000;
    engines::require_pairs_at_most(most_pairs, instance);
    method_of(arguments);
}

}  // namespace

Solver lp_rounding_solver() {
    return {.name = "lp-rounding",
            .problem = "uflp",
            .summary = "Rounds the linear program, by one of four methods",
            .source =
                "Shmoys, Tardos and Aardal 1997; Guha and Khuller 1999; Chudak and Shmoys 2003; "
                "Byrka 2007; Li 2011; Behsaz 2012, section 3.1.1",
            .guarantee =
                "At most 3.16, 2.41, 1.736 or 1.488 times the optimum, by method, if the program's "
                "value confirms it",
            .requirements = "At most 200,000 pairs of a client and a site",
            .practical_size = "About 100,000 pairs",
            .parameters = {{.name = "method",
                            .type = ParameterType::text,
                            .default_value = "scaled",
                            .help = "filter, augment, random or scaled"}},
            .check = check_program,
            .solve = on_table(solve_by_rounding)};
}

}  // namespace circa::uflp
