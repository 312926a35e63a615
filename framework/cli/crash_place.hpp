/// Says where a child process crashed.
#pragma once

#include <string>

namespace circa::cli {

/// From now on, a crash first writes a note of its place to that file descriptor.
void note_crashes_to(int descriptor);

/// " in solve(...) at mine.cpp:12", or with the library and an offset; empty if `text` has no note.
std::string crash_place(const std::string& text);

}  // namespace circa::cli
