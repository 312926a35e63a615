#include "io/plans/plan_columns.hpp"

#include "core/text/strings.hpp"
#include "io/tables/ids.hpp"
#include "io/tables/result_columns.hpp"
#include "io/tables/roles.hpp"

#include <fmt/format.h>

#include <set>

namespace circa::host {
namespace {

bool is_titled(const Table& table, Index column, std::string_view name) {
    return column < table.width() && is_result_name(table.key(column), name);
}

/// Those that an output added last. An earlier column of the same name is an older plan.
std::optional<PlanColumns> written_columns(const Table& table, bool on_sites) {
    if (const Index start = start_of_site_columns(table.keys()); on_sites && start >= 0) {
        return {{PlanForm::open_sites, start, table.width(), {}, {}, start + 1}};
    }
    for (Index column = table.width() - 1; column >= 0; --column) {
        const auto follow = [&](const char* first, const char* second, const char* third) {
            return is_titled(table, column, first) && is_titled(table, column + 1, second) &&
                   is_titled(table, column + 2, third);
        };
        if (on_sites && follow("facility", "distance", "cost")) {
            const bool splits = is_titled(table, column + 3, "share");
            return {{PlanForm::sites,
                     column,
                     column,
                     {},
                     splits ? std::optional(column + 3) : std::nullopt}};
        }
        if (!on_sites && follow("cluster", "center", "distance")) {
            return {{PlanForm::clusters, column, column, column + 1}};
        }
    }
    return std::nullopt;
}

std::optional<Index> site_column(const Table& table) {
    return table.find({"facility", "facility_id", "site", "site_id", "depot", "warehouse"});
}

std::optional<Index> cluster_column(const Table& table) {
    return table.find({"cluster", "label", "group", "cluster_id", "cluster_label", "labels"});
}

PlanColumns labels_in(const Table& table, Index column) {
    return {PlanForm::clusters, column, table.width(), table.find({"center", "centre"})};
}

/// The columns of a plan for a problem on sites, which has three forms.
class SitePlanColumns {
public:
    SitePlanColumns(const Table& table, const PlanTerms& terms)
        : table_(table), terms_(terms), sites_(terms.site_ids), clients_(terms.ids) {}

    PlanColumns chosen(Index column) const {
        const bool are_labels = column == cluster_column(table_);
        if (const auto listed = list_column(column);
            listed && holds_marks(column) && !are_labels &&
            !(names_only_sites(column) && sites_are_clients())) {
            return {PlanForm::open_sites, *listed, table_.width(), {}, {}, column};
        }
        if (are_labels) {
            return labels_or_sites(column);
        }
        if (count_known(column, sites_) > 0) {
            return sites_in(column);
        }
        PlanColumns labels = labels_in(table_, column);
        labels.warning = fmt::format(
            "the column {} names no site, so it is read as cluster labels, and each gets its best "
            "site",
            in_quotes(table_.title(column)));
        return labels;
    }

    PlanColumns found() const {
        if (const auto usual = site_column(table_)) {
            return sites_in(*usual);
        }
        std::vector<Index> fitting =
            columns_that([&](Index column) { return names_only_sites(column); });
        std::vector<Index> named = fitting;
        std::erase_if(named, [&](Index column) { return !is_site_name(table_.name(column)); });
        if (named.size() == 1) {
            return sites_in(named[0]);
        }
        const std::optional<Index> listed = list_column(-1);
        const bool lists_all_clients =
            sites_are_clients() && table_.row_count() == size_of(terms_.ids);
        if (const auto labels = cluster_column(table_);
            labels && named.empty() && (!listed || sites_are_clients())) {
            return labels_or_sites(*labels);
        }
        std::erase(fitting, listed);
        std::erase_if(fitting, [&](Index column) { return is_amount(column); });
        if (listed && named.empty() &&
            (lists_all_clients ? open_mark().has_value()
                               : fitting.empty() || !sites_are_clients())) {
            return list_in(*listed);
        }
        const std::vector<Index>& likely = named.empty() ? fitting : named;
        table_.file().refuse(
            0,
            fmt::format(
                "a plan needs a column \"facility\" with each client's site, or a list of "
                "the open sites; for a column of another name, add {}",
                likely.empty() ? "--use plan=COLUMN" : use_option("plan", table_, likely.back())));
    }

private:
    bool sites_are_clients() const { return terms_.site_ids == terms_.ids; }

    std::vector<Index> columns_that(const std::function<bool(Index)>& fit) const {
        std::vector<Index> columns;
        for (Index column = 0; column < table_.width(); ++column) {
            if (fit(column)) {
                columns.push_back(column);
            }
        }
        return columns;
    }

    Index count_cells(Index column, const std::function<bool(std::string_view)>& fits) const {
        Index count = 0;
        for (Index row = 0; row < table_.row_count(); ++row) {
            count += fits(table_.cell(row, column)) ? 1 : 0;
        }
        return count;
    }

    Index count_known(Index column, const IdLookup& ids) const {
        return count_cells(column, [&](std::string_view cell) { return ids.find(cell) >= 0; });
    }

    bool names_only_sites(Index column) const {
        const Index known = count_known(column, sites_);
        return known > 0 && known + count_cells(column, looks_missing) >= table_.row_count();
    }

    bool holds_marks(Index column) const {
        return count_cells(column, [](auto cell) { return !parse_mark(cell); }) == 0 &&
               count_cells(column, [](auto cell) { return parse_mark(cell) == true; }) > 0;
    }

    /// Whether its numbers can match ids only by chance.
    bool is_amount(Index column) const {
        static const std::set<std::string> usual{"x",      "y",        "demand",
                                                 "weight", "capacity", "opening_cost"};
        return usual.contains(table_.key(column));
    }

    /// Whether each row's cell is what the table of sites has for the site in `listed`.
    bool describes_site(Index column, Index listed) const {
        for (Index own = 0; terms_.site_rows != nullptr && own < terms_.site_rows->width(); ++own) {
            bool agrees = true;
            for (Index row = 0; row < table_.row_count() && agrees; ++row) {
                const Index site = sites_.find(table_.cell(row, listed));
                agrees = site < 0 || terms_.site_rows->cell(site, own) == table_.cell(row, column);
            }
            if (agrees) {
                return true;
            }
        }
        return false;
    }

    /// Whether each row is about the site in this column, and none about a client.
    bool is_list(Index listed) const {
        const auto names_clients = [&](Index column) {
            return column != listed && !is_amount(column) && !describes_site(column, listed) &&
                   (is_id_name(table_.name(column)) ||
                    (2 * count_known(column, clients_) > table_.row_count() &&
                     !holds_marks(column)));
        };
        return !first_repeat(table_, listed) &&
               count_cells(listed, &std::string_view::empty) == 0 &&
               columns_that(names_clients).empty();
    }

    /// The first column, other than `except`, that can be a list of sites.
    std::optional<Index> list_column(Index except) const {
        const std::vector<Index> columns = columns_that([&](Index column) {
            const bool may_name =
                table_.names_rows(column) || !table_.is_numeric(column) || column == 0;
            return column != except && may_name && !is_amount(column) &&
                   2 * count_known(column, sites_) >= table_.row_count() && is_list(column);
        });
        return columns.empty() ? std::nullopt : std::optional(columns[0]);
    }

    std::optional<Index> open_mark() const {
        return table_.find({"open", "is_open", "opened", "selected", "chosen"});
    }

    /// A column of yes and no may well say which of the listed sites are open.
    PlanColumns list_in(Index listed) const {
        PlanColumns columns{PlanForm::open_sites, listed, table_.width(), {}, {}, open_mark()};
        const std::vector<Index> marks = columns_that([&](Index column) {
            return column != listed && !is_amount(column) && table_.key(column) != "required" &&
                   holds_marks(column) &&
                   count_cells(column, [](auto cell) { return parse_mark(cell) == false; }) > 0;
        });
        if (!columns.mark && !marks.empty()) {
            columns.warning = fmt::format(
                "every site in it is taken as open; if the column {} marks the open ones, add {}",
                in_quotes(table_.title(marks[0])), use_option("plan", table_, marks[0]));
        }
        return columns;
    }

    PlanColumns sites_in(Index column) const {
        PlanColumns columns{PlanForm::sites,
                            column,
                            table_.width(),
                            {},
                            terms_.splits_demand ? table_.find({"share"}) : std::nullopt};
        if (columns.share || !is_list(column)) {
            return columns;
        }
        const bool may_go_by_order =
            table_.row_count() == size_of(terms_.ids) && !open_mark() &&
            (table_.width() == 1 || terms_.ids == row_numbers(1, size_of(terms_.ids)));
        if (!may_go_by_order) {
            return list_in(column);
        }
        if (table_.row_count() > 1 && !sites_are_clients()) {
            columns.warning =
                "it has a row for each client, so it is read as their sites in the input's order; "
                "if it lists the open sites, add a column \"open\" with 1 for each";
        }
        return columns;
    }

    /// Groups that bear the names of sites are served by them. Numbers and letters match by chance.
    PlanColumns labels_or_sites(Index column) const {
        return names_only_sites(column) && !table_.is_numeric(column) && !sites_are_clients()
                   ? sites_in(column)
                   : labels_in(table_, column);
    }

    const Table& table_;
    const PlanTerms& terms_;
    IdLookup sites_;
    IdLookup clients_;
};

}  // namespace

bool is_site_name(std::string_view name) {
    static const std::set<std::string> words{"facility",  "facilities", "facilityid", "site",
                                             "sites",     "siteid",     "depot",      "depots",
                                             "warehouse", "warehouses", "open"};
    return std::ranges::any_of(column_words(name),
                               [&](const std::string& word) { return words.contains(word); });
}

PlanColumns plan_columns(const Table& table, const PlanTerms& terms) {
    const bool on_sites = !terms.site_ids.empty();
    const std::optional<PlanColumns> written = written_columns(table, on_sites);
    if (!terms.column.empty()) {
        const Index column = table.column_called(terms.column);
        if (written && written->group == column) {
            return *written;
        }
        PlanColumns chosen =
            on_sites ? SitePlanColumns(table, terms).chosen(column) : labels_in(table, column);
        // Those of a later run are no ids, and its centres belong to other clusters.
        chosen.own_width = written ? written->own_width : chosen.own_width;
        chosen.center = written ? std::nullopt : chosen.center;
        return chosen;
    }
    if (written) {
        return *written;
    }
    if (on_sites) {
        const std::optional<PlanColumns> clusters = written_columns(table, false);
        return clusters && !site_column(table) ? *clusters : SitePlanColumns(table, terms).found();
    }
    const std::optional<Index> labels = cluster_column(table);
    if (!labels) {
        table.file().refuse(0,
                            "a plan needs a column \"cluster\"; for a column of another name, add "
                            "--use plan=COLUMN");
    }
    return labels_in(table, *labels);
}

}  // namespace circa::host
