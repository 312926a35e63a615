#pragma once

#include "io/tables/text_file.hpp"

namespace circa::host {

struct FileOption {
    std::string name;
    std::string value;  ///< "true" for a name alone.
    std::int64_t line;
};

/// Lines of NAME = VALUE. A # starts a remark at the start of a line, or between blanks outside
/// quotes. Throws a Refusal.
std::vector<FileOption> parse_options_file(const TextFile& file);

}  // namespace circa::host
