#pragma once

#include <string>
#include <vector>

namespace circa::host {

/// What the user said about a file. Whatever is left empty is detected.
struct ReadOptions {
    std::string format{};
    std::string metric{};
    std::vector<std::string> columns{};  ///< Names, or positions from 1.
    char delimiter = 0;                  ///< ' ' stands for any run of blanks.
    char decimal_mark = 0;
};

}  // namespace circa::host
