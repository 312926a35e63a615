#include "cli/child_process.hpp"

#include "cli/crash_place.hpp"
#include "cli/terminal.hpp"
#include "core/run/result.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>

namespace circa::cli {
namespace {

using host::Json;

[[noreturn]] void be_the_child(const std::function<Json()>& work, int pipe) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    note_crashes_to(pipe);
    Json message;
    try {
        message = {{"report", work()}, {"failure", ""}};
    } catch (const std::exception& error) {
        message = {{"report", nullptr}, {"failure", error.what()}};
    }
    const std::string text = host::compact_json(message);
    for (std::string_view rest = text; !rest.empty();) {
        const ssize_t written = write(pipe, rest.data(), rest.size());
        if (written < 0 && errno != EINTR) {
            break;
        }
        rest.remove_prefix(std::max<ssize_t>(written, 0));
    }
    std::_Exit(0);
}

/// All that the child writes; nothing if it has not closed the pipe in time.
std::optional<std::string> listen_to(pid_t child, int pipe, double time_limit) {
    constexpr double seconds_after_interrupt = 2;
    const host::Clock::time_point start = host::Clock::now();
    std::string text;
    bool passed_on = false;
    while (host::seconds_since(start) < time_limit) {
        if (interrupt_requested() && !std::exchange(passed_on, true)) {
            kill(child, SIGINT);
            time_limit = std::min(time_limit, host::seconds_since(start) + seconds_after_interrupt);
        }
        if (pollfd waiting{pipe, POLLIN, 0}; poll(&waiting, 1, 50) > 0) {
            std::array<char, 4096> buffer{};
            const ssize_t count = read(pipe, buffer.data(), buffer.size());
            if (count == 0) {
                return text;
            }
            text.append(buffer.data(), std::max<ssize_t>(count, 0));
        }
    }
    return std::nullopt;
}

}  // namespace

ChildReport run_in_child(const std::function<Json()>& work, double time_limit) {
    std::array<int, 2> ends{};
    const pid_t child = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
    if (child < 0) {
        throw Fault("cannot start a process: " + std::generic_category().message(errno));
    }
    if (child == 0) {
        be_the_child(work, ends[1]);
    }
    close(ends[1]);
    const std::optional<std::string> text = listen_to(child, ends[0], time_limit);
    close(ends[0]);
    kill(child, SIGKILL);  // One that has closed the pipe by exiting keeps its own status.
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    if (!text) {
        return {{},
                interrupt_requested()
                    ? "it was interrupted"
                    : fmt::format("it hung, and was ended after {:g} s", time_limit)};
    }
    if (const Json message = Json::parse(*text, nullptr, false); message.is_object()) {
        return {message.at("report"), message.at("failure")};
    }
    return {
        {},
        WIFSIGNALED(status)
            ? fmt::format("it crashed ({}){}", sigdescr_np(WTERMSIG(status)), crash_place(*text))
            : fmt::format("it ended its process, with status {}", WEXITSTATUS(status))};
}

}  // namespace circa::cli
