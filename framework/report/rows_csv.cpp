/// The user's own rows, each with where it went.
#include "io/tables/table.hpp"
#include "io/text/escape.hpp"
#include "report/formats.hpp"
#include "report/shapes/shape_reporting.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

using Cells = std::vector<std::string>;

class RowWriter {
public:
    explicit RowWriter(const Input& input)
        : input_(input), shape_(reporting_for(input.instance)), table_(input.source->rows.get()) {
        // A file with semicolons comes from a spreadsheet that expects them back.
        if (table_ != nullptr && table_->delimiter() == ';') {
            delimiter_ = ';';
            decimal_mark_ = table_->shows_decimal_points() ? '.' : ',';
        }
    }

    std::string text(const Result& result) const {
        std::string text = csv_line(header(result), delimiter_);
        shape_.add_rows(input_, result, [&](Index item, const std::vector<CsvCell>& added) {
            text += csv_line(joined(result, item, added), delimiter_);
        });
        // Without a byte-order mark Excel garbles accents; with one, some scripts misread the
        // header.
        const bool ascii =
            std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80U; });
        return ascii ? text : "\ufeff" + text;
    }

private:
    Cells header(const Result& result) const {
        Cells names;
        for (Index column = 0; table_ != nullptr && column < table_->width(); ++column) {
            names.push_back(table_->has_header() ? table_->name(column)
                                                 : fmt::format("column_{}", column + 1));
        }
        if (table_ == nullptr) {
            names.emplace_back("id");
        }
        // The shape's columns come last, since a reader knows circa's own output by them.
        Cells further;
        std::ranges::transform(item_figures(result), std::back_inserter(further),
                               &ItemFigure::name);
        further.insert(further.end(), shape_.csv_columns.begin(), shape_.csv_columns.end());
        if (input_.problem.has(CIRCA_PROBLEM_SPLITS_DEMAND)) {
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

    /// The user's own cells, the item's figures, and then these.
    Cells joined(const Result& result, Index item, const std::vector<CsvCell>& added) const {
        Cells cells;
        for (Index column = 0; table_ != nullptr && column < table_->width(); ++column) {
            cells.emplace_back(table_->cell(item, column));
        }
        if (table_ == nullptr) {
            cells.push_back(input_.instance.id(item));
        }
        for (const ItemFigure& figure : item_figures(result)) {
            cells.push_back(number(figure.values[item]));
        }
        for (const CsvCell& cell : added) {
            const double* value = std::get_if<double>(&cell);
            cells.push_back(value != nullptr ? number(*value) : std::get<std::string>(cell));
        }
        return cells;
    }

    std::string number(double value) const {
        std::string text = !std::isfinite(value) ? "" : fmt::format("{}", value);
        std::ranges::replace(text, '.', decimal_mark_);
        return text;
    }

    const Input& input_;
    const ShapeReporting& shape_;
    const Table* table_;
    char delimiter_ = ',';
    char decimal_mark_ = '.';
};

}  // namespace

std::string rows_csv(const Input& input, const Result& result) {
    return RowWriter(input).text(result);
}

}  // namespace circa::host
