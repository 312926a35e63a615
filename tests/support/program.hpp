/// Runs the real program, in a scratch folder.
#pragma once

#include <gmock/gmock.h>

#include <csignal>
#include <filesystem>
#include <string>

namespace circa::test {

struct Outcome {
    int status = -1;
    std::string out;
    std::string err;
};

class ProgramTest : public testing::Test {
protected:
    ProgramTest();
    ~ProgramTest() override;

    void write(const std::string& name, const std::string& text) const;
    std::string read(const std::string& name) const;

    /// Runs a shell line in which `circa` is the program under test.
    Outcome shell(const std::string& line) const;

    /// Like shell(), but sends `signal` once `cue` has appeared in the file, which by default
    /// is standard error.
    Outcome interrupt(const std::string& line, const std::string& cue, int signal = SIGINT,
                      const std::string& file = ".err") const;

    /// Exit status 2, nothing on standard output, and one line that contains `message`.
    void expect_refusal(const std::string& line, const std::string& message) const;

    std::filesystem::path folder_;
};

}  // namespace circa::test
