#pragma once

#include "io/tables/text_file.hpp"
#include "report/compare/compared_run.hpp"

#include <filesystem>

namespace circa::host {

/// The runs of a journal's text that had these terms. A line that a kill has cut short is passed
/// over. Throws a Refusal for any other line that is no run.
std::vector<ComparedRun> parse_journal(const TextFile& file, const std::string& terms);

/// The file of --resume. It has a line of JSON for each run that has ended, and only grows.
class Journal {
public:
    /// `terms` is all that decides a run besides its file, its solver and its seed. Throws a
    /// Refusal if the file is no journal, or cannot be written.
    Journal(std::filesystem::path path, std::string terms);

    /// Null if it was not there when the journal was opened.
    const ComparedRun* find(const std::string& file, const std::string& solver,
                            std::uint64_t seed) const;

    /// A run that failed or was interrupted is left out, so that it is tried again.
    void add(const ComparedRun& run) const;

private:
    void append(const std::string& text) const;

    std::filesystem::path path_;
    std::string terms_;
    std::vector<ComparedRun> earlier_;
};

}  // namespace circa::host
