#pragma once

#include <circa/basics.hpp>

#include <string>
#include <string_view>

namespace circa::host {

/// For messages about a file that only the optional plugin reads.
inline constexpr const char* gis_advice =
    "circa needs its plugin gis: install GDAL (libgdal-dev on Debian), and build circa again";

/// A whole file as UTF-8, with "\n" line ends.
struct TextFile {
    std::string name;  ///< For messages.
    std::string text;
    std::string unit = "line";  ///< What messages count: lines, or the features of GeoJSON.
    char delimiter = 0;  ///< Set if a program made the text, so that no dialect applies to it.
    int first_line = 1;  ///< 0 if that program put a header above the file's own records.

    /// Throws a Refusal that names the file, and the line unless it is 0.
    [[noreturn]] void refuse(std::int64_t line, std::string_view cause) const;
};

/// Unpacks gzip, decodes UTF-8, UTF-16 or Windows-1252, and refuses workbooks and archives. A NUL
/// or ^Z ends the text, as it does in some old benchmark files.
TextFile decode_text(std::string name, std::string bytes);

/// In lower case, with its dot, and without a .gz after it.
std::string extension_of(const std::string& path);

/// Reads and decodes a file, or standard input if the path is "-".
TextFile read_text(const std::string& path);

}  // namespace circa::host
