#include "cli/command_line.hpp"
#include "cli/terminal.hpp"
#include "core/loader/named_metrics.hpp"
#include "core/shapes/shape.hpp"
#include "io/input/read_input.hpp"
#include "io/text/json.hpp"
#include "report/text/columns.hpp"

namespace circa::cli {
namespace {

using host::Json;

std::string list_json(host::Registry& registry) {
    Json json{{"problems", Json::array()},    {"solvers", Json::array()},
              {"metrics", Json::array()},     {"readers", Json::array()},
              {"search_path", Json::array()}, {"skipped", Json::array()},
              {"rules", Json::array()}};
    for (const host::ProblemEntry& problem : registry.problems()) {
        Words options;
        std::ranges::transform(host::all_options(problem), std::back_inserter(options),
                               &Option::name);
        json["problems"].push_back({{"name", problem.name},
                                    {"aliases", host::names_in(problem.raw->aliases)},
                                    {"shape", host::shape_of(problem).name},
                                    {"summary", problem.raw->summary},
                                    {"options", options},
                                    {"library", problem.library.string()}});
    }
    for (const host::RuleEntry& rule : registry.rules()) {
        json["rules"].push_back({{"name", rule.name},
                                 {"value", rule.raw->value},
                                 {"summary", rule.raw->help},
                                 {"library", rule.library.string()}});
    }
    for (const host::ReaderEntry& reader : registry.readers()) {
        json["readers"].push_back({{"name", reader.name},
                                   {"extensions", host::names_in(reader.raw->extensions)},
                                   {"summary", reader.raw->summary},
                                   {"library", reader.library.string()}});
    }
    for (const host::SolverEntry& solver : registry.solvers()) {
        json["solvers"].push_back({{"name", solver.name},
                                   {"problem", solver.problem},
                                   {"summary", solver.raw->summary},
                                   {"library", solver.library.string()}});
    }
    for (const host::MetricListing& metric : host::list_metrics(registry)) {
        json["metrics"].push_back(
            {{"name", metric.name},
             {"summary", metric.summary},
             {"library", metric.library.empty() ? Json() : Json(metric.library.string())}});
    }
    for (const auto& path : registry.search_path()) {
        json["search_path"].push_back(path.string());
    }
    for (const host::SkippedLibrary& skipped : registry.skipped()) {
        json["skipped"].push_back(
            {{"library", skipped.library.string()}, {"reason", skipped.reason}});
    }
    return host::json_text(json);
}

/// Tables under headings, in the order in which the headings first occur.
class Sections {
public:
    void add(const std::string& heading, Words row) {
        auto section = std::ranges::find(sections_, heading, &Section::first);
        if (section == sections_.end()) {
            section = sections_.insert(section, {heading, {}});
        }
        section->second.push_back(std::move(row));
    }

    std::string text() const {
        std::string text;
        for (const auto& [heading, rows] : sections_) {
            text += (text.empty() ? "" : "\n") + heading + "\n" + host::aligned(rows, "ll");
        }
        return text;
    }

private:
    using Section = std::pair<std::string, host::TextRows>;
    std::vector<Section> sections_;
};

std::string list_text(host::Registry& registry) {
    Sections sections;
    for (const host::ProblemEntry& problem : registry.problems()) {
        sections.add("Problems", {problem.name, problem.raw->summary});
    }
    for (const host::SolverEntry& solver : registry.solvers()) {
        sections.add("Solvers for " + solver.problem + ", from " + solver.library.string(),
                     {solver.name, solver.raw->summary});
    }
    for (const host::RuleEntry& rule : registry.rules()) {
        sections.add("Rules, from " + rule.library.string(), {rule.name, rule.raw->value});
    }
    for (const host::MetricListing& metric : host::list_metrics(registry)) {
        sections.add(metric.library.empty() ? "Metrics, built in"
                                            : "Metrics, from " + metric.library.string(),
                     {metric.name, metric.summary});
    }
    for (const host::ReaderEntry& reader : registry.readers()) {
        sections.add("Readers, from " + reader.library.string(),
                     {reader.name, reader.raw->summary});
    }
    for (const auto& path : registry.search_path()) {
        sections.add("Looked for plugins in", {path.string()});
    }
    for (const host::SkippedLibrary& skipped : registry.skipped()) {
        sections.add("Skipped", {skipped.library.string(), skipped.reason});
    }
    return sections.text();
}

}  // namespace

int list_command(const Words& words) {
    const std::optional<CommandLine> line = CommandLine::parse(
        {"list",
         {},
         "Lists the problems, rules, solvers, metrics and readers, where each was found, and which "
         "libraries were skipped and why.",
         "  circa list\n  circa list --plugin-path my-plugins --json\n",
         {{"Output", {{"json", "", "Print JSON"}}}}},
        words);
    if (line) {
        const std::shared_ptr<host::Registry> registry = line->load_plugins();
        print(line->has("json") ? list_json(*registry) : list_text(*registry));
    }
    return exit_status::success;
}

}  // namespace circa::cli
