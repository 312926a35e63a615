#include "report/compare/journal.hpp"

#include "core/text/strings.hpp"
#include "io/tables/scanner.hpp"

#include <fstream>

namespace circa::host {
namespace {

constexpr std::string_view line_start = R"({"terms":)";

}  // namespace

std::vector<ComparedRun> parse_journal(const TextFile& file, const std::string& terms) {
    std::vector<ComparedRun> runs;
    for (Scanner lines(file); lines.has_line();) {
        const Scanner line = lines.next_line();
        const std::string_view text = trim(line.rest());
        const Json message = Json::parse(text, nullptr, false);
        if (message.is_discarded() &&
            (text.starts_with(line_start) || line_start.starts_with(text))) {
            continue;
        }
        try {
            if (message.at("terms") == terms) {
                runs.push_back(ComparedRun::from_message(message));
            }
        } catch (const std::exception&) {
            line.refuse("this is no run of `circa compare`; give --resume a file of its own");
        }
    }
    return runs;
}

Journal::Journal(std::filesystem::path path, std::string terms)
    : path_(std::move(path)), terms_(std::move(terms)) {
    std::error_code error;
    const bool has_text = std::filesystem::file_size(path_, error) > 0 && !error;
    const TextFile file = has_text ? read_text(path_.string()) : TextFile();
    earlier_ = parse_journal(file, terms_);
    append(has_text && !file.text.ends_with('\n') ? "\n" : "");
}

const ComparedRun* Journal::find(const std::string& file, const std::string& solver,
                                 std::uint64_t seed) const {
    const auto found = std::ranges::find_if(earlier_, [&](const ComparedRun& run) {
        return run.result.seed == seed && run.result.solver == solver && run.file == file;
    });
    return found != earlier_.end() ? &*found : nullptr;
}

void Journal::add(const ComparedRun& run) const {
    if (run.failure.empty() && run.result.stopped != Stopped::interrupted) {
        Json line{{"terms", terms_}};
        line.update(run.to_message());
        append(compact_json(line) + "\n");
    }
}

void Journal::append(const std::string& text) const {
    std::ofstream file(path_, std::ios::app);
    if (!(file << text << std::flush)) {
        throw Refusal(printable(path_.string()) + ": it cannot be written");
    }
}

}  // namespace circa::host
