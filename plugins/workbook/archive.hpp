/// A zip archive of XML parts. A part is parsed while it is unpacked, and never stands in memory.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

struct zip;

namespace circa::workbook {

/// An opening tag. Its names have no prefix, since each program chooses its own.
struct Tag {
    std::string_view name;
    const char** attributes;  ///< Name, value, name, value, ..., null.

    /// The first attribute of that name; empty if there is none.
    std::string_view operator[](std::string_view attribute) const;

    /// Whether any attribute of that name has the value.
    bool has(std::string_view attribute, std::string_view value) const;

    bool is_set(std::string_view attribute) const {
        return has(attribute, "1") || has(attribute, "true");
    }

    /// A whole number from `least` up. Refuses any other text.
    std::optional<std::int64_t> count(std::string_view attribute, std::int64_t least) const;
};

/// Takes the events of one part. Any of its functions may throw.
class XmlHandler {
public:
    virtual ~XmlHandler() = default;
    virtual void open(const Tag& tag) = 0;
    virtual void close(std::string_view /*name*/) {}
    virtual void text(std::string_view /*piece*/) {}

    /// Whether the rest of the part is not needed.
    virtual bool has_enough() const { return false; }
};

/// Every function throws a Refusal for a file that is damaged or beyond a limit.
class Archive {
public:
    static Archive of_file(const std::string& path);

    /// It borrows the bytes.
    static Archive of_bytes(std::string_view bytes);

    bool has(const std::string& part) const;
    void parse(const std::string& part, XmlHandler& handler) const;

private:
    explicit Archive(zip* opened);

    std::shared_ptr<zip> zip_;
};

[[noreturn]] void refuse_as_damaged(std::string_view cause);

/// The whole text as a number of at least 0.
std::optional<std::int64_t> whole_number(std::string_view text);

/// Refuses a cell that grows beyond the limit.
void append_to_cell(std::string& cell, std::string_view piece);

}  // namespace circa::workbook
