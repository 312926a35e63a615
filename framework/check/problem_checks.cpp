#include "check/problem_checks.hpp"

#include "check/samples.hpp"
#include "check/shapes/shape_sampling.hpp"
#include "core/run/admission.hpp"
#include "core/text/strings.hpp"
#include "io/input/read_input.hpp"
#include "report/text/summary.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

std::string flaw_in_options(const ProblemEntry& problem) {
    const std::vector<Option> all = all_options(problem);
    for (const circa_parameter* option : problem.options()) {
        if (!has_valid_default(*option) ||
            std::ranges::count(all, option->name, &Option::name) > 1) {
            return fmt::format("its option {} has an invalid default, or a name that the host uses",
                               option->name);
        }
    }
    for (const std::string& name : names_in(problem.raw->shape_options)) {
        if (std::ranges::count(all, name, &Option::name) == 0) {
            return "its shape has no option " + in_quotes(name);
        }
    }
    return trim(problem.raw->summary).empty() ? "it lacks a summary" : "";
}

}  // namespace

Verdict check_problem_on_samples(const ProblemEntry& problem, Registry& registry,
                                 const std::filesystem::path& folder) {
    if (const std::string flaw = flaw_in_options(problem); !flaw.empty()) {
        return {Verdict::failed, flaw};
    }
    constexpr int samples = 24;
    const OptionNames needed = needed_options(problem, registry);
    int solvable = 0;
    std::string refusal = "none of them has a solution";
    for (int seed = 0; seed < samples; ++seed) {
        OptionNames options = needed;
        if (const std::size_t turn = seed % (problem.options().size() + 1); turn > 0) {
            options.insert(option_key(problem.options()[turn - 1]->name));
        }
        const Sample sample = sampling_for(problem).small_sample(problem, options, seed);
        save_sample(problem, sample, {"--plugin-path", problem.library.string()}, folder);
        try {
            const Input input = read_sample(problem, sample, registry);
            task_text(input);
            solvable += least_cost_of_all(input) < infinity ? 1 : 0;
        } catch (const Refusal& reason) {
            refusal = reason.what();
        } catch (const Fault& fault) {
            return {Verdict::failed, fmt::format("{} (on {})", fault.what(), sample.description)};
        }
    }
    return solvable > 0 ? Verdict{Verdict::passed, counted(solvable, "instance")}
                        : Verdict{Verdict::skipped, refusal};
}

}  // namespace circa::host
