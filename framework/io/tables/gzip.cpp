#include "io/tables/gzip.hpp"

#include "io/tables/limits.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <memory>

namespace circa::host {

void unpack_gzip(TextFile& file) {
    constexpr std::string_view magic = "\x1f\x8b";
    if (!file.text.starts_with(magic)) {
        return;
    }
    z_stream stream{};
    constexpr int with_gzip_header = 16 + MAX_WBITS;
    if (inflateInit2(&stream, with_gzip_header) != Z_OK) {
        throw std::bad_alloc();
    }
    const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
    stream.next_in = reinterpret_cast<Bytef*>(file.text.data());
    stream.avail_in = static_cast<uInt>(file.text.size());
    std::string text;
    std::array<char, 1U << 16U> buffer{};
    for (bool more = true; more;) {
        stream.next_out = reinterpret_cast<Bytef*>(buffer.data());
        stream.avail_out = buffer.size();
        const int code = inflate(&stream, Z_NO_FLUSH);
        if (code != Z_OK && code != Z_STREAM_END) {
            file.refuse(0, "this gzip file is damaged or cut short");
        }
        const std::size_t count = buffer.size() - stream.avail_out;
        if (text.size() + count > limits::file_bytes) {
            file.refuse(0, fmt::format("unpacked, it is larger than the limit of {} GiB",
                                       limits::file_bytes >> 30U));
        }
        text.append(buffer.data(), count);
        if (code == Z_STREAM_END) {  // Files that were joined have several members.
            more = std::string_view(file.text)
                       .substr(file.text.size() - stream.avail_in)
                       .starts_with(magic);
            inflateReset(&stream);
        }
    }
    file.text = std::move(text);
}

}  // namespace circa::host
