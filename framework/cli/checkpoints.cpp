#include "cli/checkpoints.hpp"

#include "cli/out_of_memory.hpp"
#include "cli/terminal.hpp"
#include "report/result_json.hpp"

namespace circa::cli {
namespace {

std::vector<host::OutputFile> json_files(std::vector<host::OutputFile> files) {
    std::erase_if(files, [](const host::OutputFile& file) { return file.form() != ".json"; });
    return files;
}

}  // namespace

void RefreshedFiles::write(const std::function<std::string(const std::string&)>& text_for) {
    const auto warn_once = [&](const std::string& reason) {
        if (!warned_) {
            print_warning(reason);
        }
    };
    for (const host::OutputFile& file : files_) {
        if (!try_output(file.name(), [&] { file.write(text_for(file.form())); }, warn_once)) {
            warned_ = true;
        }
    }
}

Checkpoints::Checkpoints(std::vector<host::OutputFile> files, const host::Input& input)
    : files_(json_files(std::move(files))), input_(&input) {}

void Checkpoints::write(const host::Result& so_far) {
    last_ = so_far;
    files_.write(
        [&](const std::string& /*extension*/) { return host::result_json(*input_, so_far); });
}

void Checkpoints::withdraw_claims() {
    if (last_.solution) {
        host::Result plain = last_;
        plain.lower_bound = -infinity;
        plain.status = plain.status == Status::optimal ? Status::feasible : plain.status;
        write(plain);
    }
}

}  // namespace circa::cli
