#include "check/solver_checks.hpp"

#include "check/samples.hpp"
#include "check/shapes/shape_sampling.hpp"
#include "core/run/admission.hpp"
#include "core/run/solve.hpp"
#include "core/text/strings.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::host {
namespace {

constexpr int sample_count = 120;
constexpr double seconds_per_sample = 0.25;
/// A solver that uses all its time is tried on fewer samples.
constexpr double seconds_per_check = 3;
/// It goes on for this long while an option has not mattered yet.
constexpr double patient_seconds = 5;

/// A solver under test, with the settings that it needs.
class Trials {
public:
    Trials(std::shared_ptr<Registry> registry, SolverEntry solver,
           const std::vector<std::string>& settings, std::filesystem::path folder)
        : registry_(std::move(registry)),
          solver_(std::move(solver)),
          problem_(registry_->problem(solver_.problem)),
          needed_(needed_options(problem_, *registry_)),
          folder_(std::move(folder)) {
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

    /// Whether samples of the problem can have the option with that key.
    bool applies(const std::string& key) const {
        return problem_.takes(key) || is_own(key) ||
               std::ranges::count(sampling_for(problem_).common_options, key) > 0;
    }

    /// Solves small instances that use these options. Their optima test the solver's claims.
    Verdict small_instances(const OptionNames& tested, bool test_claims,
                            OptionNames plain = {}) const {
        plain.insert(needed_.begin(), needed_.end());
        OptionNames options = plain;
        options.insert(tested.begin(), tested.end());
        const Clock::time_point start = Clock::now();
        int taken = 0;
        int solvable = 0;
        int solved = 0;
        bool mattered = options == plain;
        std::string refusal;
        for (int seed = 0; seed < sample_count &&
                           seconds_since(start) < (mattered ? seconds_per_check : patient_seconds);
             ++seed) {
            const Sample sample = sampling_for(problem_).small_sample(problem_, options, seed);
            try {
                const Input input = read_sample(problem_, sample, *registry_);
                const Result result = solve_sample(sample, input);
                const double optimum =
                    test_claims || !result.solution ? least_cost_of_all(input) : result.objective;
                check_result(result, test_claims ? refuted_claim(result, optimum) : "");
                ++taken;
                solvable += optimum < infinity ? 1 : 0;
                solved += result.solution ? 1 : 0;
                mattered = mattered || optimum != optimum_with(plain, seed);
            } catch (const Refusal& reason) {
                refusal = reason.what();
            } catch (const Fault& fault) {
                return {Verdict::failed,
                        fmt::format("{} (on {})", fault.what(), sample.description)};
            }
        }
        const std::string instances = counted(taken, "instance");
        if (taken == 0) {
            return {Verdict::skipped, "it took no instance: " + refusal};
        }
        if (solved == 0 && solvable > 0) {
            return {Verdict::failed, "it solved none of " + counted(solvable, "instance")};
        }
        if (solvable == 0 || !mattered) {
            return {Verdict::skipped, fmt::format("{} in {}; add your own with --instance",
                                                  solvable == 0 ? "brute force found no solution"
                                                                : "this never changed the optimum",
                                                  instances)};
        }
        return {Verdict::passed, instances};
    }

    /// Some options matter only beside another of the problem's own, such as a fee beside its
    /// column.
    Verdict option(const std::string& key) const {
        Verdict alone = small_instances({key}, true);
        OptionNames others;
        for (const std::string& other : honoured_options(solver_)) {
            if (other != key && is_own(other)) {
                others.insert(other);
            }
        }
        return alone.kind == Verdict::skipped && is_own(key) && !others.empty()
                   ? small_instances({key}, true, others)
                   : alone;
    }

    Verdict own_instance(const Input& input) const {
        try {
            const Result result = solve_input(input, seconds_per_check);
            if (!suits_brute_force(input)) {
                check_result(result, "");
                return {Verdict::skipped, "it is too large for brute force"};
            }
            const double optimum = least_cost_of_all(input);
            check_result(result, refuted_claim(result, optimum));
            return optimum < infinity ? Verdict{}
                                      : Verdict{Verdict::skipped, "brute force found no solution"};
        } catch (const Refusal& reason) {
            return {Verdict::skipped, reason.what()};
        } catch (const Fault& fault) {
            return {Verdict::failed, fault.what()};
        }
    }

    Verdict stopping() const {
        for (const Sample& sample : sampling_for(problem_).large_samples(problem_, needed_)) {
            try {
                const Result result =
                    solve_sample(sample, read_sample(problem_, sample, *registry_));
                if (result.abandoned) {
                    return {Verdict::failed, fmt::format("it went on after should_stop (on {})",
                                                         sample.description)};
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
    bool is_own(const std::string& key) const {
        const auto is_it = [&](const auto* part) { return option_key(part->name) == key; };
        return std::ranges::any_of(problem_.options(), is_it) ||
               std::ranges::any_of(problem_.roles(), is_it);
    }

    std::span<const circa_parameter* const> parameters() const {
        return {solver_.raw->parameters, solver_.raw->parameter_count};
    }

    Result solve_sample(const Sample& sample, const Input& input) const {
        std::vector<std::string> words{"--solver",      solver_.name,
                                       "--plugin-path", solver_.library.string(),
                                       "--time-limit",  brief(seconds_per_sample)};
        for (const std::string& setting : settings_) {
            words.insert(words.end(), {"--set", setting});
        }
        save_sample(problem_, sample, words, folder_);
        return solve_input(input, seconds_per_sample);
    }

    Result solve_input(const Input& input, double seconds) const {
        return solve(
            registry_, input,
            {.solver = solver_.name, .call = {.parameters = settings_, .time_limit = seconds}});
    }

    static void check_result(const Result& result, const std::string& refuted) {
        if (!refuted.empty() || result.abandoned) {
            throw Fault(refuted.empty() ? "it did not stop when asked" : refuted);
        }
    }

    /// NaN if that sample is refused.
    double optimum_with(const OptionNames& options, int seed) const {
        try {
            return least_cost_of_all(
                read_sample(problem_, sampling_for(problem_).small_sample(problem_, options, seed),
                            *registry_));
        } catch (const Refusal&) {
            return NAN;
        }
    }

    std::shared_ptr<Registry> registry_;
    SolverEntry solver_;
    ProblemEntry problem_;
    OptionNames needed_;
    std::filesystem::path folder_;
    std::vector<std::string> settings_;
};

}  // namespace

std::vector<SolverCheck> solver_checks(const std::shared_ptr<Registry>& registry,
                                       const SolverEntry& solver,
                                       const std::vector<std::string>& settings,
                                       const std::vector<OwnInstance>& own,
                                       const std::filesystem::path& folder) {
    const Trials trials(registry, solver, settings, folder);
    std::vector<SolverCheck> checks{
        {"its description is complete", [=] { return trials.description(); }},
        {"its solutions verify", [=] { return trials.small_instances({}, false); }},
        {"its bounds and guarantees hold", [=] { return trials.small_instances({}, true); }}};
    OptionNames all;
    for (const std::string& key : honoured_options(solver)) {
        if (trials.applies(key)) {
            checks.push_back(
                {"it honours " + shown_option(key), [=] { return trials.option(key); }});
            all.insert(key);
        }
    }
    all.erase("no-singletons");  // It goes with few others.
    if (all.size() > 1) {
        checks.push_back(
            {"it honours them together", [=] { return trials.small_instances(all, true); }});
    }
    for (const OwnInstance& instance : own) {
        if (instance.input.problem.name == solver.problem) {
            checks.push_back({"its claims hold on " + instance.words,
                              [=] { return trials.own_instance(instance.input); }});
        }
    }
    checks.push_back({"it stops when asked", [=] { return trials.stopping(); }});
    return checks;
}

}  // namespace circa::host
