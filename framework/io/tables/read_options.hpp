#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/rules/applied_rule.hpp"

namespace circa::host {

/// For each role the column that the user chose: a name, a position from 1, or nothing for none.
using RoleChoices = std::map<std::string, std::string>;

/// What the user said about a file. Whatever is left empty is detected.
struct ReadOptions {
    std::string format{};
    std::string metric{};
    std::vector<std::string> columns{};  ///< Names, or positions from 1.
    RoleChoices use{};
    char delimiter = 0;  ///< ' ' stands for any run of blanks.
    char decimal_mark = 0;
    std::vector<RuleUse> rules{};  ///< Their columns are read too.
};

/// What a reader tells the user about its reading.
struct ReadNotes {
    std::vector<std::string> columns{};  ///< For each table, which column served which role.
    std::vector<std::string> warnings{};
};

}  // namespace circa::host
