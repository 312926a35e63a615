#include "search/threshold.hpp"

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <optional>
#include <string>

namespace circa::engines {
namespace {

const char* environment_variable(const char* name) {
    return std::getenv(name);  // NOLINT(concurrency-mt-unsafe): tests set it between solves.
}

std::optional<std::int64_t> lowered_value(const char* name) {
    // Outside of tests the environment is thus read only once, and a threshold costs nothing.
    static const bool may_be_lowered = environment_variable("CIRCA_THRESHOLDS") != nullptr;
    const char* given = may_be_lowered ? environment_variable("CIRCA_THRESHOLDS") : nullptr;
    if (given == nullptr || *given == '\0') {
        return std::nullopt;
    }
    const std::string words = std::string(" ") + given;
    const std::string key = std::string(" ") + name + "=";
    const std::size_t place = words.find(key);
    if (place == std::string::npos) {
        return std::nullopt;
    }
    return std::strtoll(words.c_str() + place + key.size(), nullptr, 10);
}

}  // namespace

std::int64_t Threshold::value() const {
    return std::clamp<std::int64_t>(lowered_value(name_).value_or(usual_), 1, usual_);
}

void Threshold::log_passage() const {
    if (const char* path =
            lowered_value(name_) ? environment_variable("CIRCA_THRESHOLD_LOG") : nullptr) {
        std::ofstream(path, std::ios::app) << name_ << '\n';
    }
}

}  // namespace circa::engines
