#include "report/page/reach_section.hpp"

#include "core/text/strings.hpp"
#include "io/tables/table.hpp"
#include "io/text/escape.hpp"
#include "report/page/html.hpp"
#include "report/picture/chart.hpp"
#include "report/shapes/site_accounts.hpp"
#include "report/shapes/trips.hpp"

#include <fmt/format.h>

#include <set>

namespace circa::host {
namespace {

/// With these the section stays within some 400 kB.
constexpr std::size_t most_groups = 60;
constexpr std::size_t most_splits = 8;

/// Those that divide the rows into a few groups. Columns of texts come first.
std::vector<Index> grouping_columns(const Table& table) {
    std::vector<Index> columns;
    for (Index column = 0; column < table.width(); ++column) {
        std::set<std::string_view> values;
        for (Index row = 0; row < table.row_count() && values.size() <= most_groups; ++row) {
            values.insert(table.cell(row, column));
        }
        if (values.size() > 1 && values.size() <= most_groups &&
            size_of(values) < table.row_count() &&
            (!table.is_numeric(column) || 3 * size_of(values) <= table.row_count())) {
            columns.push_back(column);
        }
    }
    std::ranges::stable_partition(columns, [&](Index column) { return !table.is_numeric(column); });
    columns.resize(std::min(columns.size(), most_splits));
    return columns;
}

class ReachCurves {
public:
    ReachCurves(const Input& input, const Result& result)
        : input_(input),
          plan_(reporting_for(input.instance).trips(input, *result.solution)),
          today_(result.start ? reporting_for(input.instance).trips(input, *start_of(result))
                              : std::vector<Trip>()),
          all_{"", Trips(plan_), Trips(today_)} {}

    std::string markup() {
        if (!(all_.plan.worst() > 0)) {
            return "";
        }
        across_ = ChartAxis(0, std::fmax(all_.plan.worst(), all_.today.worst()));
        mark_ = telling_distance(input_, all_.plan);
        const ShapeWords& words = reporting_for(input_.instance).words;
        std::string text = element("h2", "How far it is") + chart(words.demand);
        if (all_.plan.within(infinity) > (all_.plan.total() - all_.plan.unserved()) * (1 + 1e-9)) {
            text += element("small", "Demand that is not served counts at its nearest open site.");
        }
        if (const Table* table = input_.source->rows.get()) {
            for (const Index column : grouping_columns(*table)) {
                text += split_by(*table, column);
            }
        }
        return text;
    }

private:
    struct Group {
        std::string name;
        Trips plan;
        Trips today;
    };

    static double share(const Trips& trips, double distance) {
        return trips.total() > 0 ? trips.within(distance) / trips.total() : 1;
    }

    std::string distance(double value) const {
        return readable(value, 3) + unit_suffix(input_.presentation);
    }

    /// Each curve ends at its own worst distance. Today's is dashed, so that colour is not needed.
    std::string curves(const Group& group, int steps,
                       const std::function<std::string(double across, double up)>& point) const {
        std::string text =
            fmt::format(R"(<path class="mark" d="M{}L{}"/>)", point(across_.share(mark_), 0),
                        point(across_.share(mark_), 1));
        for (const auto& [trips, style] :
             {std::pair(&group.today, "today"), std::pair(&group.plan, "plan")}) {
            std::string path;
            for (int step = 0; step <= steps && trips->worst() >= 0; ++step) {
                const double reach = trips->worst() * step / steps;
                path += (step == 0 ? "M" : "L") + point(across_.share(reach), share(*trips, reach));
            }
            text += path.empty() ? "" : fmt::format(R"(<path class="{}" d="{}"/>)", style, path);
        }
        return text;
    }

    std::string chart(std::string_view demand) const {
        constexpr int steps = 300;
        const ChartFrame frame{ChartAxis(0, 100), 44, 320};
        std::string text = frame.opening(360);
        for (int i = 0; i <= across_.steps(); ++i) {
            text += frame.label(across_.share(across_.tick(i)), readable(across_.tick(i), 6));
        }
        text += fmt::format(
            R"(<text x="{}" y="24">% of {} within each distance{}{}</text>)", ChartFrame::left,
            demand,
            input_.presentation.unit.empty() ? "" : ", in " + markup_text(input_.presentation.unit),
            today_.empty() ? "" : "; today is dashed");
        return text +
               curves(all_, steps,
                      [&](double across, double up) {
                          return fmt::format("{:.1f} {:.1f}", ChartFrame::x(across),
                                             frame.y(100 * up));
                      }) +
               "</svg>\n";
    }

    std::vector<Group> groups_by(const Table& table, Index column) const {
        std::map<std::string_view, std::array<std::vector<Trip>, 2>> trips;
        for (const std::size_t side : {0, 1}) {
            for (const Trip& trip : side == 0 ? plan_ : today_) {
                trips[table.cell(trip.item, column)].at(side).push_back(trip);
            }
        }
        std::vector<Group> groups;
        groups.reserve(trips.size());
        for (auto& [name, both] : trips) {
            constexpr std::size_t longest_name = 40;
            groups.push_back({name.empty() ? "(blank)" : shortened(name, longest_name),
                              Trips(std::move(both[0])), Trips(std::move(both[1]))});
        }
        std::ranges::stable_sort(groups, {},
                                 [&](const Group& group) { return share(group.plan, mark_); });
        return groups;
    }

    /// One small chart for each group, the worst served first.
    std::string split_by(const Table& table, Index column) const {
        constexpr int steps = 40;
        const std::vector<Group> groups = groups_by(table, column);
        const auto percent = [&](const Trips& trips) { return percent_of(share(trips, mark_), 1); };
        std::string text =
            "<details class=\"split\">" +
            element("summary",
                    fmt::format("By {}: from {} in {} to {} within {}", table.title(column),
                                percent(groups[0].plan), groups[0].name,
                                percent(groups.back().plan), distance(mark_))) +
            "<div>\n";
        for (const Group& group : groups) {
            const std::string worst =
                std::isnan(group.plan.worst()) ? "" : "; worst " + distance(group.plan.worst());
            text += fmt::format(
                R"(<figure>{}<svg viewBox="-2 -2 204 104" role="img">{}</svg>{}</figure>)",
                element("b", group.name),
                curves(group, steps,
                       [](double across, double up) {
                           return fmt::format("{:.0f} {:.0f}", 200 * across, 100 - 100 * up);
                       }),
                element("figcaption",
                        percent(group.plan) +
                            (today_.empty() ? "" : ", today " + percent(group.today)) + worst));
        }
        return text + "</div></details>\n";
    }

    const Input& input_;
    std::vector<Trip> plan_;
    std::vector<Trip> today_;
    Group all_;
    ChartAxis across_{0, 1};
    double mark_ = 0;  ///< The distance at which groups are compared.
};

}  // namespace

std::string reach_section(const Input& input, const Result& result) {
    return ReachCurves(input, result).markup();
}

}  // namespace circa::host
