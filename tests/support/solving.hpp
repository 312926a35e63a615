/// Runs solvers as a user does: from their shared libraries, through the host.
#pragma once

#include "core/run/solve.hpp"
#include "io/input/input.hpp"

#include <gmock/gmock.h>

namespace circa::test {

/// The bundled plugins, and those named here from tests/fixtures.
std::shared_ptr<host::Registry> registry_with(const std::vector<std::string>& fixtures = {});

host::Result run(const std::string& solver, const Instance& instance, int threads = 1,
                 std::vector<std::string> parameters = {});

/// By the bundled problem's own verifier.
host::Verified verified_by_problem(const Instance& instance, Solution solution);

using Texts = std::map<std::string, std::string>;

/// As the command line reads it. `files` has the text of "data", "facilities" and so on. The
/// option "use" may list several roles, with commas between.
host::Input input_of(const std::string& problem, const Texts& files, const Texts& options = {});

/// For testing a solver's parts: a host that never asks for a stop, and takes no other call.
Context patient_host();

/// The result is a proof that `optimum` is optimal, or that nothing is if it is infinite.
void expect_proved(const host::Result& result, double optimum);

/// The result claims nothing that `optimum` contradicts.
void expect_truthful(const host::Result& result, double optimum);

/// That, and it states this factor for the cost and keeps it.
void expect_within(const host::Result& result, double optimum, double factor);

/// The message of the exception of that type that `action` throws.
template <class Error = Refusal, class Action>
std::string thrown(const Action& action) {
    try {
        action();
    } catch (const Error& error) {
        return error.what();
    }
    return "nothing was thrown";
}

/// Runs each test on 1, 2 and 4 threads.
class OnThreads : public testing::TestWithParam<int> {
protected:
    static int threads() { return GetParam(); }
};

#define CIRCA_ON_THREADS(suite)                                        \
    INSTANTIATE_TEST_SUITE_P(Threads, suite, testing::Values(1, 2, 4), \
                             testing::PrintToStringParamName())

}  // namespace circa::test
