#include "cli/checkpoints.hpp"

#include "cli/terminal.hpp"
#include "report/result_json.hpp"

#include <utility>

namespace circa::cli {

Checkpoints::Checkpoints(std::vector<host::OutputFile> files, const host::Input& input)
    : files_(std::move(files)), input_(&input) {
    std::erase_if(files_, [](const host::OutputFile& file) { return file.extension() != ".json"; });
}

void Checkpoints::write(const host::Result& so_far) {
    last_ = so_far;
    for (const host::OutputFile& file : files_) {
        try {
            file.write(host::result_json(*input_, so_far));
        } catch (const Refusal& refusal) {
            if (!std::exchange(warned_, true)) {
                print_warning(refusal.what());
            }
        }
    }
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
