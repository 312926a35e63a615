#include "workbook/cell_format.hpp"
#include "workbook/limits.hpp"
#include "workbook/reader.hpp"

#include <set>

namespace circa::workbook {
namespace {

constexpr const char* content_part = "content.xml";

/// Walks the tables of a document. What floats above the cells is skipped, with its text: comments,
/// drawings and their own tables.
class TableWalker : public XmlHandler {
public:
    void open(const Tag& tag) final {
        const bool in_cell = depth_in_cell_ > 0;
        const bool is_cell = tag.name == "table-cell" || tag.name == "covered-table-cell";
        const bool is_paragraph = tag.name == "p" || tag.name == "h";
        if (depth_skipped_ > 0 || (depth_in_cell_ == 1 && !is_paragraph) ||
            tag.name == "annotation" || tag.name == "shapes" || tag.name == "tracked-changes" ||
            tag.name == "dde-links") {
            ++depth_skipped_;
            return;
        }
        depth_in_cell_ += in_cell || is_cell ? 1 : 0;
        if (in_cell) {
            open_in_cell(tag);
        } else if (is_cell) {
            open_cell(tag);
        } else {
            open_other(tag);
        }
    }

    void close(std::string_view name) final {
        if (depth_skipped_ > 0) {
            --depth_skipped_;
        } else if (depth_in_cell_ == 0) {
            close_other(name);
        } else if (--depth_in_cell_ == 0) {
            close_cell();
        }
    }

    void text(std::string_view piece) final {
        if (depth_skipped_ == 0 && depth_in_cell_ > 1) {
            add_text(piece);
        }
    }

private:
    virtual void open_other(const Tag& tag) = 0;
    virtual void open_cell(const Tag& tag) = 0;
    virtual void add_text(std::string_view piece) = 0;
    virtual void open_in_cell(const Tag& /*tag*/) {}
    virtual void close_cell() {}
    virtual void close_other(std::string_view /*name*/) {}

    int depth_skipped_ = 0;
    int depth_in_cell_ = 0;
};

/// Lists the tables that have data, which are the ones that --sheet counts.
class TableList : public TableWalker {
public:
    std::vector<SheetName> sheets;
    std::vector<int> positions;  ///< Among all tables.

private:
    void open_other(const Tag& tag) override {
        if (tag.name == "style") {
            style_ = tag["name"];
        } else if (tag.name == "table-properties" && tag.has("display", "false")) {
            hidden_styles_.insert(style_);
        } else if (tag.name == "table") {
            current_ = {std::string(tag["name"]),
                        hidden_styles_.contains(std::string(tag["style-name"]))};
            ++position_;
        }
    }

    void open_cell(const Tag& tag) override {
        if (!tag["value-type"].empty() || !tag["formula"].empty()) {
            note_data();
        }
    }

    void add_text(std::string_view /*piece*/) override { note_data(); }

    void note_data() {
        if (positions.empty() || positions.back() != position_) {
            sheets.push_back(current_);
            positions.push_back(position_);
        }
    }

    std::string style_;
    std::set<std::string> hidden_styles_;
    SheetName current_;
    int position_ = -1;
};

class TableCells : public TableWalker {
public:
    TableCells(int position, Sheet& sheet) : tables_to_go_(position), sheet_(sheet) {}

private:
    bool is_wanted() const { return tables_to_go_ == -1; }

    void open_other(const Tag& tag) override {
        if (tag.name == "table") {
            --tables_to_go_;
        } else if (tag.name == "table-row" && is_wanted()) {
            row_count_ = tag.count("number-rows-repeated", 1).value_or(1);
            place_.column = 0;
            if (!tag["visibility"].empty() && !tag.has("visibility", "visible")) {
                sheet_.hide_rows(place_.row, row_count_);
            }
        }
    }

    void close_other(std::string_view name) override {
        if (name == "table-row" && is_wanted()) {
            sheet_.repeat_row(place_.row, row_count_ - 1);
            place_.row += row_count_;
        }
    }

    void open_cell(const Tag& tag) override {
        if (!is_wanted()) {
            return;
        }
        column_count_ = tag.count("number-columns-repeated", 1).value_or(1);
        sheet_.merge(place_,
                     {place_.row + tag.count("number-rows-spanned", 1).value_or(1) - 1,
                      place_.column + tag.count("number-columns-spanned", 1).value_or(1) - 1});
        value_ = stored_value(tag);
        is_formula_ = !tag["formula"].empty();
        shown_.clear();
        paragraphs_ = 0;
    }

    /// Nothing if the cell's text is its value.
    static std::optional<std::string> stored_value(const Tag& tag) {
        if (tag.has("value-type", "error")) {
            return std::nullopt;
        }
        if (tag.has("value-type", "boolean")) {
            return tag.is_set("boolean-value") ? "1" : "0";
        }
        if (!tag["date-value"].empty()) {
            return date_text(tag["date-value"]);
        }
        if (!tag["string-value"].empty()) {
            return std::string(tag["string-value"]);
        }
        return tag["value"].empty() ? std::nullopt : std::optional(number_text(tag["value"], {}));
    }

    void open_in_cell(const Tag& tag) override {
        if (tag.name == "line-break" ||
            ((tag.name == "p" || tag.name == "h") && paragraphs_++ > 0)) {
            add_text("\n");
        } else if (tag.name == "tab") {
            add_text("\t");
        } else if (tag.name == "s") {
            add_text(std::string(std::min(tag.count("c", 0).value_or(1), limits::cell_bytes), ' '));
        }
    }

    void add_text(std::string_view piece) override {
        append_to_cell(shown_, is_wanted() ? piece : "");
    }

    void close_cell() override {
        if (!is_wanted()) {
            return;
        }
        if (is_formula_ && !value_ && paragraphs_ == 0) {
            refuse_formula(place_);
        }
        // A postcode's format pads it with zeros.
        const bool is_padded =
            value_ && whole_number(shown_) && whole_number(*value_) == whole_number(shown_);
        const Sheet::Text text = sheet_.keep(value_ && !is_padded ? *value_ : shown_);
        for (std::int64_t copy = 0; copy < column_count_ && text.length > 0; ++copy) {
            sheet_.set({place_.row, place_.column + copy}, text);
        }
        place_.column += column_count_;
    }

    int tables_to_go_;
    Sheet& sheet_;
    CellPlace place_;
    std::int64_t row_count_ = 1;
    std::int64_t column_count_ = 1;
    std::optional<std::string> value_;
    std::string shown_;
    int paragraphs_ = 0;
    bool is_formula_ = false;
};

}  // namespace

Sheet read_ods(const Archive& archive, const std::string& wanted) {
    TableList list;
    archive.parse(content_part, list);
    const std::size_t chosen = choose_sheet(list.sheets, wanted, [](std::size_t) { return true; });
    Sheet sheet;
    TableCells cells(list.positions[chosen], sheet);
    archive.parse(content_part, cells);
    sheet.finish();
    return sheet;
}

}  // namespace circa::workbook
