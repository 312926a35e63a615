/// Standard output, standard error and Ctrl-C.
#pragma once

#include <string_view>

namespace circa::cli {

/// Writes to standard output. Throws a Refusal if that fails, as on a full disk.
void print(std::string_view text);

/// Writes one line to standard error, clearing the live line first. Safe from any thread.
void print_note(std::string_view line);
void print_warning(std::string_view text);

/// Replaces the live line at the bottom of a terminal; an empty one clears it.
void show_live_line(std::string_view line);
bool errors_go_to_terminal();

/// From now on Ctrl-C ends the program at once, with its own exit status.
void exit_on_interrupt();

/// From now on Ctrl-C is only noted, so that the best solution can still be written.
void defer_interrupt();
bool interrupt_requested();

/// From now on a crash ends the program as a fault, with a message that names the solver.
void blame_crashes_on(const std::string& solver);

}  // namespace circa::cli
