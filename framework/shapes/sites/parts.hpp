/// The functions of sites_shape; shapes/shape.hpp says what each does.
#pragma once

#include "shapes/shape.hpp"

namespace circa::host::sites {

std::vector<Option> options(const ProblemEntry* problem);
Input read(const InputRequest& request, InputFiles& files, InstanceExtras extras,
           Registry& registry);
std::uint64_t used_options(const Instance& instance);
Verified arrange(const ProblemEntry& problem, const Instance& instance, Solution solution);
void complete(const ProblemEntry& problem, const Instance& instance, Solution& plan);
std::vector<Solution> repairs(const ProblemEntry& problem, const Instance& instance,
                              const Verified& plan);
std::string limits_text(const Input& input);
RecordList records(const Input& input, const Verified& solution, Index most);
std::vector<std::string> remarks(const Input& input, const Verified& solution);
Placement placement(const Input& input, const Verified& solution);
void add_fields(const Input& input, const Verified* solution, nlohmann::ordered_json& result);
Sample small_sample(const ProblemEntry& problem, const OptionNames& options, int seed);
std::vector<Sample> large_samples(const ProblemEntry& problem, const OptionNames& options);
void for_each_solution(const ProblemEntry& problem, const Instance& instance,
                       const std::function<void(const Solution&)>& visit);

}  // namespace circa::host::sites
