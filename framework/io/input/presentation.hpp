/// The user's words for the outputs. They change no result.
#pragma once

#include "io/input/request.hpp"

namespace circa::host {

/// Each text is empty unless the user gave it.
struct Presentation {
    std::string title{};
    std::string currency{};
    std::string unit{};  ///< Of distances. If the user names none, the one that the input shows.
    std::string tiles{};
    std::string tile_origin{};  ///< Their scheme and host, as a page's policy allows them.
    std::string attribution{};
    std::optional<Index> label{};       ///< The column that names a point or a client.
    std::optional<Index> site_label{};  ///< Likewise, in the sites' table.
};

struct Input;

/// Without those whose names the problem has taken for options of its own.
std::vector<Option> presentation_options(const ProblemEntry& problem);

/// Takes the roles label and site-label out of `use`, unless they are the problem's own.
RoleChoices take_label_roles(const ProblemEntry& problem, RoleChoices& use);

/// Sets the input's presentation. Throws a Refusal.
void read_presentation(const OptionValues& options, Input& input);

}  // namespace circa::host
