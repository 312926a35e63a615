#include "core/text/strings.hpp"
#include "support/program.hpp"
#include "support/solving.hpp"
#include "support/workbooks.hpp"
#include "workbook/reader.hpp"

namespace circa::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Lines = std::vector<std::string>;

/// A <sheetData> from lines like "id,x". A cell that starts with '<' is given as its XML.
std::string sheet_data(const Lines& lines) {
    std::string xml;
    for (const std::string& line : lines) {
        xml += "<row>";
        for (const std::string& cell : host::split(line, ',')) {
            if (cell.empty() || cell[0] == '<') {
                xml += cell.empty() ? "<c/>" : cell;
            } else if (host::parse_real(cell)) {
                xml += fmt::format("<c><v>{}</v></c>", cell);
            } else {
                xml += fmt::format(R"(<c t="inlineStr"><is><t>{}</t></is></c>)", cell);
            }
        }
        xml += "</row>";
    }
    return "<sheetData>" + xml + "</sheetData>";
}

std::string one_sheet(const std::string& content) {
    return xlsx_of({{{"one", content}}});
}

workbook::Sheet sheet_in(const std::string& bytes) {
    return workbook::read_sheet(workbook::Archive::of_bytes(bytes), "");
}

/// Each row as "number: cell,cell".
Lines rows_in(const std::string& bytes) {
    Lines rows;
    sheet_in(bytes).for_each_row([&](const Lines& cells, Index number) {
        rows.push_back(fmt::format("{}: {}", number, fmt::join(cells, ",")));
    });
    return rows;
}

std::string refusal_of(const std::string& bytes) {
    return thrown([&] { sheet_in(bytes); });
}

TEST(Xlsx, CellsShowTheirTextOrTheirWholeValue) {
    const std::string bytes =
        xlsx_of({.sheets = {{"one", R"(<sheetData><row r="3"><c r="A3" t="s"><v>0</v></c>
            <c r="C3" s="1"><v>1001</v></c><c s="2"><v>45292</v></c><c s="3"><v>0.126</v></c></row>
            <row r="9"><c r="B9"><f>1+1</f><v>2</v></c></row></sheetData>)"}},
                 .strings = "<si><r><t>Bad </t></r><r><t>Ems</t></r><rPh><t>aid</t></rPh></si>",
                 .styles = R"(<numFmts><numFmt numFmtId="164" formatCode="00000"/>
            <numFmt numFmtId="165" formatCode="0.0 &quot;days&quot;"/></numFmts><cellXfs>
            <xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="14"/><xf numFmtId="165"/></cellXfs>)"});
    EXPECT_THAT(rows_in(bytes), ElementsAre("3: Bad Ems,,01001,2024/01/01,0.126", "9: ,2,,,"));
}

TEST(Xlsx, MergedCellsAreFilledButForATitle) {
    const std::string bytes =
        one_sheet(sheet_data({"Costs", "a,P,1", ",Q,2"}) +
                  R"(<mergeCells><mergeCell ref="A1:C1"/><mergeCell ref="A2:A3"/></mergeCells>)");
    EXPECT_THAT(rows_in(bytes), ElementsAre("1: Costs,,", "2: a,P,1", "3: a,Q,2"));
}

TEST(Xlsx, AFormulaWithoutAValueIsRefused) {
    for (const char* cell : {"<c><f>A1</f></c>", "<c><f>A1</f><v/></c>"}) {
        EXPECT_THAT(refusal_of(one_sheet(sheet_data({"1", std::string("2,") + cell}))),
                    HasSubstr("the cell B2 has a formula whose value was never computed"));
    }
    // A library that cannot compute stores 0.
    EXPECT_THAT(refusal_of(xlsx_of({.sheets = {{"one", sheet_data({"<c><f>2</f><v>0</v></c>"})}},
                                    .settings = R"(<calcPr fullCalcOnLoad="1"/>)"})),
                HasSubstr("never computed"));
}

TEST(Xlsx, HiddenRowsAreReadWithAWarning) {
    const std::string bytes = one_sheet(R"(<sheetData><row><c><v>1</v></c></row>
        <row hidden="1"><c><v>2</v></c></row><row hidden="1"/></sheetData>)");
    EXPECT_THAT(rows_in(bytes), ElementsAre("1: 1", "2: 2"));
    EXPECT_THAT(sheet_in(bytes).warnings(), ElementsAre(HasSubstr("row 2 is hidden")));
}

TEST(Xlsx, NoColumnIsLost) {
    std::string line = "0";
    for (int column = 1; column < 5000; ++column) {
        line += "," + std::to_string(column);
    }
    EXPECT_THAT(rows_in(one_sheet(sheet_data({line}))), ElementsAre("1: " + line));
}

TEST(Workbooks, WhatIsDamagedOrTooLargeIsRefused) {
    const std::string whole = one_sheet(sheet_data({"1,2"}));
    for (const auto& [bytes, message] : std::vector<std::pair<std::string, std::string>>{
             {whole.substr(0, whole.size() / 2), "cut short"},
             {"x,y\n1,2\n", "it is not a workbook"},
             {one_sheet("<sheetData><row><c><v>1</v></c>"),
              "it is damaged: in its part xl/one.xml"},
             {one_sheet(sheet_data({R"(<c t="s"><v>7</v></c>)"})),
              "the text of the cell A1 is lost"},
             {one_sheet(sheet_data({R"(<c r="A99999999"><v>7</v></c>)"})), "beyond the limit"},
             {ods_of(R"(<table><table-row number-rows-repeated="10000000">
                <table-cell number-columns-repeated="90000"><p>7</p></table-cell></table-row></table>)"),
              "larger than the limit"},
             {zip_of({{"content.xml", R"(<!DOCTYPE a [<!ENTITY b "c">]><a/>)"}}),
              "XML entities"}}) {
        EXPECT_THAT(refusal_of(bytes), HasSubstr(message));
    }
}

TEST(Ods, ACommentIsNoPartOfItsCell) {
    const std::string bytes = ods_of(R"(<table name="one"><table-row number-rows-repeated="2">
        <table-cell><annotation><p>check this</p></annotation><p>Bad<s/>Ems</p></table-cell>
        <table-cell value-type="float" value="1.25" number-columns-repeated="2"><p>1,3</p></table-cell>
        </table-row></table>)");
    EXPECT_THAT(rows_in(bytes), ElementsAre("1: Bad Ems,1.25,1.25", "2: Bad Ems,1.25,1.25"));
}

class WorkbookProgram : public ProgramTest {
protected:
    void expect_cost(const std::string& words, const std::string& cost) const {
        const Outcome outcome = shell("circa solve " + words);
        EXPECT_THAT(outcome.out, testing::ContainsRegex("Objective +" + cost + "[ \n]"))
            << words << outcome.err;
    }
};

TEST_F(WorkbookProgram, AHeaderOfTwoRowsIsJoined) {
    write("b.xlsx", one_sheet(sheet_data({"id,Place,,demand", ",x,y,", "a,0,0,1", "b,3,4,2"}) +
                              R"(<mergeCells><mergeCell ref="A1:A2"/><mergeCell ref="B1:C1"/>
                       <mergeCell ref="D1:D2"/></mergeCells>)"));
    expect_cost("kmedian b.xlsx -k 1", "5");
    write("b.csv", "id,Place,,demand\n,x,y,\na,0,0,1\nb,3,4,2\n");
    expect_cost("kmedian b.csv -k 1", "5");
}

TEST_F(WorkbookProgram, EachFileIsToldTheOptionForItsOwnSheet) {
    write("b.xlsx", xlsx_of({{{"shops", sheet_data({"id,x,y", "a,0,0", "b,6,8"})},
                              {"depots", sheet_data({"id,x,y", "P,3,4", "Q,0,0"})},
                              {"today", sheet_data({"id,depot", "a,P", "b,P"})}}}));
    std::string line = "uflp b.xlsx --facilities b.xlsx --start b.xlsx";
    expect_refusal("circa solve " + line, R"("shops", "depots", "today" with --sheet NAME)");
    line += " --sheet shops";
    EXPECT_THAT(shell("circa solve " + line).err, HasSubstr("add --sheet facilities=NAME"));
    line += " --sheet facilities=2";
    expect_refusal("circa solve " + line, "--sheet plan=NAME");
    expect_cost(line + " --sheet plan=today", "5");
}

}  // namespace
}  // namespace circa::test
