#include "cli/solving.hpp"

#include "cli/out_of_memory.hpp"
#include "cli/progress_display.hpp"
#include "cli/terminal.hpp"
#include "report/formats.hpp"
#include "report/result_json.hpp"
#include "report/text/summary.hpp"

namespace circa::cli {
namespace {

constexpr double default_time_limit = 60;

void print_error(const std::string& reason) {
    print_note("circa: " + reason);
}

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
    const auto log = [verbose = line.has("verbose")](int level, const std::string& text) {
        if (level == CIRCA_LOG_WARNING) {
            print_warning(text);
        } else if (verbose) {
            print_note(text);
        }
    };
    host::SolveSettings settings =
        host::checked_settings({.time_limit = line.real("time-limit").value_or(default_time_limit),
                                .gap = line.real("gap").value_or(0),
                                .threads = line.integer("threads"),
                                .seed = line.integer("seed").value_or(0)});
    settings.solver = line.text("solver");
    settings.call.parameters = line.texts("set");
    settings.call.log = log;
    return settings;
}

host::Result solve_with_progress(const std::shared_ptr<host::Registry>& registry,
                                 const host::Input& input, host::SolveSettings settings,
                                 bool quiet) {
    ProgressDisplay display;
    settings.watch = [&, also = std::move(settings.watch)](const host::Progress& now) {
        if (!quiet) {
            display.update(now);
        }
        return (!also || also(now)) && !interrupt_requested();
    };
    defer_interrupt();
    return host::solve(registry, input, settings);
}

void warn_of_early_end(const host::Result& result) {
    if (const std::string warning = host::early_end_warning(result); !warning.empty()) {
        print_warning(warning);
    }
}

int status_for(const host::Result& result) {
    if (result.stopped == host::Stopped::interrupted || interrupt_requested()) {
        return exit_status::interrupted;
    }
    if (result.status == Status::infeasible) {
        return exit_status::infeasible;
    }
    return result.solution ? exit_status::success : exit_status::no_solution;
}

OptionGroup result_options() {
    return {"Output",
            {{"json", "", "Print the result as JSON instead of the summary"},
             {"output,o", "FILE",
              "Also write the result, as .json, .xlsx, .csv, .geojson, .svg or .html; or the "
              "model, as .mps. Repeatable",
              true},
             {"sites-output", "FILE",
              "Write a .csv with a row for each site, its state and its costs"}}};
}

void refuse_json_with_csv(const CommandLine& line) {
    if (line.has("json") && line.has("csv")) {
        throw Refusal("--json and --csv exclude each other; -o writes either to a file");
    }
}

void refuse_unfit_formats(const std::vector<host::OutputFile>& files, const host::Input& input) {
    for (const host::OutputFile& file : files) {
        if (const std::string obstacle = host::format_obstacle(file.form(), input);
            !obstacle.empty()) {
            file.refuse(obstacle);
        }
    }
}

bool report_result(const CommandLine& line, const std::vector<host::OutputFile>& files,
                   const host::Input& input, const host::Result& result) {
    // With the result beside it, nothing is lost.
    if (!line.has("json") && std::ranges::count(files, ".xlsx", &host::OutputFile::form) == 0 &&
        std::ranges::count(files, ".json", &host::OutputFile::form) == 0) {
        for (const host::OutputFile& file : files) {
            if (const std::string loss = host::format_loss(file.form(), input, result);
                !loss.empty()) {
                print_warning(file.name() + ": " + loss);
            }
        }
    }
    const bool written = write_files(files, [&](const std::string& extension) {
        return host::result_as(extension, input, result);
    });
    const bool printed = print_output([&] {
        return line.has("json") ? host::result_json(input, result) : host::summary(input, result);
    });
    return written && printed;
}

bool print_output(const std::function<std::string()>& text) {
    return try_output("to standard output", [&] { print(text()); }, print_error);
}

std::vector<host::OutputFile> output_files(const ProblemLine& command, const Words& extensions,
                                           Words further_inputs) {
    Words inputs = std::move(further_inputs);
    std::ranges::copy(command.input_paths(), std::back_inserter(inputs));
    std::vector<host::OutputFile> files;
    for (const std::string& path : command.line.texts("output")) {
        files.emplace_back(path, extensions, inputs);
    }
    if (command.line.has("sites-output") && !command.problem.has_option("sites-output")) {
        const std::string path = command.line.text("sites-output");
        if (std::ranges::count(command.line.texts("output"), path) > 0) {
            throw Refusal("-o and --sites-output name the same file");
        }
        files.emplace_back(path, Words{".csv"}, inputs).set_form(host::sites_form);
    }
    return files;
}

bool write_files(std::vector<host::OutputFile> files,
                 const std::function<std::string(const std::string& extension)>& text_for) {
    // The result itself comes first: a picture can take long, and a kill often follows SIGTERM.
    std::ranges::stable_partition(
        files, [](const host::OutputFile& file) { return file.form() == ".json"; });
    bool written = true;
    for (const host::OutputFile& file : files) {
        const auto write = [&] { file.write(text_for(file.form())); };
        written = try_output(file.name(), write, print_error) && written;
    }
    return written;
}

}  // namespace circa::cli
