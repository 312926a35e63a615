#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace circa::host {

/// A file that -o asks for. Its extension decides the format.
class OutputFile {
public:
    /// Throws a Refusal now, before anything is solved, if the extension is not among `extensions`,
    /// the place cannot be written, or the file is one of `inputs`.
    OutputFile(const std::string& path, const std::vector<std::string>& extensions,
               const std::vector<std::string>& inputs);

    /// What it is to hold: its extension, in lower case and with the dot, unless that does not
    /// tell.
    const std::string& form() const { return form_; }
    void set_form(std::string form) { form_ = std::move(form); }

    /// As the user gave it.
    std::string name() const { return path_.string(); }

    /// Whether `path` leads to this file, however it is spelled or linked. "-" is standard input.
    bool is_same_file(const std::string& path) const;

    [[noreturn]] void refuse(const std::string& cause) const;

    /// Writes the file whole or not at all. Throws a Refusal.
    void write(std::string_view text) const;

private:
    std::filesystem::path path_;
    std::string form_;
};

}  // namespace circa::host
