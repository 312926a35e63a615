#include "cli/crash_place.hpp"

#include "core/text/strings.hpp"

#include <dlfcn.h>
#include <execinfo.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <span>

namespace circa::cli {
namespace {

constexpr std::string_view crash_marker = "\ncrash at ";
int crash_descriptor = -1;

bool is_plugin(const char* library) {
    void* handle =
        library != nullptr && *library != '\0' ? dlopen(library, RTLD_LAZY | RTLD_NOLOAD) : nullptr;
    return handle != nullptr && dlsym(handle, "circa_plugin_entry") != nullptr;
}

/// These calls are not safe in a signal handler, but the process is lost anyway, and its parent
/// ends it if it hangs.
void note_crash(int signal) {
    std::signal(signal, SIG_DFL);
    std::array<void*, 64> frames{};
    const int count = backtrace(frames.data(), frames.size());
    for (void* frame : std::span(frames).first(count)) {
        if (Dl_info found{}; dladdr(frame, &found) != 0 && is_plugin(found.dli_fname)) {
            // Most frames hold the address after a call, which can belong to the next line.
            const std::ptrdiff_t offset =
                static_cast<char*>(frame) - static_cast<char*>(found.dli_fbase) - 1;
            dprintf(crash_descriptor, "%s0x%tx %s", std::string(crash_marker).c_str(), offset,
                    found.dli_fname);
            break;
        }
    }
    raise(signal);
}

/// The function and the line, by binutils' addr2line; nothing if that is not installed.
std::vector<std::string> source_place(std::string library, std::string offset) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) {
        return {};
    }
    posix_spawn_file_actions_t actions{};
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    std::string program = "addr2line";
    std::string flags = "-Cfse";
    const std::array<char*, 5> words{program.data(), flags.data(), library.data(), offset.data(),
                                     nullptr};
    pid_t child = 0;
    const bool started =
        posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environ) == 0;
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    std::string text;
    std::array<char, 1024> buffer{};
    for (ssize_t count = 0; (count = read(ends[0], buffer.data(), buffer.size())) > 0;) {
        text.append(buffer.data(), count);
    }
    close(ends[0]);
    if (started) {
        waitpid(child, nullptr, 0);
    }
    return host::split(text, '\n');
}

}  // namespace

void note_crashes_to(int descriptor) {
    crash_descriptor = descriptor;
    for (const int crash : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT}) {
        std::signal(crash, note_crash);
    }
}

std::string crash_place(const std::string& text) {
    const std::size_t start = text.rfind(crash_marker);
    if (start == std::string::npos) {
        return "";
    }
    const std::string note = text.substr(start + crash_marker.size());
    const std::string offset = note.substr(0, note.find(' '));
    const std::string library = note.substr(std::min(offset.size() + 1, note.size()));
    const std::vector<std::string> source = source_place(library, offset);
    const auto is_known = [&](std::size_t line) {
        return source.size() > line && !source[line].starts_with("??") &&
               !source[line].ends_with('?');
    };
    constexpr std::size_t longest_name = 120;
    return (is_known(0) ? " in " + host::shortened(source[0], longest_name) : "") + " at " +
           (is_known(1)
                ? source[1]
                : fmt::format("{}+{}", std::filesystem::path(library).filename().string(), offset));
}

}  // namespace circa::cli
