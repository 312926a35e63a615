/// Each way to save a table, against the clean file: for points, clients and sites.
#include "core/text/strings.hpp"
#include "io/text/json.hpp"
#include "support/program.hpp"

#include <gmock/gmock.h>
#include <circa/basics.hpp>

#include <regex>

namespace circa::test {
namespace {

using host::Json;
using Rows = std::vector<std::vector<std::string>>;
using Form = std::function<std::string(Rows)>;

std::string joined(const Rows& rows, const std::string& between = ",",
                   const std::string& end = "\n") {
    std::string text;
    for (const auto& row : rows) {
        for (const std::string& cell : row) {
            text += cell + (&cell == &row.back() ? end : between);
        }
    }
    return text;
}

std::string replaced(const std::string& text, const char* pattern, const char* by) {
    return std::regex_replace(text, std::regex(pattern), by);
}

std::string windows_1252(const Rows& rows) {
    return replaced(joined(rows), "\u00fc", "\xfc");
}

std::string utf_16(const Rows& rows, bool little_endian) {
    std::string bytes = little_endian ? "\xff\xfe" : "\xfe\xff";
    for (const char letter : windows_1252(rows)) {
        bytes += little_endian ? std::string{letter, '\0'} : std::string{'\0', letter};
    }
    return bytes;
}

std::string with_column(Rows rows, const std::string& name, bool first,
                        const std::function<std::string(int)>& cell) {
    for (int row = 0; row < size_of(rows); ++row) {
        rows[row].insert(first ? rows[row].begin() : rows[row].end(), row == 0 ? name : cell(row));
    }
    return joined(rows);
}

std::string as_geojson(const Rows& rows) {
    Json features = Json::array();
    for (const auto& row : std::span(rows).subspan(1)) {
        features.push_back(
            {{"type", "Feature"},
             {"properties", {{"id", row[0]}, {"lat", "a decoy"}, {rows[0][3], std::stod(row[3])}}},
             {"geometry",
              {{"type", "Point"}, {"coordinates", {std::stod(row[2]), std::stod(row[1])}}}}});
    }
    return Json{{"features", features}, {"type", "FeatureCollection"}}.dump(2);
}

std::map<std::string, Form> saved_forms() {
    const auto edited = [](const char* pattern, const char* by) {
        return [=](const Rows& rows) { return replaced(joined(rows), pattern, by); };
    };
    const auto count = [](int row) { return std::to_string(row); };
    return {
        {"byte-order mark", [](const Rows& rows) { return "\xef\xbb\xbf" + joined(rows); }},
        {"UTF-16LE", [](const Rows& rows) { return utf_16(rows, true); }},
        {"UTF-16BE", [](const Rows& rows) { return utf_16(rows, false); }},
        {"Windows-1252", windows_1252},
        {"semicolons", [](const Rows& rows) { return replaced(joined(rows, ";"), "\\.", ","); }},
        {"tabs", edited(",", "\t")},
        {"blanks", edited(",", "   ")},
        {"CRLF", edited("\n", "\r\n")},
        {"CR", edited("\n", "\r")},
        {"no last line end", edited("\n$", "")},
        {"quotes", edited("[^,\n]+", "\"$&\"")},
        {"a title", edited("^", "Survey of 2024, final\n\n")},
        {"empty rows", edited("\n", "\n\n,,,\n")},
        {"letter case", edited("^id,lat,lon,(.)", "ID,LAT,Lon,$1")},
        {"spaces", edited(",", " , ")},
        {"latitude and longitude", edited("lat,lon", "Latitude,Longitude")},
        {"lng", edited("lon", "lng")},
        {"long", edited("lon", "long")},
        {"another order",
         [](Rows rows) {
             std::ranges::for_each(rows, std::ranges::reverse);
             return joined(rows);
         }},
        {"row numbers", [=](const Rows& rows) { return with_column(rows, "", true, count); }},
        {"row numbers last",
         [=](const Rows& rows) { return with_column(rows, "#", false, count); }},
        {"a label",
         [](const Rows& rows) {
             return with_column(rows, "label", false, [](int) { return "7"; });
         }},
        {"GeoJSON", as_geojson}};
}

class SavedForms : public ProgramTest, public testing::WithParamInterface<const char*> {
protected:
    /// The result without its time.
    Json solve(const std::string& line) const {
        const Outcome outcome = shell(line + " --json --threads 1");
        EXPECT_EQ(outcome.err, "");
        Json result = Json::parse(outcome.out, nullptr, false);
        if (result.is_object()) {
            result.erase("seconds");
            result.erase("history");
        }
        return result;
    }

    Rows clients_{{"id", "lat", "lon", "demand"}, {"Gr\u00fcn", "50.5", "10.25", "2.5"},
                  {"b", "50.75", "10", "1"},      {"c", "52", "13.5", "3"},
                  {"d", "52.25", "13", "4"},      {"e", "-1.5", "-3", "1"}};
    Rows sites_{{"id", "lat", "lon", "capacity"},
                {"S\u00fcd", "50.5", "10", "5.5"},
                {"Nord", "52", "13.25", "7"}};
};

INSTANTIATE_TEST_SUITE_P(Of, SavedForms, testing::Values("points", "clients", "sites"),
                         [](const auto& named) { return std::string(named.param); });

TEST_P(SavedForms, EveryFormGivesTheResultOfTheCleanFile) {
    const std::map<std::string, std::string> lines{
        {"points", "circa solve msr FILE -k 3"},
        {"clients", "circa solve ucflp FILE --facilities s.csv"},
        {"sites", "circa solve ucflp c.csv --facilities FILE"}};
    const std::string line = replaced(lines.at(GetParam()), "FILE", "t.csv");
    const Rows& rows = GetParam() == std::string("sites") ? sites_ : clients_;
    write("c.csv", joined(clients_));
    write("s.csv", joined(sites_));
    write("t.csv", joined(rows));
    const Json clean = solve(line);
    ASSERT_EQ(clean["status"], "optimal");
    EXPECT_EQ(solve("cat t.csv | " + replaced(line, "t.csv", "-")), clean);
    EXPECT_EQ(solve("LC_ALL=de_DE.UTF-8 " + line), clean);
    for (const auto& [name, form] : saved_forms()) {
        write("t.csv", form(rows));
        EXPECT_EQ(solve(line), clean) << name;
    }
}

class Limits : public ProgramTest {
protected:
    /// The sanitizer reserves more address space than any cap allows.
    static std::string capped(const std::string& line) {
#ifdef __SANITIZE_ADDRESS__
        return line;
#else
        return "ulimit -v 300000; " + line;
#endif
    }
};

TEST_F(Limits, AHeaderThatPromisesTooMuchIsRefusedUnderAMemoryCap) {
    for (const auto& [words, bytes, message] : std::vector<std::array<std::string, 3>>{
             {"msr -k 1 --format tsplib",
              "DIMENSION: 30000\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0\n",
              "too short"},
             {"msr -k 1 --format tsplib",
              "DIMENSION: 19000000\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n",
              "there are 1"},
             {"msr -k 1 --format tsplib", "DIMENSION: 2000000000\n", "must be from 1 to 20000000"},
             {"msr -k 1 --format dimacs", "p edge 19000000 2000000000\ne 1 2\n", "the file has 1"},
             {"msr -k 1 --format metis", "19000000 2000000000\n2\n1\n", "the file lists 2"},
             {"msr -k 1 --format mtx", "19000000 19000000 2000000000\n1 2\n", "the file has 1"},
             {"msr -k 1 --format pmed", "19000000 2000000000 1\n1 2 3\n", "the file ends"},
             {"ucflp --format holmberg", "19000000 19000000\n1 1\n", "the file ends"},
             {"ucflp --format orlib", "1 19000000\n1 1\n1 1\n", "the file ends"},
             {"ucflp --format tbed", "19000000 19000000\n1 1\n", "the file ends"},
             {"ucflp --format coursera", "19000000 19000000\n1 1\n", "the file ends"}}) {
        write("f", bytes);
        expect_refusal(capped("circa solve " + words + " f"), message);
    }
}

TEST_F(Limits, InputBeyondALimitIsRefusedUnderAMemoryCap) {
    const std::string solve = capped("circa solve msr f -k 1");
    expect_refusal("yes 1 | head -n 20000100 >f; " + solve, "more than the limit of 20000000 rows");
    expect_refusal("yes 1, | head -n 9000000 | tr -d '\\n' >f; " + solve,
                   "line 1: this line is longer than the limit of 16 MiB");
    expect_refusal("yes 1, | head -n 100002 | tr -d '\\n' >f; " + solve, "limit of 100000 columns");
    expect_refusal("yes 1 | head -n 30010 >f; " + solve + " --format matrix", "a matrix");
    expect_refusal("truncate -s 3G f; " + solve, "larger than the limit of 2 GiB");
    write("f", R"({"features": )" + std::string(1'000'000, '['));
    expect_refusal(solve, "nests more than the limit of 64");
}

}  // namespace
}  // namespace circa::test
