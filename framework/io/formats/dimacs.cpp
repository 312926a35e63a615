/// DIMACS graphs: "p edge vertices edges", then "e u v [length]" or "a u v length" per edge.
#include "core/text/strings.hpp"
#include "io/formats/readers.hpp"
#include "io/tables/limits.hpp"
#include "io/tables/scanner.hpp"

#include <fmt/format.h>

namespace circa::host {

Space read_dimacs(const TextFile& file) {
    Scanner scanner(file);
    std::optional<Scanner> header = scanner.next_content_line('c');
    if (!header) {
        file.refuse(0, "it holds no data");
    }
    if (header->word("the problem line") != "p") {
        header->refuse("expected the problem line, \"p edge VERTICES EDGES\"");
    }
    header->word("the kind of problem");
    EdgeList list{header->integer("the number of vertices", 1, limits::points), {}};
    const std::int64_t promised = header->integer("the number of edges", 0, INT32_MAX);
    while (std::optional<Scanner> line = scanner.next_content_line('c')) {
        const std::string_view kind = line->word("a line");
        if (kind == "e" || kind == "a") {
            list.edges.push_back({line->vertex(list.vertex_count), line->vertex(list.vertex_count),
                                  line->done() ? 1 : line->number("a length")});
            line->expect_end("the edge");
        } else if (kind != "n") {  // A vertex weight, which circa has no use for.
            line->refuse(fmt::format("expected an edge, \"e U V\", but found {}", in_quotes(kind)));
        }
    }
    // Public files may list an edge from both ends and count it once. One with fewer lines than it
    // promises cannot be told from one that was cut short.
    const std::int64_t found = std::ssize(list.edges);
    if (found != promised && found != 2 * promised) {
        header->refuse(
            fmt::format("the header promises {} edges, but the file has {}", promised, found));
    }
    return {.data = std::move(list)};
}

}  // namespace circa::host
