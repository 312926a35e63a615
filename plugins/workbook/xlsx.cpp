#include "workbook/cell_format.hpp"
#include "workbook/reader.hpp"

#include <fmt/format.h>

#include <charconv>
#include <filesystem>
#include <map>
#include <utility>

namespace circa::workbook {
namespace {

/// The parts that one part refers to.
class Relations : public XmlHandler {
public:
    struct Relation {
        std::string kind;  ///< "worksheet", "styles".
        std::string part;
    };

    Relations(const Archive& archive, const std::filesystem::path& part)
        : folder_(part.parent_path()) {
        const std::string list = folder_ / "_rels" / (part.filename().string() + ".rels");
        if (archive.has(list)) {
            archive.parse(list, *this);
        }
    }

    void open(const Tag& tag) override {
        if (tag.name == "Relationship") {
            const std::string_view type = tag["Type"];
            by_id_[std::string(tag["Id"])] = {
                std::string(type.substr(type.rfind('/') + 1)),
                (folder_ / tag["Target"]).lexically_normal().relative_path()};
        }
    }

    Relation with_id(const std::string& id) const {
        return by_id_.contains(id) ? by_id_.at(id) : Relation{};
    }

    /// Empty if there is none.
    std::string part_of_kind(std::string_view kind) const {
        const auto found = std::ranges::find_if(
            by_id_, [&](const auto& entry) { return entry.second.kind == kind; });
        return found != by_id_.end() ? found->second.part : "";
    }

private:
    std::filesystem::path folder_;
    std::map<std::string, Relation> by_id_;
};

struct Book : XmlHandler {
    explicit Book(const Relations& own) : relations(own) {}

    void open(const Tag& tag) override {
        if (tag.name == "sheet") {
            const auto [kind, part] = relations.with_id(std::string(tag["id"]));
            const std::string_view state = tag["state"];
            sheets.push_back({std::string(tag["name"]), !state.empty() && state != "visible"});
            if (part.empty()) {
                refuse_as_damaged(fmt::format("it lacks the sheet \"{}\"", tag["name"]));
            }
            parts.push_back(part);
        } else if (tag.name == "workbookPr") {
            from_1904 = from_1904 || tag.is_set("date1904");
        } else if (tag.name == "calcPr") {
            awaits_calculation = tag.is_set("fullCalcOnLoad");
        }
    }

    const Relations& relations;
    std::vector<SheetName> sheets;
    std::vector<std::string> parts;
    bool from_1904 = false;
    bool awaits_calculation = false;  ///< A library wrote it, which cannot compute formulas.
};

struct Styles : XmlHandler {
    void open(const Tag& tag) override {
        if (tag.name == "numFmts" || tag.name == "cellXfs") {
            list = tag.name;
        } else if (tag.name == "numFmt" && list == "numFmts") {
            own[tag.count("numFmtId", 0).value_or(0)] = CellFormat::of_code(tag["formatCode"]);
        } else if (tag.name == "xf" && list == "cellXfs") {
            const std::int64_t number = tag.count("numFmtId", 0).value_or(0);
            formats.push_back(own.contains(number) ? own[number] : CellFormat::built_in(number));
        }
    }

    void close(std::string_view name) override {
        if (name == list) {
            list.clear();
        }
    }

    std::string list;  ///< Other lists have the same tags.
    std::map<std::int64_t, CellFormat> own;
    std::vector<CellFormat> formats;  ///< By a cell's style.
};

/// XML cannot hold control characters, so XLSX writes them like _x000D_.
std::string unescaped(std::string text) {
    constexpr std::size_t length = 7;
    for (std::size_t at = 0; (at = text.find("_x00", at)) != std::string::npos; ++at) {
        unsigned char code = 0;
        const char* start = text.data() + at;
        if (at + length <= text.size() && start[length - 1] == '_' &&
            std::from_chars(start + 2, start + length - 1, code, 16).ptr == start + length - 1 &&
            code > 0 && code < 0x80U) {
            text.replace(at, length, 1, static_cast<char>(code));
        }
    }
    std::erase(text, '\r');
    return text;
}

/// The text of a cell or a shared string, without the reading aids of Japanese names.
class CellText {
public:
    void open(std::string_view name) {
        in_reading_aid_ = in_reading_aid_ || name == "rPh";
        in_text_ = (name == "t" || name == "v") && !in_reading_aid_;
        has_value_ = has_value_ || in_text_;
    }

    void close(std::string_view name) {
        in_reading_aid_ = in_reading_aid_ && name != "rPh";
        in_text_ = false;
    }

    void add(std::string_view piece) { append_to_cell(text_, in_text_ ? piece : ""); }
    bool has_value() const { return has_value_; }
    const std::string& text() const { return text_; }

private:
    std::string text_;
    bool in_text_ = false;
    bool in_reading_aid_ = false;
    bool has_value_ = false;
};

struct SharedStrings : XmlHandler {
    explicit SharedStrings(Sheet& keeper) : sheet(keeper) {}

    void open(const Tag& tag) override { current.open(tag.name); }
    void text(std::string_view piece) override { current.add(piece); }

    void close(std::string_view name) override {
        current.close(name);
        if (name == "si") {
            texts.push_back(sheet.keep(unescaped(std::exchange(current, {}).text())));
        }
    }

    Sheet& sheet;
    CellText current;
    std::vector<Sheet::Text> texts;
};

/// Stops at the first cell with content.
struct DataProbe : XmlHandler {
    void open(const Tag& tag) override {
        found = found || tag.name == "v" || tag.name == "is" || (tag.name == "f" && in_cells);
        in_cells = in_cells || tag.name == "sheetData";
    }
    void close(std::string_view name) override { in_cells = in_cells && name != "sheetData"; }
    bool has_enough() const override { return found; }

    bool in_cells = false;
    bool found = false;
};

/// From a name like "C2".
CellPlace place_called(std::string_view name) {
    constexpr std::size_t most_letters = 5;
    const std::size_t letters = name.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    const auto row = letters <= most_letters ? whole_number(name.substr(letters)) : std::nullopt;
    if (letters == 0 || row.value_or(0) == 0) {
        refuse_as_damaged(fmt::format("\"{:.20}\" names no cell", name));
    }
    std::int64_t column = 0;
    for (const char letter : name.substr(0, letters)) {
        column = 26 * column + (letter - 'A' + 1);
    }
    return {std::min<std::int64_t>(*row, INT32_MAX) - 1, column - 1};
}

class Worksheet : public XmlHandler {
public:
    Worksheet(const Book& book, const Styles& styles, SharedStrings& strings)
        : book_(book), styles_(styles), strings_(strings), sheet_(strings.sheet) {}

    void open(const Tag& tag) override {
        if (tag.name == "c") {
            open_cell(tag);
        } else if (tag.name == "row") {
            place_ = {tag.count("r", 1).value_or(place_.row + 2) - 1, -1};
            if (tag.is_set("hidden") || tag.has("ht", "0")) {
                sheet_.hide_rows(place_.row, 1);
            }
        } else if (tag.name == "mergeCell") {
            const std::string_view range = tag["ref"];
            sheet_.merge(place_called(range.substr(0, range.find(':'))),
                         place_called(range.substr(range.find(':') + 1)));
        } else {
            has_formula_ = has_formula_ || tag.name == "f";
            content_.open(tag.name);
        }
    }

    void text(std::string_view piece) override { content_.add(piece); }

    void close(std::string_view name) override {
        content_.close(name);
        if (name == "c") {
            check_formula();
            sheet_.set(place_, shown_text());
        }
    }

    /// Some libraries store 0 for every formula, and leave the sums to the spreadsheet.
    void doubt_zeros() const {
        if (!book_.awaits_calculation || !first_zero_formula_) {
            return;
        }
        if (!has_computed_formula_) {
            refuse_formula(*first_zero_formula_);
        }
        sheet_.warn(
            fmt::format("the formula in {} has the value 0, but may never have been computed; "
                        "recalculate the file in a spreadsheet, and save it",
                        first_zero_formula_->name()));
    }

private:
    void open_cell(const Tag& tag) {
        const std::string_view name = tag["r"];
        place_ = name.empty() ? CellPlace{place_.row, place_.column + 1} : place_called(name);
        if (place_.row < 0) {
            refuse_as_damaged("a cell is in no row");
        }
        type_ = tag["t"];
        style_ = tag.count("s", 0).value_or(0);
        has_formula_ = false;
        content_ = {};
    }

    void check_formula() {
        if (!has_formula_) {
            return;
        }
        const bool may_be_empty = type_ == "str" || type_ == "inlineStr";
        if (!content_.has_value() || (content_.text().empty() && !may_be_empty)) {
            refuse_formula(place_);
        }
        if (content_.text() != "0") {
            has_computed_formula_ = true;
        } else if (!first_zero_formula_) {
            first_zero_formula_ = place_;
        }
    }

    Sheet::Text shown_text() const {
        const std::string& stored = content_.text();
        if (stored.empty()) {
            return {};
        }
        if (type_ == "s") {
            const std::int64_t index = whole_number(stored).value_or(-1);
            if (index < 0 || index >= std::ssize(strings_.texts)) {
                refuse_as_damaged(fmt::format("the text of the cell {} is lost", place_.name()));
            }
            return strings_.texts[index];
        }
        if (type_.empty() || type_ == "n") {
            const bool has_style = style_ < std::ssize(styles_.formats);
            return sheet_.keep(number_text(
                stored, has_style ? styles_.formats[style_] : CellFormat{}, book_.from_1904));
        }
        return sheet_.keep(type_ == "d" ? date_text(stored) : unescaped(stored));
    }

    const Book& book_;
    const Styles& styles_;
    const SharedStrings& strings_;
    Sheet& sheet_;
    CellPlace place_{-1, -1};
    std::string type_;
    std::int64_t style_ = 0;
    CellText content_;
    bool has_formula_ = false;
    bool has_computed_formula_ = false;
    std::optional<CellPlace> first_zero_formula_;
};

}  // namespace

Sheet read_xlsx(const Archive& archive, const std::string& wanted) {
    std::string main_part = Relations(archive, "").part_of_kind("officeDocument");
    main_part = main_part.empty() ? "xl/workbook.xml" : main_part;
    if (!archive.has(main_part) || main_part.ends_with(".bin")) {
        throw Refusal("it is a zip archive, but no workbook that circa reads; save it as .xlsx");
    }
    const Relations relations(archive, main_part);
    Book book(relations);
    archive.parse(main_part, book);
    const std::size_t chosen = choose_sheet(book.sheets, wanted, [&](std::size_t i) {
        DataProbe probe;
        archive.parse(book.parts[i], probe);
        return probe.found;
    });

    Sheet sheet;
    Styles styles;
    SharedStrings strings(sheet);
    if (const std::string part = relations.part_of_kind("styles"); !part.empty()) {
        archive.parse(part, styles);
    }
    if (const std::string part = relations.part_of_kind("sharedStrings"); archive.has(part)) {
        archive.parse(part, strings);
    }
    Worksheet cells(book, styles, strings);
    archive.parse(book.parts[chosen], cells);
    cells.doubt_zeros();
    sheet.finish();
    return sheet;
}

}  // namespace circa::workbook
