#include "workbook/reader.hpp"

namespace circa::workbook {
namespace {

void read_workbook(const ReadRequest& request, const ReadSink& sink) {
    const Sheet sheet = read_sheet(Archive::of_file(request.path), request.sheet);
    sink.table({});
    sheet.for_each_row(
        [&](const std::vector<std::string>& cells, Index number) { sink.row(cells, number); });
    for (const std::string& warning : sheet.warnings()) {
        sink.warn(warning);
    }
}

}  // namespace

Sheet read_sheet(const Archive& archive, const std::string& wanted) {
    return archive.has("content.xml") ? read_ods(archive, wanted) : read_xlsx(archive, wanted);
}

ReaderType reader() {
    return {.name = "workbook",
            .summary = "A sheet of an Excel or OpenDocument workbook",
            .extensions = {".xlsx", ".xlsm", ".ods"},
            .read = read_workbook};
}

}  // namespace circa::workbook
