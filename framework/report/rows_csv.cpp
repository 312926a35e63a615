/// The user's own rows, each with where it went.
#include "report/formats.hpp"
#include "shapes/shape.hpp"
#include "tables/table.hpp"
#include "text/escape.hpp"

#include <fmt/core.h>

namespace circa::host {
namespace {

using Cells = std::vector<std::string>;

class RowWriter {
public:
    RowWriter(const Input& input, const Result& result)
        : instance_(input.instance),
          table_(input.source->rows.get()),
          solved_(result.solution != nullptr),
          placement_(placement_of(input, result)) {
        // A file with semicolons comes from a spreadsheet that expects them back.
        if (table_ != nullptr && table_->delimiter() == ';') {
            delimiter_ = ';';
            decimal_mark_ = table_->shows_decimal_points() ? '.' : ',';
        }
    }

    std::string text() const {
        std::string text = csv_line(header(), delimiter_);
        Cells cells;
        for (Index item = 0; item < instance_.size(); ++item) {
            cells.clear();
            for (Index column = 0; table_ != nullptr && column < table_->width(); ++column) {
                cells.emplace_back(table_->cell(item, column));
            }
            if (table_ == nullptr) {
                cells.push_back(instance_.id(item));
            }
            add_placement(item, cells);
            text += csv_line(cells, delimiter_);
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
        for (const std::string& added : instance_.is_clustering()
                                            ? Cells{"cluster", "center", "distance"}
                                            : Cells{"facility", "distance", "cost"}) {
            std::string name = added;
            for (int suffix = 2; std::ranges::count(names, name, column_key) > 0; ++suffix) {
                name = fmt::format("{}_{}", added, suffix);
            }
            names.push_back(name);
        }
        return names;
    }

    void add_placement(Index item, Cells& cells) const {
        const Index group = placement_.group[item];
        const std::string distance = number(placement_.distance[item]);
        if (!solved_ || (group == outlier && !instance_.is_clustering())) {
            cells.resize(cells.size() + 3);
        } else if (instance_.is_clustering()) {
            cells.insert(
                cells.end(),
                {std::to_string(group),
                 group != outlier ? instance_.id(placement_.centers[group]) : "", distance});
        } else {
            const FacilityInstance& sites = instance_.facility();
            cells.insert(cells.end(), {sites.facility_id(group), distance,
                                       number(sites.service_cost(item, group))});
        }
    }

    std::string number(double value) const {
        std::string text = !std::isfinite(value) ? "" : fmt::format("{}", value);
        std::ranges::replace(text, '.', decimal_mark_);
        return text;
    }

    const Instance& instance_;
    const Table* table_;
    bool solved_;
    Placement placement_;
    char delimiter_ = ',';
    char decimal_mark_ = '.';
};

}  // namespace

std::string rows_csv(const Input& input, const Result& result) {
    return RowWriter(input, result).text();
}

}  // namespace circa::host
