#include "cli/solving.hpp"

#include "cli/progress_display.hpp"
#include "cli/terminal.hpp"

#include <fmt/core.h>

namespace circa::cli {
namespace {

constexpr double default_time_limit = 60;
constexpr int most_threads = 1024;

}  // namespace

OptionGroup solving_options(const Option& solver) {
    return {"Solving",
            {solver,
             {"set", "KEY=VALUE", "Set a parameter that `circa describe` lists. Repeatable", true},
             {"time-limit", "SECONDS", "Wall time of a solve (default 60; inf for none)"},
             {"gap", "FRACTION",
              "Stop once the answer is proved to be this close to optimal: 0.01 is 1%"},
             {"threads", "N", "Use this many threads (default: all cores)"},
             {"seed", "N", "Seed for random choices (default 0)"}}};
}

host::SolveSettings solve_settings(const CommandLine& line) {
    const double time_limit = line.real("time-limit").value_or(default_time_limit);
    const double gap = line.real("gap").value_or(0);
    const std::int64_t threads = line.integer("threads").value_or(0);
    const std::int64_t seed = line.integer("seed").value_or(0);
    if (time_limit <= 0) {
        throw Refusal(fmt::format("--time-limit must be above 0, but is {}", time_limit));
    }
    if (gap < 0 || gap >= 1) {
        throw Refusal(
            fmt::format("--gap is a fraction from 0 to below 1, where 0.01 is 1%, but is {}", gap));
    }
    if (line.has("threads") && (threads < 1 || threads > most_threads)) {
        throw Refusal(
            fmt::format("--threads must be from 1 to {}, but is {}", most_threads, threads));
    }
    if (seed < 0) {
        throw Refusal(fmt::format("--seed must be at least 0, but is {}", seed));
    }
    const auto log = [verbose = line.has("verbose")](int level, const std::string& text) {
        if (level == CIRCA_LOG_WARNING) {
            print_warning(text);
        } else if (verbose) {
            print_note(text);
        }
    };
    return {.solver = line.text("solver"),
            .threads = static_cast<int>(threads),
            .call = {.parameters = line.texts("set"),
                     .time_limit = time_limit,
                     .gap = gap,
                     .seed = static_cast<std::uint64_t>(seed),
                     .log = log}};
}

host::Result solve_with_progress(const std::shared_ptr<host::Registry>& registry,
                                 const host::Input& input, host::SolveSettings settings,
                                 bool quiet) {
    ProgressDisplay display;
    settings.watch = [&](const host::Progress& now) {
        if (!quiet) {
            display.update(now);
        }
        return !interrupt_requested();
    };
    defer_interrupt();
    return host::solve(registry, input, settings);
}

std::vector<host::OutputFile> output_files(const CommandLine& line, const Words& extensions) {
    const Words inputs{line.operand(1), line.text("facilities"), line.text("costs")};
    std::vector<host::OutputFile> files;
    for (const std::string& path : line.texts("output")) {
        files.emplace_back(path, extensions, inputs);
    }
    return files;
}

bool write_files(const std::vector<host::OutputFile>& files,
                 const std::function<std::string(const std::string& extension)>& text_for) {
    bool written = true;
    for (const host::OutputFile& file : files) {
        try {
            file.write(text_for(file.extension()));
        } catch (const Refusal& refusal) {
            print_note(fmt::format("circa: {}", refusal.what()));
            written = false;
        }
    }
    return written;
}

}  // namespace circa::cli
