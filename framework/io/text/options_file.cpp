#include "io/text/options_file.hpp"

#include "core/text/strings.hpp"

#include <boost/program_options.hpp>

#include <sstream>

namespace circa::host {
namespace {

/// Boost takes every # for a remark, but a title or an address may have one.
constexpr char hidden_hash = '\x01';

std::string without_remark(std::string line) {
    bool is_quoted = false;
    for (std::size_t i = 0; i < line.size(); ++i) {
        const auto is_blank = [&](std::size_t at) {
            return at >= line.size() || line[at] == ' ' || line[at] == '\t';
        };
        is_quoted = is_quoted != (line[i] == '"');
        if (line[i] == '#' && !is_quoted && (i == 0 || (is_blank(i - 1) && is_blank(i + 1)))) {
            line.resize(i);
        }
    }
    std::ranges::replace(line, '#', hidden_hash);
    return line;
}

std::string as_given(std::string value) {
    std::ranges::replace(value, hidden_hash, '#');
    const bool is_quoted =
        value.size() > 1 && value.find('"', 1) == value.size() - 1 && value.starts_with('"');
    return is_quoted ? value.substr(1, value.size() - 2) : value;
}

}  // namespace

std::vector<FileOption> parse_options_file(const TextFile& file) {
    namespace po = boost::program_options;
    const po::options_description any_name;
    std::vector<FileOption> options;
    std::int64_t number = 0;
    for (const std::string& given : split(file.text, '\n')) {
        ++number;
        std::string line = without_remark(given);
        line.erase(0, line.find_first_not_of('-'));
        if (trim(line).empty()) {
            continue;
        }
        const std::string_view name = trim(std::string_view(line).substr(0, line.find('=')));
        if (name.empty() || name.find_first_of(" \t[") != std::string_view::npos) {
            file.refuse(number, "expected NAME = VALUE, but found " + in_quotes(as_given(line)));
        }
        std::istringstream stream(line.find('=') == std::string::npos ? line + "=true" : line);
        for (const po::option& option : po::parse_config_file(stream, any_name, true).options) {
            options.push_back({option.string_key, as_given(option.value.at(0)), number});
            std::ranges::replace(options.back().name, '_', '-');
        }
    }
    return options;
}

}  // namespace circa::host
