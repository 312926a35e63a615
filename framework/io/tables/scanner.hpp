#pragma once

#include "io/tables/numbers.hpp"
#include "io/tables/text_file.hpp"

namespace circa::host {

/// Reads words and numbers from a file, or from one line of it, and knows where it is. In the
/// methods, `what` names the expected item for a message: "a distance".
class Scanner {
public:
    explicit Scanner(const TextFile& file) : file_(&file), rest_(file.text) {}

    /// Whether only blanks are left.
    bool done();

    /// Whether there is another line, even an empty one.
    bool has_line() const { return !rest_.empty(); }

    /// A scanner over the rest of this line; this one moves on to the next.
    Scanner next_line();

    /// The same for the next line that is neither blank nor starts with `comment`, if any.
    std::optional<Scanner> next_content_line(char comment);

    std::int64_t line() const { return line_; }
    std::string_view rest() const { return rest_; }

    /// The next word, without taking it; empty at the end.
    std::string_view peek();
    std::string_view word(std::string_view what);
    double number(std::string_view what, Sign sign = Sign::not_negative);
    Index integer(std::string_view what, std::int64_t least, std::int64_t most);

    /// A vertex that the file counts from 1, counted from 0.
    Index vertex(Index vertex_count) { return integer("a vertex", 1, vertex_count) - 1; }

    /// Refuses a header that promises more words than the rest could hold.
    void expect_room_for(std::int64_t words) const;

    /// Refuses anything but blanks. `after` is like "the last edge".
    void expect_end(std::string_view after);

    [[noreturn]] void refuse(std::string_view cause) const { file_->refuse(line_, cause); }

private:
    const TextFile* file_;
    std::string_view rest_;
    std::int64_t line_ = 1;
    bool one_line_ = false;
};

}  // namespace circa::host
