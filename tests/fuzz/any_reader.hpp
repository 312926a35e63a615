/// Every parser behind one function, for the fuzzer and for the tests that keep its findings.
#pragma once

#include <circa/rule_values.hpp>

#include "io/formats/read_table.hpp"
#include "io/formats/readers.hpp"
#include "io/formats/stored_result.hpp"
#include "io/plans/plan_table.hpp"
#include "io/plans/scenarios.hpp"
#include "io/sites/implied_tables.hpp"
#include "io/tables/shape_text.hpp"
#include "io/text/options_file.hpp"
#include "osm/speed_limits.hpp"
#include "report/compare/entrant.hpp"
#include "report/compare/journal.hpp"
#include "report/compare/known_values.hpp"
#include "support/site_tables.hpp"
#include "support/workbooks.hpp"
#include "workbook/reader.hpp"

namespace circa::test {

/// The bytes, cut at their first two '~'.
inline std::array<std::string, 3> three_parts(const std::string& bytes) {
    std::array<std::string, 3> parts;
    std::size_t part = 0;
    for (const char letter : bytes) {
        if (letter == '~' && part < 2) {
            ++part;
        } else {
            parts.at(part) += letter;
        }
    }
    return parts;
}

inline host::TextFile fuzzed_file(const std::string& text) {
    return host::decode_text("f", text);
}

/// For a parser that leaves it to its caller to name the file.
inline void with_file_name(const std::function<void()>& parse) {
    try {
        parse();
    } catch (const Refusal& refusal) {
        fuzzed_file("").refuse(0, refusal.what());
    }
}

inline void read_fuzzed_plan(const std::string& bytes) {
    using Ids = std::vector<std::string>;
    const host::Table input(fuzzed_file("id,x\na,1\nb,2\nc,3\n"), {});
    const bool on_sites = bytes.find('P') != std::string::npos;
    const host::PlanTerms terms{bytes.size() % 2 == 0 ? Ids{"a", "b", "c"} : Ids{"1", "2", "3"},
                                on_sites ? Ids{"P", "Q"} : Ids{}, &input, on_sites};
    const std::optional<host::Table> list = host::bare_site_list(fuzzed_file(bytes), terms);
    host::read_plan_table(list ? *list : host::read_table(fuzzed_file(bytes), {}), terms);
}

inline void read_fuzzed_workbook(const std::string& archive) {
    // A few bytes may lawfully stand for gigabytes, which a fuzzer would take for a fault.
    constexpr std::size_t longest_count = 3;
    constexpr std::string_view repeats = "repeated=";
    for (std::size_t at = 0; (at = archive.find(repeats, at)) != std::string::npos; ++at) {
        const std::size_t first = at + repeats.size() + 1;
        if (archive.find_first_not_of("0123456789", first) - first > longest_count) {
            return;
        }
    }
    with_file_name([&] {
        workbook::read_sheet(workbook::Archive::of_bytes(archive), "")
            .for_each_row([](const std::vector<std::string>& /*cells*/, Index /*row*/) {});
    });
}

/// `parser` is a --format, or one of the names below. Every file is called "f". Throws a Refusal.
inline void read_with(const std::string& parser, const std::string& bytes) {
    if (parser == "result") {
        host::read_result(fuzzed_file(bytes));
    } else if (parser == "plan") {
        read_fuzzed_plan(bytes);
    } else if (parser == "vary") {
        with_file_name([&] {
            host::scenarios_of({host::parse_variation(bytes), host::parse_variation("k=1,2")});
        });
    } else if (parser == "options") {
        host::parse_options_file(fuzzed_file(bytes));
    } else if (parser == "journal") {
        host::parse_journal(fuzzed_file(bytes), "msr");
    } else if (parser == "known") {
        host::read_known_values(host::Table(fuzzed_file(bytes), {}), "msr", {"a/p1.txt", "p2"});
    } else if (parser == "entrant") {
        with_file_name([&] { host::Entrant::parse(bytes); });
    } else if (parser == "rule") {
        with_file_name([&] { parse_range(parse_setting(bytes).limit); });
    } else if (parser == "speed") {
        osm::parse_speed_limit(bytes);
        osm::parse_duration(bytes);
    } else if (parser == "lines") {
        if (!host::parse_lines(bytes)) {
            host::parse_lines(host::geojson_lines(fuzzed_file(bytes)).cell(0, 0));
        }
    } else if (parser == "tables") {
        const auto [clients, sites, costs] = three_parts(bytes);
        site_tables(clients, sites, costs, {}, {"f", "f", "f"});
    } else if (parser == "plants") {
        const auto [sites, plants, inbound] = three_parts(bytes);
        host::SiteTables tables{host::read_table(fuzzed_file(sites), {})};
        tables.plants = {host::read_table(fuzzed_file(plants), {})};
        if (!inbound.empty()) {
            tables.plants->inbound = host::Table(fuzzed_file(inbound), {});
        }
        host::read_facility_tables(std::move(tables), problem_with_capacities(), {},
                                   {.capacity = 1});
    } else if (parser == "costs") {
        host::read_facility_tables(
            host::complete_tables({}, {}, host::Table(fuzzed_file(bytes), {}), {}),
            problem_with_capacities(), {}, {.capacity = 1});
    } else if (parser == "xlsx") {
        const auto [sheet, strings, styles] = three_parts(bytes);
        read_fuzzed_workbook(xlsx_of({{{"one", sheet}}, strings, styles}));
    } else if (parser == "ods") {
        read_fuzzed_workbook(ods_of(bytes));
    } else if (std::ranges::count(host::space_formats(), parser) > 0) {
        host::read_space(fuzzed_file(bytes), {.format = parser});
    } else {
        host::read_facility_benchmark(fuzzed_file(bytes), parser, {});
    }
}

}  // namespace circa::test
