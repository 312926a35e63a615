/// Reading, saving and brute force for the random instances of any problem.
#pragma once

#include "check/shapes/sample.hpp"
#include "core/loader/registry.hpp"
#include "io/input/input.hpp"

namespace circa::host {

/// An instance that a plugin's author gave, with the words that named it.
struct OwnInstance {
    std::string words;
    Input input;
};

/// As a user's files would be read. Throws a Refusal.
Input read_sample(const ProblemEntry& problem, const Sample& sample, Registry& registry);

/// The least cost of a solution that breaks no rule; infinite if there is none.
double least_cost_of_all(const Input& input);

/// Whether brute force on it takes no more than a few seconds.
bool suits_brute_force(const Input& input);

/// The options without which the problem takes no sample, such as -k.
OptionNames needed_options(const ProblemEntry& problem, Registry& registry);

/// The name of the script that save_sample() writes.
inline constexpr const char* repeat_script = "repeat.sh";

/// Writes the sample's files into the folder, with a script that solves them with these further
/// words. An empty folder stands for nowhere.
void save_sample(const ProblemEntry& problem, const Sample& sample,
                 const std::vector<std::string>& words, const std::filesystem::path& folder);

}  // namespace circa::host
