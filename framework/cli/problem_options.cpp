#include "cli/problem_options.hpp"

#include "cli/progress_display.hpp"
#include "cli/terminal.hpp"
#include "core/text/strings.hpp"
#include "io/input/read_input.hpp"
#include "io/input/rule_input.hpp"
#include "io/input/shape_reading.hpp"
#include "io/plans/plan.hpp"
#include "io/text/options_file.hpp"

namespace circa::cli {
namespace {

using Problems = std::vector<host::ProblemEntry>;

/// An option's values, before the words can be parsed.
Words values_among(const Words& words, const std::string& option) {
    Words values;
    for (std::size_t i = 0; i < words.size() && words[i] != "--"; ++i) {
        if (words[i] == option && i + 1 < words.size() && !words[i + 1].starts_with("--")) {
            values.push_back(words[++i]);
        } else if (words[i].starts_with(option + "=")) {
            values.push_back(words[i].substr(option.size() + 1));
        }
    }
    return values;
}

/// The plugins say which options there are, so their paths are needed first.
std::shared_ptr<host::Registry> plugins_named_in(const Words& words) {
    CommandLine line;
    for (const std::string& path : values_among(words, "--plugin-path")) {
        line.add("plugin-path", path);
    }
    for (const std::string& path : values_among(words, "--options")) {
        // A pipe can be read only once.
        if (std::error_code ignored; std::filesystem::is_regular_file(path, ignored)) {
            for (const host::FileOption& given : host::parse_options_file(host::read_text(path))) {
                if (given.name == "plugin-path") {
                    line.add(given.name, path_beside(path, given.value));
                }
            }
        }
    }
    return line.load_plugins();
}

std::vector<OptionGroup> problem_groups(const Problems& problems) {
    std::vector<OptionGroup> groups;
    for (const host::ShapeReading* shape : {&host::points::reading, &host::sites::reading}) {
        Words names;
        for (const host::ProblemEntry& problem : problems) {
            if (&host::reading_for(problem) == shape) {
                names.push_back(problem.name);
            }
        }
        groups.push_back({shape->title, shape->options(nullptr), host::listed(names)});
    }
    for (const host::ProblemEntry& problem : problems) {
        if (!problem.options().empty()) {
            groups.push_back({"Options of " + problem.name, host::own_options(problem)});
        }
    }
    // A problem's own option may hide a rule from it.
    const auto most_rules = std::ranges::max_element(
        problems, {}, [](const host::ProblemEntry& problem) { return problem.rules.size(); });
    if (most_rules != problems.end() && !most_rules->rules.empty()) {
        groups.push_back({"Rules for the problems on sites", host::rule_options(*most_rules)});
    }
    groups.push_back({"Input", host::reading_options()});
    groups.push_back({"Your words in the outputs", host::presentation_options({})});
    return groups;
}

/// Two problems may give one name to different options. The first in `problems` decides.
std::optional<CommandLine> parse_for(Syntax syntax, const Problems& problems, const Words& words) {
    const std::vector<OptionGroup> groups = problem_groups(problems);
    syntax.groups.insert(syntax.groups.begin(), groups.begin(), groups.end());
    for (const host::ProblemEntry& problem : problems) {
        syntax.entries.push_back({problem.name, problem.raw->summary});
    }
    syntax.preferred = problems.empty() ? std::vector<Option>() : host::own_options(problems[0]);
    syntax.stand_in = "costs";
    return CommandLine::parse(std::move(syntax), words);
}

/// How the problems on points take what these options give to those on sites.
std::string other_way_for(const std::string& option) {
    if (option == "costs") {
        return "; give the distances as FILE, with --format matrix or --format pairs";
    }
    return option == "network" ? "; give the network as FILE, with --format edges" : "";
}

void refuse_foreign_options(const CommandLine& line, const host::ProblemEntry& problem,
                            const Problems& known) {
    const std::vector<Option> own = host::all_options(problem);
    for (const OptionGroup& group : problem_groups(known)) {
        for (const Option& option : group.options) {
            if (line.has(option.name) && std::ranges::count(own, option.name, &Option::name) == 0) {
                throw Refusal(host::spelled(option.name) + " does not apply to " + problem.name +
                              other_way_for(option.name));
            }
        }
    }
}

}  // namespace

std::optional<ProblemLine> ProblemLine::parse(const Syntax& syntax, const Words& words) {
    const std::shared_ptr<host::Registry> registry = plugins_named_in(words);
    const auto position = static_cast<std::size_t>(
        std::ranges::find(syntax.operands, std::string_view("PROBLEM")) - syntax.operands.begin());
    // Loading every plugin takes longer than a small solve, so the named one is tried alone first.
    Problems known = registry->problems_among(words);
    std::optional<CommandLine> line;
    if (known.size() == 1 &&
        std::ranges::count(words, "--help") + std::ranges::count(words, "-h") == 0) {
        try {
            line = parse_for(syntax, known, words);
            if (!line) {
                return std::nullopt;
            }
        } catch (const Refusal&) {
            line.reset();  // The second reading says why, and knows the other problems' options.
        }
    }
    if (!line) {
        const Problems named = std::exchange(known, registry->problems());
        std::ranges::stable_partition(known, [&](const host::ProblemEntry& problem) {
            return std::ranges::count(named, problem.name, &host::ProblemEntry::name) > 0;
        });
        line = parse_for(syntax, known, words);
    }
    if (!line) {
        return std::nullopt;
    }
    const host::ProblemEntry& problem = registry->problem(line->operand(position));
    refuse_foreign_options(*line, problem, known);
    return ProblemLine{*line, registry, problem, line->operand(position + 1)};
}

host::InputRequest ProblemLine::request(double time_limit) const {
    return {.problem = problem,
            .options = line.values(),
            .path = path,
            .watch = reading_watch(time_limit, line.has("quiet"))};
}

host::Input ProblemLine::read_input(host::InputRequest asked) const {
    host::Input input = host::read_input(std::move(asked), *registry);
    show_live_line("");
    std::ranges::for_each(input.notes.warnings, print_warning);
    return input;
}

host::Plan ProblemLine::read_plan(const std::string& plan_path, const host::Input& input) const {
    host::InputRequest request;
    request.options.add(host::plan_file, plan_path);
    host::Plan plan = host::read_plan(std::move(request), input, registry);
    std::ranges::for_each(plan.warnings, print_warning);
    return plan;
}

Words ProblemLine::input_paths() const {
    Words paths{path, line.text("options")};
    for (const Option& option : host::all_options(problem)) {
        if (option.value == "FILE") {
            paths.push_back(line.text(option.name));
        }
    }
    return paths;
}

}  // namespace circa::cli
