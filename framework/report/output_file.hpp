#pragma once

#include "run/input.hpp"
#include "run/result.hpp"

#include <filesystem>

namespace circa::host {

/// A file that -o asks for. Its extension decides the format.
class OutputFile {
public:
    /// Throws a Refusal now, before anything is solved, if the extension is unknown, the place
    /// cannot be written, or the file is one of `inputs`.
    OutputFile(const std::string& path, const std::vector<std::string>& inputs);

    /// Writes the file whole or not at all. Throws a Refusal.
    void write(const Input& input, const Result& result) const;

private:
    std::filesystem::path path_;
};

}  // namespace circa::host
