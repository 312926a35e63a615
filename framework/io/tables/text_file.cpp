#include "io/tables/text_file.hpp"

#include "core/text/strings.hpp"
#include "io/tables/gzip.hpp"
#include "io/tables/limits.hpp"

#include <fmt/format.h>
#include <iconv.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

namespace circa::host {
namespace {

using namespace std::string_view_literals;

/// The bytes as UTF-8, or nothing if they are not in that encoding.
std::optional<std::string> converted(std::string_view bytes, const char* encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        return std::nullopt;
    }
    const std::unique_ptr<void, int (*)(iconv_t)> closer(converter, iconv_close);
    std::string text;
    std::array<char, 1U << 16U> buffer{};
    char* in = const_cast<char*>(bytes.data());
    for (std::size_t in_left = bytes.size(); in_left > 0;) {
        char* out = buffer.data();
        std::size_t room = buffer.size();
        if (iconv(converter, &in, &in_left, &out, &room) == SIZE_MAX && errno != E2BIG) {
            return std::nullopt;
        }
        text.append(buffer.data(), out);
    }
    return text;
}

/// The encoding that a byte-order mark, or the zero bytes of ASCII letters, give away.
const char* wide_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xff\xfe\0\0"sv) || bytes.starts_with("\0\0\xfe\xff"sv)) {
        return "UTF-32";
    }
    if (bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff")) {
        return "UTF-16";
    }
    if (bytes.size() >= 4 && (bytes[0] == 0) != (bytes[1] == 0)) {
        return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
    }
    return nullptr;
}

void refuse_binary_formats(const TextFile& file) {
    if (file.text.starts_with("PK\x03\x04") || file.text.starts_with("\xd0\xcf\x11\xe0")) {
        file.refuse(0,
                    "this is a workbook or a zip archive; a workbook needs to be a file that ends "
                    "in .xlsx or .ods, and an archive needs to be unpacked");
    }
    if (file.text.starts_with("SQLite format 3") || file.text.starts_with("\0\0\x27\x0a"sv)) {
        file.refuse(0, fmt::format("this is a GeoPackage or a Shapefile. For .gpkg and .shp, {}",
                                   gis_advice));
    }
}

/// Padding may follow the last line, but a NUL inside a line would cut the data short unseen.
void cut_at_padding(TextFile& file) {
    const std::size_t end = std::min(file.text.find('\0'), file.text.find('\x1a'));
    if (end == std::string::npos) {
        return;
    }
    const std::size_t run = file.text.find_first_not_of("\0\x1a"sv, end);
    constexpr std::size_t shortest_padding = 8;
    if (run != std::string::npos && run - end < shortest_padding &&
        !trim(std::string_view(file.text).substr(run)).empty()) {
        const std::string_view before = std::string_view(file.text).substr(0, end);
        file.refuse(1 + std::ranges::count(before, '\n'),
                    "a control byte; this is not a text file");
    }
    file.text.resize(end);
}

void unify_line_ends(std::string& text) {
    if (text.find('\r') == std::string::npos) {
        return;
    }
    std::size_t length = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] != '\r' || text[i + 1] != '\n') {
            text[length++] = text[i] == '\r' ? '\n' : text[i];
        }
    }
    text.resize(length);
}

bool is_utf8(std::string_view bytes) {
    unsigned char seen = 0;
    for (const unsigned char byte : bytes) {
        seen |= byte;
    }
    return seen < 0x80U || converted(bytes, "UTF-8").has_value();
}

}  // namespace

void TextFile::refuse(std::int64_t line, std::string_view cause) const {
    const std::string place = line > 0 ? fmt::format(", {} {}", unit, line) : "";
    throw Refusal(fmt::format("{}{}: {}", printable(name), place, cause));
}

TextFile decode_text(std::string name, std::string bytes) {
    TextFile file{std::move(name), std::move(bytes)};
    const auto convert_from = [&](const char* encoding) {
        std::optional<std::string> text = converted(file.text, encoding);
        if (!text) {
            file.refuse(0, "this is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8");
        }
        file.text = std::move(*text);
    };
    unpack_gzip(file);
    refuse_binary_formats(file);
    if (const char* encoding = wide_encoding(file.text)) {
        convert_from(encoding);
    }
    cut_at_padding(file);
    while (file.text.starts_with("\xef\xbb\xbf")) {
        file.text.erase(0, 3);
    }
    if (!is_utf8(file.text)) {
        convert_from("WINDOWS-1252");
    }
    unify_line_ends(file.text);
    return file;
}

std::string extension_of(const std::string& path) {
    const std::filesystem::path name = lower_case(path);
    return (name.extension() == ".gz" ? name.stem() : name).extension().string();
}

TextFile read_text(const std::string& path) {
    const bool piped = path == "-";
    TextFile file{piped ? "standard input" : path, {}};
    const auto refuse_with_errno = [&] {
        file.refuse(0, "cannot read it: " + std::generic_category().message(errno));
    };
    const auto check_size = [&](std::size_t bytes) {
        if (bytes > limits::file_bytes) {
            file.refuse(
                0, fmt::format("it is larger than the limit of {} GiB", limits::file_bytes >> 30U));
        }
    };
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(
        piped ? nullptr : std::fopen(path.c_str(), "rb"), std::fclose);
    std::FILE* stream = piped ? stdin : opened.get();
    if (stream == nullptr) {
        refuse_with_errno();
    }
    if (struct stat status{}; fstat(fileno(stream), &status) == 0 && S_ISREG(status.st_mode)) {
        check_size(status.st_size);
        file.text.reserve(status.st_size);
    }
    std::array<char, 1U << 16U> buffer{};
    while (std::feof(stream) == 0) {
        const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), stream);
        if (std::ferror(stream) != 0) {
            refuse_with_errno();
        }
        check_size(file.text.size() + count);
        file.text.append(buffer.data(), count);
    }
    return decode_text(std::move(file.name), std::move(file.text));
}

}  // namespace circa::host
