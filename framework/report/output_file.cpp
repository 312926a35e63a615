#include "report/output_file.hpp"

#include "core/text/strings.hpp"

#include <circa/basics.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>

namespace circa::host {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void cannot_write(const fs::path& path, const std::string& cause) {
    throw Refusal(fmt::format("cannot write {}: {}", printable(path.string()), cause));
}

/// A new file beside the target, which takes its place in one step or else disappears.
class Draft {
public:
    explicit Draft(const fs::path& target) : shown_(target) {
        std::error_code error;
        target_ = fs::weakly_canonical(target, error);  // Through a link, as a plain write goes.
        target_ = error ? target : target_;
        // A killed run can leave its draft behind, and in a container the next has the same id.
        for (int attempt = 0; descriptor_ < 0; ++attempt) {
            path_ = target_.parent_path() / fmt::format(".circa-{}-{}.tmp", gettid(), attempt);
            descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
            check(descriptor_ >= 0 || errno == EEXIST);
        }
    }
    Draft(const Draft&) = delete;
    Draft& operator=(const Draft&) = delete;

    ~Draft() {
        close(descriptor_);
        unlink(path_.c_str());
    }

    void publish(std::string_view text) {
        while (!text.empty()) {
            const ssize_t written = ::write(descriptor_, text.data(), text.size());
            check(written >= 0 || errno == EINTR);
            text.remove_prefix(std::max<ssize_t>(written, 0));
        }
        std::error_code missing;
        if (const fs::file_status old = fs::status(target_, missing); !missing) {
            fs::permissions(path_, old.permissions(), missing);
        }
        check(fsync(descriptor_) == 0 && rename(path_.c_str(), target_.c_str()) == 0);
    }

private:
    void check(bool succeeded) const {
        if (!succeeded) {
            cannot_write(shown_, std::generic_category().message(errno));
        }
    }

    fs::path shown_;
    fs::path target_;
    fs::path path_;
    int descriptor_ = -1;
};

}  // namespace

OutputFile::OutputFile(const std::string& path, const std::vector<std::string>& extensions,
                       const std::vector<std::string>& inputs)
    : path_(path), form_(lower_case(path_.extension().string())) {
    std::error_code ignored;
    for (const std::string& input : inputs) {
        if (is_same_file(input)) {
            cannot_write(path_, "it is an input file");
        }
    }
    if (std::ranges::count(extensions, form_) == 0) {
        cannot_write(path_, "its extension must be " + listed(extensions, "or"));
    }
    if (fs::exists(path_, ignored) &&
        (!fs::is_regular_file(path_, ignored) || access(path_.c_str(), W_OK) != 0)) {
        cannot_write(path_, "it is read-only, or not a regular file");
    }
    const Draft trial(path_);
}

bool OutputFile::is_same_file(const std::string& path) const {
    std::error_code ignored;
    return fs::equivalent(path == "-" ? "/dev/stdin" : path, path_, ignored);
}

void OutputFile::refuse(const std::string& cause) const {
    cannot_write(path_, cause);
}

void OutputFile::write(std::string_view text) const {
    Draft(path_).publish(text);
}

}  // namespace circa::host
