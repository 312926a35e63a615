#include "check/samples.hpp"

#include "check/shapes/shape_sampling.hpp"
#include "core/run/admission.hpp"
#include "core/run/verify.hpp"
#include "core/text/strings.hpp"
#include "io/input/read_input.hpp"

#include <fstream>

namespace circa::host {
namespace {

std::string sample_file_name(const Sample& sample, const std::string& key) {
    return key + (sample.options.has("format") ? ".txt" : ".csv");
}

std::string shell_word(const std::string& word) {
    if (!word.empty() && word.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_=.,/+") ==
                             std::string::npos) {
        return word;
    }
    std::string quoted = "'";
    for (const char letter : word) {
        quoted += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
    }
    return quoted + "'";
}

}  // namespace

Input read_sample(const ProblemEntry& problem, const Sample& sample, Registry& registry) {
    InputRequest request{problem, sample.options};
    for (const auto& [key, text] : sample.files) {
        request.in_memory.emplace(key, TextFile{sample_file_name(sample, key), text});
    }
    Input input = read_input(std::move(request), registry);
    input.description = sample.description;
    return input;
}

double least_cost_of_all(const Input& input) {
    double least = infinity;
    sampling_for(input.problem)
        .for_each_solution(input.problem, input.instance, [&](const Solution& solution) {
            const Verified verified = evaluate(input.problem, input.instance, solution);
            least = verified.broken_rules.empty() ? std::min(least, verified.objective) : least;
        });
    return least;
}

bool suits_brute_force(const Input& input) {
    constexpr double most_solutions = 3e6;  // Each takes a microsecond or two.
    return sampling_for(input.problem).solution_count(input.instance) <= most_solutions;
}

OptionNames needed_options(const ProblemEntry& problem, Registry& registry) {
    std::vector<OptionNames> choices{{}, {"max-open"}, {"max-distance"}};
    OptionNames all{"max-open", "max-distance"};
    for (const circa_parameter* option : problem.options()) {
        choices.push_back({option_key(option->name)});
        all.insert(option_key(option->name));
    }
    for (const circa_role* role : problem.roles()) {
        choices.push_back({option_key(role->name)});
        all.insert(option_key(role->name));
    }
    for (std::size_t i = 3, single = choices.size(); i < single; ++i) {
        choices.push_back({"max-open", *choices[i].begin()});
    }
    for (const OptionNames& options : choices) {
        constexpr int tries = 10;  // One of each kind of sample.
        for (int seed = 0; seed < tries; ++seed) {
            try {
                read_sample(problem, sampling_for(problem).small_sample(problem, options, seed),
                            registry);
                return options;
            } catch (const Refusal&) {
                continue;
            }
        }
    }
    return all;
}

void save_sample(const ProblemEntry& problem, const Sample& sample,
                 const std::vector<std::string>& words, const std::filesystem::path& folder) {
    if (folder.empty()) {
        return;
    }
    std::filesystem::remove_all(folder);
    std::filesystem::create_directories(folder);
    std::string line = "circa solve " + problem.name;
    for (const auto& [key, text] : sample.files) {
        std::ofstream(folder / sample_file_name(sample, key)) << text;
        line += " " + (key == main_file ? "" : spelled(key) + " ") + sample_file_name(sample, key);
    }
    for (const auto& [name, values] : sample.options.all()) {
        for (const std::string& value : values) {
            line += " " + spelled(name) + (value.empty() ? "" : " " + shell_word(value));
        }
    }
    for (const std::string& word : words) {
        line += " " + shell_word(word);
    }
    std::ofstream(folder / repeat_script) << "cd \"$(dirname \"$0\")\"\n" << line << " \"$@\"\n";
}

}  // namespace circa::host
