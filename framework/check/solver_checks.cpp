#include "check/solver_checks.hpp"

#include "check/solver_samples.hpp"
#include "run/admission.hpp"
#include "run/solve.hpp"
#include "text/strings.hpp"

#include <fmt/core.h>

namespace circa::host {
namespace {

constexpr int sample_count = 120;
constexpr double seconds_per_sample = 0.25;
/// A solver that uses all its time is tried on fewer samples.
constexpr double seconds_per_check = 3;

/// A solver under test, with the settings that it needs.
class Trials {
public:
    Trials(std::shared_ptr<Registry> registry, SolverEntry solver,
           const std::vector<std::string>& settings)
        : registry_(std::move(registry)), solver_(std::move(solver)) {
        for (const auto* parameter : parameters()) {
            if (parameter->default_value == nullptr && parameter->type == CIRCA_PARAMETER_POINTS) {
                settings_.push_back(fmt::format("{}=1", parameter->name));
            }
        }
        std::ranges::copy(settings_for(solver_, settings), std::back_inserter(settings_));
    }

    Verdict description() const {
        const circa_solver& raw = *solver_.raw;
        std::vector<std::string> missing;
        const auto require = [&](const char* text, const std::string& name) {
            if (text == nullptr || trim(text).empty()) {
                missing.push_back(name);
            }
        };
        require(raw.summary, "a summary");
        require(raw.source, "a source");
        require(raw.guarantee, "a guarantee");
        require(raw.requirements, "requirements");
        require(raw.practical_size, "a practical size");
        for (const auto* parameter : parameters()) {
            require(parameter->help, fmt::format("help for {}", parameter->name));
            if (!has_valid_default(*parameter)) {
                missing.push_back(fmt::format("a valid default for {}", parameter->name));
            }
        }
        return missing.empty() ? Verdict{}
                               : Verdict{Verdict::failed, "it lacks " + listed(missing)};
    }

    /// Solves small instances that use these options. Their optima test the solver's claims.
    Verdict small_instances(std::uint64_t options, bool test_claims) const {
        const Clock::time_point start = Clock::now();
        int taken = 0;
        int solvable = 0;
        int solved = 0;
        std::string refusal;
        for (int seed = 0; seed < sample_count && seconds_since(start) < seconds_per_check;
             ++seed) {
            const Sample sample = small_sample(solver_.problem, options, seed);
            try {
                const Result result = solve_sample(sample.input);
                const std::string claim = test_claims ? refuted_claim(result, sample.optimum) : "";
                if (!claim.empty() || result.abandoned) {
                    throw Fault(claim.empty() ? "it did not stop when asked" : claim);
                }
                ++taken;
                solvable += sample.optimum < infinity ? 1 : 0;
                solved += result.solution ? 1 : 0;
            } catch (const Refusal& reason) {
                refusal = reason.what();
            } catch (const Fault& fault) {
                return {Verdict::failed,
                        fmt::format("{} (on {})", fault.what(), sample.input.description)};
            }
        }
        if (taken == 0) {
            return {Verdict::skipped, "it took no instance: " + refusal};
        }
        if (solved == 0 && solvable > 0) {
            return {Verdict::failed,
                    fmt::format("it solved none of {}", counted(solvable, "instance"))};
        }
        return {Verdict::passed, counted(taken, "instance")};
    }

    Verdict stopping() const {
        for (const Input& input : large_samples(solver_.problem, solver_.raw->options)) {
            try {
                const Result result = solve_sample(input);
                if (result.abandoned) {
                    return {Verdict::failed,
                            fmt::format("it went on after should_stop (on {})", input.description)};
                }
                return {Verdict::passed,
                        result.stopped == Stopped::finished ? "it finished first" : ""};
            } catch (const Refusal&) {
                continue;  // A smaller one follows.
            }
        }
        return {Verdict::skipped, "it took no instance"};
    }

private:
    std::span<const circa_parameter* const> parameters() const {
        return {solver_.raw->parameters, solver_.raw->parameter_count};
    }

    Result solve_sample(const Input& input) const {
        return solve(registry_, input,
                     {.solver = solver_.name,
                      .call = {.parameters = settings_, .time_limit = seconds_per_sample}});
    }

    std::shared_ptr<Registry> registry_;
    SolverEntry solver_;
    std::vector<std::string> settings_;
};

}  // namespace

std::vector<SolverCheck> solver_checks(const std::shared_ptr<Registry>& registry,
                                       const SolverEntry& solver,
                                       const std::vector<std::string>& settings) {
    const Trials trials(registry, solver, settings);
    std::vector<SolverCheck> checks{
        {"its description is complete", [=] { return trials.description(); }},
        {"its solutions verify", [=] { return trials.small_instances(0, false); }},
        {"its bounds and guarantees hold", [=] { return trials.small_instances(0, true); }}};
    for (std::uint64_t option = 1; option != 0; option <<= 1U) {
        if ((solver.raw->options & option & options_of(solver.problem)) != 0) {
            checks.push_back({"it honours " + option_names(option).front(),
                              [=] { return trials.small_instances(option, true); }});
        }
    }
    checks.push_back({"it stops when asked", [=] { return trials.stopping(); }});
    return checks;
}

}  // namespace circa::host
