/// Market share against rivals: the model of Huff (1964), and the logit one (Benati and Hansen
/// 2002).
#include "problem.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

namespace circa::capture {
namespace {

/// A smaller share of all demand counts as none, since sums lose their digits down there.
constexpr double least_lost_share = 1e-250;

/// As its logarithm, so that it cannot overflow.
struct Pull {
    /// At the distance 0, a power makes it infinite. Among such sites only the attraction counts.
    bool is_infinite = false;
    double logarithm = -infinity;

    auto operator<=>(const Pull&) const = default;

    double beside(const Pull& strongest) const {
        return is_infinite == strongest.is_infinite && logarithm > -infinity
                   ? std::exp(logarithm - strongest.logarithm)
                   : 0;
    }
};

/// The open sites, and then the rivals.
class Market {
public:
    Market(const Instance& instance, std::vector<Index> open)
        : given_(instance),
          attraction_(instance.extras().column("attraction")),
          beta_(instance.extras().number("beta").value_or(2)),
          is_exponential_(instance.extras().text("decay") == "exponential"),
          sites_(std::move(open)) {
        const std::span<const double> rival = instance.extras().column("rival");
        for (Index site = 0; site < size_of(rival); ++site) {
            if (rival[site] != 0) {
                sites_.push_back(site);
            }
        }
    }

    /// Valid until the next call.
    std::span<const Pull> pulls_on(Index client) {
        constexpr Index row_speedup =
            16;  // A whole row takes about as long as this share of it one by one.
        distances_.resize(
            row_speedup * size_of(sites_) > given_.facility_count() ? given_.facility_count() : 0);
        if (!distances_.empty()) {
            given_.service_costs(client, 0, distances_);
        }
        pulls_.clear();
        for (const Index site : sites_) {
            pulls_.push_back(pull(
                site, distances_.empty() ? given_.service_cost(client, site) : distances_[site]));
        }
        return pulls_;
    }

private:
    Pull pull(Index site, double distance) const {
        const double attraction = attraction_.empty() ? 1 : attraction_[site];
        if (attraction == 0 || distance == infinity) {
            return {};
        }
        if (beta_ == 0 || distance == 0) {
            return {beta_ > 0 && !is_exponential_, std::log(attraction)};
        }
        return {false,
                std::log(attraction) - beta_ * (is_exponential_ ? distance : std::log(distance))};
    }

    const FacilityInstance& given_;
    std::span<const double> attraction_;
    double beta_;
    bool is_exponential_;
    std::vector<Index> sites_;
    std::vector<double> distances_;
    std::vector<Pull> pulls_;
};

void check_input(const Instance& instance) {
    const InstanceExtras& extras = instance.extras();
    if (const std::string decay = extras.text("decay");
        decay != "power" && decay != "exponential") {
        throw Refusal("--decay is power or exponential");
    }
    if (!extras.is_set(CIRCA_OPTION_K_GIVEN)) {
        throw Refusal("capture needs -k or --budget, since each further site wins more");
    }
    const std::span<const double> rival = extras.column("rival");
    if (std::ranges::count(rival, 1) == 0) {
        throw Refusal(
            "capture needs rivals: mark them among the sites with 1 or yes in a column \"rival\", "
            "or name that column with --use rival=COLUMN");
    }
    for (Index site = 0; site < size_of(rival); ++site) {
        if (rival[site] != 0 && instance.facility().is_required(site)) {
            throw Refusal(
                fmt::format("the site \"{}\" is both a rival and required, but a rival is never "
                            "one of your open sites",
                            instance.facility().facility_id(site)));
        }
    }
}

std::string describe(const Instance& instance) {
    const InstanceExtras& extras = instance.extras();
    return fmt::format(
        fmt::runtime(extras.text("decay") == "exponential"
                         ? "least demand lost to rivals, where a site pulls by exp(-{} distance)"
                         : "least demand lost to rivals, where a site pulls by distance^-{}"),
        extras.text("beta"));
}

/// Tells the host if another open site pulls more than the client's own. A client that none pulls
/// has none.
void check_assignment(Index client, const Solution& solution, std::span<const Pull> own,
                      const SolutionReport& report) {
    const auto strongest = std::ranges::max_element(own);
    const bool is_pulled = strongest != own.end() && *strongest > Pull();
    const Index site = solution.assignment[client];
    const bool is_right =
        site == outlier
            ? !is_pulled
            : is_pulled &&
                  own[std::ranges::lower_bound(solution.open, site) - solution.open.begin()] ==
                      *strongest;
    if (!is_right) {
        report.reassign(client, is_pulled ? solution.open[strongest - own.begin()] : outlier);
    }
}

void report_shares(std::vector<double> won, double total, const SolutionReport& report) {
    const double all = std::accumulate(won.begin(), won.end(), 0.0);
    const double share = total > 0 ? all / total : 0;
    report.loads(won);
    std::ranges::for_each(won, [&](double& each) { each = total > 0 ? 100 * each / total : 0; });
    report.group_figure("percent_won", won);
    report.figure("won_demand", all);
    report.figure("won_share", share);
    const std::string text = fmt::format("{} {} {:.4g}% of the demand", won.size(),
                                         won.size() == 1 ? "site wins" : "sites win", 100 * share);
    report.headline(text);
    report.remark(text +
                  ". A site's load is what it wins, and its clients are those that it pulls most "
                  "among the open sites.");
}

double lost_demand(const Instance& instance, const Solution& solution,
                   const SolutionReport& report) {
    const FacilityInstance& given = instance;
    const std::span<const double> rival = instance.extras().column("rival");
    for (const Index site : solution.open) {
        if (!rival.empty() && rival[site] != 0) {
            report.broken_rule(fmt::format("it opens the site \"{}\", which is a rival's",
                                           given.facility_id(site)));
        }
    }
    Market market(instance, solution.open);
    std::vector<double> won(solution.open.size());
    std::vector<double> client_shares(given.client_count());
    std::vector<double> parts;
    long double total = 0;
    long double lost = 0;
    for (Index client = 0; client < given.client_count(); ++client) {
        const std::span<const Pull> pulls = market.pulls_on(client);
        check_assignment(client, solution, pulls.first(won.size()), report);
        const Pull strongest = pulls.empty() ? Pull() : std::ranges::max(pulls);
        parts.resize(pulls.size());
        std::ranges::transform(pulls, parts.begin(),
                               [&](const Pull& pull) { return pull.beside(strongest); });
        const double own = std::accumulate(parts.begin(), parts.begin() + size_of(won), 0.0);
        const double theirs = std::accumulate(parts.begin() + size_of(won), parts.end(), 0.0);
        const double demand = given.demand[client];
        total += demand;
        lost += own > 0 ? demand * theirs / (own + theirs) : demand;
        for (std::size_t rank = 0; rank < won.size() && own > 0; ++rank) {
            won[rank] += demand * parts[rank] / (own + theirs);
        }
        client_shares[client] = own > 0 ? own / (own + theirs) : 0;
    }
    report.item_figure("won_share", client_shares);
    report_shares(std::move(won), static_cast<double>(total), report);
    return lost > least_lost_share * total ? static_cast<double>(lost) : 0;
}

}  // namespace

ProblemType problem() {
    constexpr double steepest = 1e6;
    return {
        .name = "capture",
        .aliases = {"huff"},
        .summary =
            "most demand won from rivals, where each client shares its demand by the sites' pull",
        .shape = ProblemShape::sites,
        .traits = problem_trait::unweighted | problem_trait::leaves_out |
                  problem_trait::idle_sites | problem_trait::covers,
        .options = {{.name = "decay",
                     .type = ParameterType::text,
                     .default_value = "power",
                     .help = "How a site's pull falls with the distance d: power for d^-B, or "
                             "exponential for exp(-B d)"},
                    {.name = "beta",
                     .type = ParameterType::real,
                     .default_value = "2",
                     .minimum = 0,
                     .maximum = steepest,
                     .help = "That B"}},
        .roles = {{"rival", "Whether this site belongs to others, and is always there", true,
                   ColumnKind::marks},
                  {"attraction", "What this site's pull is multiplied by, such as its floor space",
                   true}},
        .figures = {"won_demand", "won_share"},
        .check = check_input,
        .describe = describe,
        .evaluate = lost_demand};
}

}  // namespace circa::capture
