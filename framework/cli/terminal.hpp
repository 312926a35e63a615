/// Standard output, standard error and interrupts: Ctrl-C, SIGTERM and SIGHUP.
#pragma once

#include <string_view>

namespace circa::cli {

/// A file would otherwise take the number of a standard stream that was closed at the start, and
/// receive the messages for it. Using such a stream still fails.
void occupy_closed_streams();

/// Writes to standard output. Throws a Refusal if that fails, as on a full disk; but not if the
/// reader went away with an interrupt. Write files first: a broken pipe ends the program.
void print(std::string_view text);

/// Writes one line to standard error, clearing the live line first. Safe from any thread.
void print_note(std::string_view line);
void print_warning(std::string_view text);

/// Replaces the live line at the bottom of a terminal; an empty one clears it.
void show_live_line(std::string_view line);
bool errors_go_to_terminal();

/// From now on an interrupt ends the program at once, with its own exit status.
void exit_on_interrupt();

/// From now on an interrupt is only noted, and a broken pipe on standard error is ignored, so that
/// the best solution can still be written.
void defer_interrupt();
bool interrupt_requested();

/// From now on a crash ends the program as a fault, with a message that names the solver.
void blame_crashes_on(const std::string& solver);

}  // namespace circa::cli
