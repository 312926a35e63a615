#include "report/sheets/xlsx.hpp"

#include "core/text/strings.hpp"

#include <fmt/format.h>
#include <unistd.h>
#include <xlsxwriter.h>

#include <filesystem>
#include <fstream>
#include <sstream>

namespace circa::host {
namespace {

/// libxlsxwriter 1.1.4 writes only to a path.
class ScratchFile {
public:
    ScratchFile() : path_(std::filesystem::temp_directory_path() / "circa-XXXXXX") {
        const int descriptor = mkstemp(path_.data());
        if (descriptor < 0) {
            throw Refusal("a workbook needs room in the folder for temporary files; set TMPDIR");
        }
        close(descriptor);
    }
    ScratchFile(const ScratchFile&) = delete;
    ScratchFile& operator=(const ScratchFile&) = delete;
    ~ScratchFile() { unlink(path_.c_str()); }

    const std::string& path() const { return path_; }

    std::string bytes() const {
        std::ostringstream all;
        all << std::ifstream(path_, std::ios::binary).rdbuf();
        return std::move(all).str();
    }

private:
    std::string path_;
};

/// Excel reads _x0041_ as "A", unless its underscore is itself so escaped (ECMA-376, 22.9.2.19).
std::string with_escapes_guarded(std::string text) {
    for (std::size_t at = 0; (at = text.find("_x", at)) != std::string::npos; ++at) {
        const std::size_t end = text.find_first_not_of("0123456789abcdefABCDEF", at + 2);
        if (end == at + 6 && text[end] == '_') {
            text.insert(at, "_x005F");
            at = end;  // Where that underscore now is.
        }
    }
    return text;
}

std::string number_format(const Cell& cell, const Presentation& words) {
    const auto literal = [](std::string text) {
        constexpr std::size_t longest = 24;
        std::erase(text, '"');
        return text.empty() ? "" : '"' + shortened(text, longest) + '"';
    };
    constexpr double least_in_cents = 0.01;
    if (cell.measure == Measure::given ||
        (cell.number != 0 && std::abs(cell.number) < least_in_cents)) {
        return cell.measure == Measure::share ? "0.000%" : "General";
    }
    switch (cell.measure) {
        case Measure::share: return "0.0%";
        case Measure::distance: return "#,##0.00" + literal(unit_suffix(words));
        case Measure::money:
            return currency_leads(words.currency) ? literal(words.currency) + "#,##0.00"
                                                  : "#,##0.00" + literal(" " + words.currency);
        default: return cell.number == std::round(cell.number) ? "#,##0" : "#,##0.00";
    }
}

class WorkbookWriter {
public:
    explicit WorkbookWriter(const Presentation& words) : words_(words) {
        std::string folder = std::filesystem::path(file_.path()).parent_path();
        lxw_workbook_options options{};
        options.constant_memory = LXW_TRUE;
        options.tmpdir = folder.data();
        book_.reset(workbook_new_opt(file_.path().c_str(), &options));
        if (!book_) {
            throw std::bad_alloc();
        }
        heading_ = workbook_add_format(book_.get());
        format_set_bold(heading_);
        format_set_bg_color(heading_, 0xE3E6EA);
    }

    void add(const Sheet& sheet) {
        lxw_worksheet* page = workbook_add_worksheet(book_.get(), sheet.name.c_str());
        if (page == nullptr || sheet.titles.size() > LXW_COL_MAX) {
            throw Refusal(fmt::format("the sheet {} cannot be made, with its {} columns",
                                      sheet.name, sheet.titles.size()));
        }
        std::vector<std::size_t> widths(sheet.titles.size());
        lxw_row_t row = 0;
        const auto add_row = [&](const CellRow& cells) {
            for (std::size_t column = 0; column < cells.size(); ++column) {
                if (const lxw_error error = write(page, row, static_cast<lxw_col_t>(column),
                                                  cells[column], widths.at(column))) {
                    throw Refusal(fmt::format("row {} of the sheet {} does not fit a workbook: {}",
                                              row + 1, sheet.name, lxw_strerror(error)));
                }
            }
            ++row;
        };
        add_row({sheet.titles.begin(), sheet.titles.end()});
        sheet.rows(add_row);
        constexpr std::size_t widest = 44;
        constexpr std::size_t room_for_filter = 4;
        const auto last = static_cast<lxw_col_t>(widths.size() - 1);
        for (lxw_col_t column = 0; column <= last; ++column) {
            worksheet_set_column(
                page, column, column,
                static_cast<double>(std::min(widths[column] + room_for_filter, widest)), nullptr);
        }
        worksheet_freeze_panes(page, 1, 0);
        worksheet_repeat_rows(page, 0, 0);
        worksheet_set_landscape(page);
        worksheet_fit_to_pages(page, 1, 0);
        worksheet_autofilter(page, 0, 0, row - 1, last);
    }

    std::string finish() {
        if (const lxw_error error = workbook_close(book_.release())) {
            throw Refusal(std::string("the workbook could not be put together: ") +
                          lxw_strerror(error));
        }
        return file_.bytes();
    }

private:
    /// A string is never a formula, whatever it starts with.
    lxw_error write(lxw_worksheet* page, lxw_row_t row, lxw_col_t column, const Cell& cell,
                    std::size_t& width) {
        if (!std::isfinite(cell.number)) {
            width = std::max(width, cell.text.size());
            return worksheet_write_string(page, row, column,
                                          with_escapes_guarded(cell.text).c_str(),
                                          row == 0 ? heading_ : nullptr);
        }
        const std::string code = number_format(cell, words_);
        lxw_format*& format = formats_[code];
        if (format == nullptr) {
            format = workbook_add_format(book_.get());
            format_set_num_format(format, code.c_str());
        }
        constexpr std::size_t room_for_cents = 2;
        width = std::max(width, shown(words_, cell.number, cell.measure).size() + room_for_cents);
        return worksheet_write_number(page, row, column, cell.number, format);
    }

    const Presentation& words_;
    ScratchFile file_;
    /// Closing is the only way to give up its temporary files.
    std::unique_ptr<lxw_workbook, decltype(&workbook_close)> book_{nullptr, workbook_close};
    lxw_format* heading_ = nullptr;
    std::map<std::string, lxw_format*> formats_;
};

}  // namespace

std::string xlsx_of(const std::vector<Sheet>& sheets, const Presentation& words) {
    WorkbookWriter writer(words);
    for (const Sheet& sheet : sheets) {
        writer.add(sheet);
    }
    return writer.finish();
}

}  // namespace circa::host
