#include "workbook/archive.hpp"

#include "workbook/limits.hpp"

#include <expat.h>
#include <fmt/format.h>
#include <zip.h>
#include <circa/basics.hpp>

#include <array>
#include <charconv>
#include <fstream>
#include <vector>

namespace circa::workbook {
namespace {

std::string_view without_prefix(std::string_view name) {
    return name.substr(name.find(':') + 1);
}

/// `start` is the first bytes of the file.
[[noreturn]] void refuse_unopened(std::string_view start) {
    if (start.starts_with("PK")) {
        refuse_as_damaged("its zip archive cannot be opened; it may have been cut short");
    }
    throw Refusal(start.starts_with("\xd0\xcf\x11\xe0")
                      ? "it has a password, or is an old .xls; save it as .xlsx without one"
                      : "it is not a workbook; if it is text, give it the extension .csv");
}

[[noreturn]] void refuse_size() {
    throw Refusal(
        fmt::format("once unpacked, it is larger than the limit of {} GiB", limits::bytes >> 30U));
}

/// Expat, with the handler's exceptions carried around its C frames.
class Parser {
public:
    Parser(std::string part, XmlHandler& handler)
        : part_(std::move(part)),
          handler_(handler),
          expat_(XML_ParserCreate(nullptr), XML_ParserFree) {
        if (!expat_) {
            throw std::bad_alloc();
        }
        XML_SetUserData(expat_.get(), this);
        XML_SetElementHandler(expat_.get(), guarded<&Parser::open>, guarded<&Parser::close>);
        XML_SetCharacterDataHandler(expat_.get(), guarded<&Parser::text>);
        XML_SetStartDoctypeDeclHandler(expat_.get(), guarded<&Parser::refuse_entities>);
    }

    /// An empty piece ends the part.
    void feed(std::string_view piece) {
        const bool is_sound = XML_Parse(expat_.get(), piece.data(), static_cast<int>(piece.size()),
                                        piece.empty() ? 1 : 0) == XML_STATUS_OK;
        if (failure_) {
            std::rethrow_exception(failure_);
        }
        if (!is_sound && XML_GetErrorCode(expat_.get()) == XML_ERROR_NO_MEMORY) {
            throw std::bad_alloc();
        }
        if (!is_sound) {
            refuse(XML_ErrorString(XML_GetErrorCode(expat_.get())));
        }
        if ((bytes_since_event_ += std::ssize(piece)) > limits::cell_bytes) {
            refuse(fmt::format("a tag is longer than {} MiB", limits::cell_bytes >> 20U));
        }
    }

    [[noreturn]] void refuse(std::string_view cause) const {
        refuse_as_damaged(fmt::format("in its part {}: {}", part_, cause));
    }

private:
    template <auto Method, class... Arguments>
    static void guarded(void* self, Arguments... arguments) {
        auto& parser = *static_cast<Parser*>(self);
        parser.bytes_since_event_ = 0;
        try {
            if (!parser.failure_) {
                (parser.*Method)(arguments...);
            }
        } catch (...) {
            parser.failure_ = std::current_exception();
            XML_StopParser(parser.expat_.get(), XML_FALSE);
        }
    }

    void open(const char* name, const char** attributes) {
        if (++depth_ > limits::nesting) {
            refuse(fmt::format("it nests more than {} deep", limits::nesting));
        }
        handler_.open({without_prefix(name), attributes});
    }

    void close(const char* name) {
        --depth_;
        handler_.close(without_prefix(name));
    }

    void text(const char* piece, int length) { handler_.text({piece, piece + length}); }

    /// No workbook has any, and a few can expand to any size.
    void refuse_entities(const char* /*name*/, const char* /*system*/, const char* /*public_id*/,
                         int has_own_declarations) const {
        if (has_own_declarations != 0) {
            refuse("it declares XML entities");
        }
    }

    std::string part_;
    XmlHandler& handler_;
    std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> expat_;
    std::exception_ptr failure_;
    int depth_ = 0;
    std::int64_t bytes_since_event_ = 0;
};

}  // namespace

std::string_view Tag::operator[](std::string_view attribute) const {
    for (const char** pair = attributes; *pair != nullptr; pair += 2) {
        if (without_prefix(pair[0]) == attribute) {
            return pair[1];
        }
    }
    return {};
}

bool Tag::has(std::string_view attribute, std::string_view value) const {
    for (const char** pair = attributes; *pair != nullptr; pair += 2) {
        if (pair[1] == value && without_prefix(pair[0]) == attribute) {
            return true;
        }
    }
    return false;
}

std::optional<std::int64_t> Tag::count(std::string_view attribute, std::int64_t least) const {
    const std::string_view text = (*this)[attribute];
    const std::optional<std::int64_t> number = whole_number(text);
    if (!text.empty() && (!number || *number < least || *number > INT32_MAX)) {
        refuse_as_damaged(fmt::format("a {:.20} has {}=\"{:.20}\"", name, attribute, text));
    }
    return number;
}

Archive::Archive(zip* opened) : zip_(opened, zip_discard) {}

Archive Archive::of_file(const std::string& path) {
    zip* opened = zip_open(path.c_str(), ZIP_RDONLY, nullptr);
    if (opened == nullptr) {
        std::array<char, 4> start{};
        if (std::ifstream file(path, std::ios::binary); file) {
            file.read(start.data(), start.size());
            refuse_unopened({start.data(), start.size()});
        }
        throw Refusal("cannot read it: " + std::generic_category().message(errno));
    }
    return Archive(opened);
}

Archive Archive::of_bytes(std::string_view bytes) {
    zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
    zip* opened = zip_open_from_source(source, ZIP_RDONLY, nullptr);
    if (opened == nullptr) {
        zip_source_free(source);
        refuse_unopened(bytes);
    }
    return Archive(opened);
}

bool Archive::has(const std::string& part) const {
    return zip_name_locate(zip_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

void Archive::parse(const std::string& part, XmlHandler& handler) const {
    Parser parser(part, handler);
    zip_stat_t entry{};
    if (zip_stat(zip_.get(), part.c_str(), ZIP_FL_NOCASE, &entry) != 0) {
        refuse_as_damaged("it lacks the part " + part);
    }
    if (entry.size > limits::bytes) {
        refuse_size();
    }
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
        zip_fopen_index(zip_.get(), entry.index, 0), zip_fclose);
    if (!file) {
        parser.refuse(zip_strerror(zip_.get()));
    }
    std::vector<char> buffer(1U << 16U);
    // The size above is only what the archive claims.
    for (std::int64_t total = 0, count = 1; count > 0 && !handler.has_enough();) {
        if ((count = zip_fread(file.get(), buffer.data(), buffer.size())) < 0) {
            parser.refuse(zip_file_strerror(file.get()));
        }
        if ((total += count) > limits::bytes) {
            refuse_size();
        }
        parser.feed({buffer.data(), buffer.data() + count});
    }
}

void refuse_as_damaged(std::string_view cause) {
    throw Refusal(fmt::format("it is damaged: {}", cause));
}

std::optional<std::int64_t> whole_number(std::string_view text) {
    std::int64_t number = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
    return error == std::errc() && end == text.end() && number >= 0 ? std::optional(number)
                                                                    : std::nullopt;
}

void append_to_cell(std::string& cell, std::string_view piece) {
    if (std::ssize(cell) + std::ssize(piece) > limits::cell_bytes) {
        throw Refusal(
            fmt::format("a cell is longer than the limit of {} MiB", limits::cell_bytes >> 20U));
    }
    cell += piece;
}

}  // namespace circa::workbook
