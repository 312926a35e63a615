/// The user's own rows, each with where it went.
#include "report/formats.hpp"
#include "shapes/shape.hpp"
#include "tables/table.hpp"
#include "text/escape.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

using Cells = std::vector<std::string>;

class RowWriter {
public:
    RowWriter(const Input& input, const Result& result)
        : instance_(input.instance),
          source_(*input.source),
          table_(input.source->rows.get()),
          solved_(result.solution != nullptr),
          splits_(input.problem.has(CIRCA_PROBLEM_SPLITS_DEMAND)),
          placement_(placement_of(input, result)) {
        // A file with semicolons comes from a spreadsheet that expects them back.
        if (table_ != nullptr && table_->delimiter() == ';') {
            delimiter_ = ';';
            decimal_mark_ = table_->shows_decimal_points() ? '.' : ',';
        }
    }

    std::string text() const {
        std::string text = csv_line(header(), delimiter_);
        for (Index point = 0; point < instance_.size() && instance_.is_clustering(); ++point) {
            text += csv_line(row_of(point), delimiter_);
        }
        for (const Delivery& delivery : placement_.deliveries) {
            text += csv_line(row_of(delivery), delimiter_);
        }
        // Without a byte-order mark Excel garbles accents; with one, some scripts misread the
        // header.
        const bool ascii =
            std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80U; });
        return ascii ? text : "\ufeff" + text;
    }

private:
    Cells header() const {
        Cells names;
        for (Index column = 0; table_ != nullptr && column < table_->width(); ++column) {
            names.push_back(table_->has_header() ? table_->name(column)
                                                 : fmt::format("column_{}", column + 1));
        }
        if (table_ == nullptr) {
            names.emplace_back("id");
        }
        Cells further = instance_.is_clustering() ? Cells{"cluster", "center", "distance"}
                                                  : Cells{"facility", "distance", "cost"};
        if (splits_) {
            further.emplace_back("share");
        }
        for (const std::string& added : further) {
            std::string name = added;
            for (int suffix = 2; std::ranges::count(names, name, column_key) > 0; ++suffix) {
                name = fmt::format("{}_{}", added, suffix);
            }
            names.push_back(name);
        }
        return names;
    }

    /// The user's own cells, and then these.
    Cells joined(Index item, Cells added) const {
        Cells cells;
        for (Index column = 0; table_ != nullptr && column < table_->width(); ++column) {
            cells.emplace_back(table_->cell(item, column));
        }
        if (table_ == nullptr) {
            cells.push_back(instance_.id(item));
        }
        std::ranges::move(added, std::back_inserter(cells));
        return cells;
    }

    Cells row_of(Index point) const {
        const Index group = placement_.group[point];
        return joined(point, {solved_ ? std::to_string(group) : "",
                              group != outlier ? placement_.centers[group].id : "",
                              number(placement_.distance[point])});
    }

    Cells row_of(const Delivery& delivery) const {
        const auto& [client, site, share, distance] = delivery;
        const FacilityInstance& sites = instance_.facility();
        Cells added(3);
        if (site != outlier) {
            const double cost = source_.cost_without_limits
                                    ? source_.cost_without_limits(client, site)
                                    : sites.service_cost(client, site);
            added = {sites.facility_id(site), number(distance), number(share * cost)};
        }
        if (splits_) {
            added.push_back(solved_ ? number(share) : "");
        }
        return joined(client, std::move(added));
    }

    std::string number(double value) const {
        std::string text = !std::isfinite(value) ? "" : fmt::format("{}", value);
        std::ranges::replace(text, '.', decimal_mark_);
        return text;
    }

    const Instance& instance_;
    const SourceData& source_;
    const Table* table_;
    bool solved_;
    bool splits_;
    Placement placement_;
    char delimiter_ = ',';
    char decimal_mark_ = '.';
};

}  // namespace

std::string rows_csv(const Input& input, const Result& result) {
    return RowWriter(input, result).text();
}

}  // namespace circa::host
