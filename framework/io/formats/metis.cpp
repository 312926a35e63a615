/// METIS graphs: "vertices edges [flags [weights]]", then one line of neighbours per vertex.
#include "io/formats/readers.hpp"
#include "io/tables/limits.hpp"
#include "io/tables/scanner.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

struct MetisHeader {
    Index vertices = 0;
    Index edges = 0;
    Index leading_numbers = 0;  ///< A vertex's size and weights, which circa skips.
    bool has_lengths = false;
};

MetisHeader read_metis_header(Scanner line) {
    MetisHeader header{line.integer("the number of vertices", 1, limits::points),
                       line.integer("the number of edges", 0, INT32_MAX)};
    const Index flags = line.done() ? 0 : line.integer("the format flags", 0, 111);
    if (flags % 10 > 1 || flags / 10 % 10 > 1) {
        line.refuse("the format flags must be up to three digits, each 0 or 1");
    }
    const Index weights =
        line.done() ? 1 : line.integer("the number of vertex weights", 0, limits::columns);
    header.has_lengths = flags % 10 == 1;
    header.leading_numbers = flags / 100 + flags / 10 % 10 * weights;
    line.expect_end("the header");
    return header;
}

}  // namespace

Space read_metis(const TextFile& file) {
    Scanner scanner(file);
    const std::optional<Scanner> first = scanner.next_content_line('%');
    if (!first) {
        file.refuse(0, "it holds no data");
    }
    const MetisHeader header = read_metis_header(*first);
    EdgeList list{header.vertices, {}};
    // Editors strip the empty lines of isolated vertices from the end. The count of edges below
    // tells that apart from a file that was cut short.
    for (Index vertex = 0; vertex < header.vertices && scanner.has_line();) {
        Scanner line = scanner.next_line();
        if (line.peek().starts_with('%')) {
            continue;
        }
        for (Index skipped = 0; skipped < header.leading_numbers; ++skipped) {
            line.number("a vertex weight");
        }
        while (!line.done()) {
            list.edges.push_back({vertex, line.vertex(header.vertices),
                                  header.has_lengths ? line.number("a length") : 1});
        }
        ++vertex;
    }
    if (std::optional<Scanner> extra = scanner.next_content_line('%')) {
        extra->expect_end("the last vertex that the header promises");
    }
    const auto loops = std::ranges::count_if(list.edges, [](const Edge& e) { return e.a == e.b; });
    const std::int64_t missing = 2 * std::int64_t{header.edges} - std::ssize(list.edges);
    if (missing < -loops || missing > loops) {
        first->refuse(
            fmt::format("the header promises {} edges, each listed from both ends, but "
                        "the file lists {} ends",
                        header.edges, list.edges.size()));
    }
    return {.data = std::move(list)};
}

}  // namespace circa::host
