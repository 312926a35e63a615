/// Matrix Market's coordinate format, read as an undirected graph: each entry is an edge.
#include "core/text/strings.hpp"
#include "io/formats/readers.hpp"
#include "io/tables/limits.hpp"
#include "io/tables/scanner.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

void check_banner(Scanner banner) {
    const std::string text = lower_case(banner.rest());
    if (text.find("%matrixmarket") == std::string::npos) {
        return;  // Some collections leave it out.
    }
    for (const char* kind : {"array", "complex", "skew-symmetric"}) {
        if (text.find(kind) != std::string::npos) {
            banner.refuse(
                fmt::format("a graph needs a coordinate matrix of pattern, integer or "
                            "real entries, but this one is {}",
                            kind));
        }
    }
}

}  // namespace

Space read_mtx(const TextFile& file) {
    Scanner scanner(file);
    check_banner(Scanner(file).next_line());
    std::optional<Scanner> header = scanner.next_content_line('%');
    if (!header) {
        file.refuse(0, "it holds no data");
    }
    EdgeList list{header->integer("the number of rows", 1, limits::points), {}};
    if (header->integer("the number of columns", 1, limits::points) != list.vertex_count) {
        header->refuse("the matrix of a graph must be square");
    }
    const Index promised = header->integer("the number of entries", 0, INT32_MAX);
    header->expect_end("the sizes");
    std::optional<bool> has_lengths;
    while (std::optional<Scanner> line = scanner.next_content_line('%')) {
        Edge edge{line->vertex(list.vertex_count), line->vertex(list.vertex_count)};
        has_lengths = has_lengths.value_or(!line->done());
        if (*has_lengths) {
            edge.length = line->number("a length");
        }
        line->expect_end("the entry");
        list.edges.push_back(edge);
    }
    if (size_of(list.edges) != promised) {
        header->refuse(fmt::format("the header promises {} entries, but the file has {}", promised,
                                   list.edges.size()));
    }
    return {.data = std::move(list)};
}

}  // namespace circa::host
