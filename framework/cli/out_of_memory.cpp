#include "cli/out_of_memory.hpp"

#include "cli/commands.hpp"
#include "core/run/memory.hpp"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#include <circa/basics.hpp>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>

namespace circa::cli {
namespace {

using Complain = std::function<void(const std::string&)>;

/// Also the exit status of the copy.
enum class OutputEnd : std::uint8_t { written, complained, out_of_memory };

/// Ends a copy that waits for a lock which a solver's thread held when it was made. The largest
/// outputs take a few seconds.
constexpr unsigned most_output_seconds = 60;

bool is_output_copy = false;

/// Whether that is why std::terminate was called.
bool has_run_out(const host::MemoryWatch& memory) {
    try {
        if (const std::exception_ptr cause = std::current_exception()) {
            std::rethrow_exception(cause);
        }
    } catch (const std::exception& error) {
        return memory.explains(error);
    } catch (...) {
        return false;
    }
    return memory.saw_failure();
}

bool has_memory_limit() {
    rlimit limit{};
    return (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) ||
           (getrlimit(RLIMIT_DATA, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY);
}

OutputEnd write_here(const std::string& name, const std::function<void()>& write,
                     const Complain& complain) {
    const host::MemoryWatch memory;
    try {
        write();
        return OutputEnd::written;
    } catch (const Refusal& refusal) {
        complain(refusal.what());
    } catch (const std::exception& error) {
        if (memory.explains(error)) {
            return OutputEnd::out_of_memory;
        }
        complain("cannot write " + name + ": " + error.what());
    }
    return OutputEnd::complained;
}

OutputEnd write_in_copy(const std::string& name, const std::function<void()>& write,
                        const Complain& complain) {
    std::signal(SIGCHLD, SIG_DFL);  // If it is ignored, the status of the copy is lost.
    const pid_t copy = fork();
    if (copy < 0) {
        return write_here(name, write, complain);
    }
    if (copy == 0) {
        is_output_copy = true;
        for (const int crash : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT}) {
            std::signal(crash, SIG_DFL);  // No solver runs here, so none is to blame.
        }
        alarm(most_output_seconds);
        // No exception may lead the copy back into the rest of the program.
        [&]() noexcept {  // NOLINT(bugprone-exception-escape)
            std::_Exit(static_cast<int>(write_here(name, write, complain)));
        }();
    }
    int status = 0;
    while (waitpid(copy, &status, 0) < 0 && errno == EINTR) {
    }
    if (WIFEXITED(status)) {
        return static_cast<OutputEnd>(WEXITSTATUS(status));
    }
    if (WTERMSIG(status) == SIGPIPE) {  // print() meant to end the program so.
        std::signal(SIGPIPE, SIG_DFL);
        std::raise(SIGPIPE);
    }
    complain("cannot write " + name + ": " + sigdescr_np(WTERMSIG(status)));
    return OutputEnd::complained;
}

}  // namespace

void handle_fatal_lack_of_memory() {
    static const host::MemoryWatch memory;
    static const std::terminate_handler usual = std::get_terminate();
    std::set_terminate([] {
        if (!has_run_out(memory)) {
            usual();
        }
        if (is_output_copy) {
            std::_Exit(static_cast<int>(OutputEnd::out_of_memory));
        }
        if (gettid() != getpid()) {
            host::halt_thread();
        }
        std::fputs("circa: out of memory\n", stderr);
        std::_Exit(exit_status::fault);
    });
}

bool try_output(const std::string& name, const std::function<void()>& write,
                const Complain& complain) {
    const OutputEnd end = has_memory_limit() ? write_in_copy(name, write, complain)
                                             : write_here(name, write, complain);
    if (end == OutputEnd::out_of_memory) {
        complain("cannot write " + name + ": out of memory");
    }
    return end == OutputEnd::written;
}

}  // namespace circa::cli
