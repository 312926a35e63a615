#include "cli/terminal.hpp"

#include "cli/commands.hpp"
#include "core/text/strings.hpp"

#include <fcntl.h>
#include <unistd.h>
#include <circa/basics.hpp>

#include <atomic>
#include <csignal>
#include <cstdio>
#include <mutex>
#include <system_error>

namespace circa::cli {
namespace {

std::atomic<bool> interrupted = false;
bool broken_pipe_deferred = false;

bool is_ignored(int signal) {
    struct sigaction action{};
    return sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

/// SIGINT is taken even if it was ignored, as in a script's background job, so that `kill -INT`
/// always works. Whoever has the others ignored, as nohup does, means it.
void handle_interrupts(void (*handler)(int)) {
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
        if (signal == SIGINT || !is_ignored(signal)) {
            std::signal(signal, handler);
        }
    }
}

/// Writes to standard error in place of the live line, if there is one.
void write_error(const std::string& text, bool stays_live) {
    static std::mutex mutex;
    static bool live = false;
    const std::scoped_lock lock(mutex);
    std::fputs(((live ? "\r\x1b[K" : "") + text).c_str(), stderr);
    live = stays_live;
}

}  // namespace

void occupy_closed_streams() {
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (fcntl(stream, F_GETFD) < 0) {
            open("/dev/null",
                 stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);  // The lowest free one.
        }
    }
}

void print(std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() &&
        std::fflush(stdout) == 0) {
        return;
    }
    const int cause = errno;
    if (interrupted && (cause == EPIPE || cause == EIO)) {
        return;
    }
    if (cause == EPIPE && broken_pipe_deferred) {
        std::signal(SIGPIPE, SIG_DFL);  // `circa ... | head` ends in silence, as other tools do.
        std::raise(SIGPIPE);
    }
    throw Refusal("cannot write to standard output: " + std::generic_category().message(cause));
}

void print_note(std::string_view line) {
    write_error(host::printable(line) + "\n", false);
}

void print_warning(std::string_view text) {
    print_note("circa: warning: " + std::string(text));
}

void show_live_line(std::string_view line) {
    write_error(std::string(line), !line.empty());
}

bool errors_go_to_terminal() {
    return isatty(STDERR_FILENO) == 1;
}

void exit_on_interrupt() {
    handle_interrupts([](int /*signal*/) {
        constexpr std::string_view message = "\ncirca: interrupted before any plan was found\n";
        [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
        std::_Exit(exit_status::interrupted);
    });
}

void defer_interrupt() {
    handle_interrupts([](int /*signal*/) { interrupted = true; });
    if (std::signal(SIGPIPE, SIG_IGN) == SIG_DFL) {
        broken_pipe_deferred = true;
    }
}

bool interrupt_requested() {
    return interrupted;
}

void blame_crashes_on(const std::string& solver) {
    static std::string message;
    message = "circa: " + solver + " crashed; `circa check-plugin` may show where\n";
    for (const int crash : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT}) {
        std::signal(crash, [](int /*signal*/) {
            [[maybe_unused]] const auto written =
                write(STDERR_FILENO, message.data(), message.size());
            std::_Exit(exit_status::fault);
        });
    }
}

}  // namespace circa::cli
