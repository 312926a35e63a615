/// TSPLIB95 (Reinelt 1995): "KEY: value" lines, then sections of numbers.
#include "core/text/strings.hpp"
#include "io/formats/readers.hpp"
#include "io/tables/limits.hpp"
#include "io/tables/scanner.hpp"

#include <fmt/format.h>

#include <map>

namespace circa::host {
namespace {

struct CoordinateType {
    Formula formula;
    Index dimension;
};

/// Which cells of each row an explicit layout lists. A layout by columns is the mirror image of
/// one by rows, and the matrix is symmetric.
struct Triangles {
    bool below;
    bool diagonal;
    bool above;
};

template <class Value>
Value look_up(const std::map<std::string, Value>& choices, const char* key, const std::string& name,
              const Scanner& scanner) {
    if (name.empty()) {
        scanner.refuse(fmt::format("{} must come before the data", key));
    }
    std::vector<std::string> names;
    for (const auto& [known, value] : choices) {
        if (lower_case(known) == lower_case(name)) {
            return value;
        }
        names.push_back(known);
    }
    scanner.refuse(unknown_name(key, name, names));
}

class TsplibParser {
public:
    explicit TsplibParser(const TextFile& file) : scanner_(file) {}

    Space parse() {
        std::optional<Space> space;
        while (!scanner_.done()) {
            Scanner line = scanner_.next_line();
            const std::string_view text = line.rest();
            const std::size_t end = std::min(text.find_first_of(": \t"), text.size());
            const std::string key = lower_case(text.substr(0, end));
            if (key == "eof") {
                break;
            }
            if (key == "node_coord_section" && !is_explicit()) {
                space = read_coordinates();
            } else if (key == "edge_weight_section") {
                space = read_weights();
            } else if (key.ends_with("_section")) {
                skip_numbers();
            } else if (parse_real(key)) {
                line.refuse(space ? "more data than DIMENSION promises"
                                  : "numbers outside any section");
            } else {
                std::string_view value = trim(text.substr(end));
                value = trim(value.substr(value.starts_with(':') ? 1 : 0));
                remember(key, value, line);
            }
        }
        if (!space) {
            scanner_.refuse(fmt::format(
                "there is no {}", is_explicit() ? "EDGE_WEIGHT_SECTION" : "NODE_COORD_SECTION"));
        }
        return std::move(*space);
    }

private:
    bool is_explicit() const { return lower_case(weight_type_) == "explicit"; }

    void remember(const std::string& key, std::string_view value, const Scanner& line) {
        if (key == "dimension") {
            const std::int64_t size = parse_integer(value).value_or(0);
            if (size < 1 || size > limits::points) {
                line.refuse(fmt::format("DIMENSION must be from 1 to {}, but is {}", limits::points,
                                        in_quotes(value)));
            }
            size_ = static_cast<Index>(size);
        } else if (key == "edge_weight_type") {
            weight_type_ = value;
        } else if (key == "edge_weight_format") {
            weight_format_ = value;
        }
    }

    void skip_numbers() {
        while (parse_real(scanner_.peek())) {
            scanner_.next_line();
        }
    }

    void require_size() const {
        if (size_ == 0) {
            scanner_.refuse("DIMENSION must come before the data");
        }
    }

    Space read_coordinates() {
        using enum Formula;
        static const std::map<std::string, CoordinateType> types{
            {"EUC_2D", {rounded_euclidean, 2}}, {"EUC_3D", {rounded_euclidean, 3}},
            {"MAN_2D", {rounded_manhattan, 2}}, {"MAN_3D", {rounded_manhattan, 3}},
            {"MAX_2D", {rounded_chebyshev, 2}}, {"MAX_3D", {rounded_chebyshev, 3}},
            {"CEIL_2D", {ceiled_euclidean, 2}}, {"ATT", {pseudo_euclidean, 2}},
            {"GEO", {geographical, 2}}};
        require_size();
        const CoordinateType type = look_up(types, "EDGE_WEIGHT_TYPE", weight_type_, scanner_);
        PointSet points{{}, type.dimension};
        std::vector<std::string> ids;
        for (Index point = 0; point < size_; ++point) {
            if (scanner_.done() || lower_case(scanner_.peek()) == "eof") {
                scanner_.refuse(
                    fmt::format("DIMENSION promises {} points, but there are {}", size_, point));
            }
            Scanner line = scanner_.next_line();
            ids.push_back(std::to_string(line.integer("the point's number", 0, INT32_MAX)));
            for (Index axis = 0; axis < type.dimension; ++axis) {
                points.values.push_back(line.number("a coordinate", Sign::any));
            }
            line.expect_end("the coordinates");
        }
        return {.data = std::move(points), .ids = std::move(ids), .formula = type.formula};
    }

    Space read_weights() {
        static const std::map<std::string, Triangles> layouts{
            {"FULL_MATRIX", {true, true, true}},     {"UPPER_ROW", {false, false, true}},
            {"LOWER_COL", {false, false, true}},     {"LOWER_ROW", {true, false, false}},
            {"UPPER_COL", {true, false, false}},     {"UPPER_DIAG_ROW", {false, true, true}},
            {"LOWER_DIAG_COL", {false, true, true}}, {"LOWER_DIAG_ROW", {true, true, false}},
            {"UPPER_DIAG_COL", {true, true, false}}};
        require_size();
        const Triangles listed = look_up(layouts, "EDGE_WEIGHT_FORMAT", weight_format_, scanner_);
        if (size_ > limits::matrix_side) {
            scanner_.refuse(fmt::format("a matrix may have at most {} rows", limits::matrix_side));
        }
        const std::int64_t size = size_;
        scanner_.expect_room_for(size * (size - 1) / (listed.above && listed.below ? 1 : 2));
        DistanceMatrix matrix{std::vector<double>(size * size), size_};
        for (Index from = 0; from < size_; ++from) {
            for (Index to = 0; to < size_; ++to) {
                if (to == from && listed.diagonal) {
                    scanner_.number("the diagonal", Sign::any);
                } else if ((to < from && listed.below) || (to > from && listed.above)) {
                    matrix.at(from, to) = scanner_.number("a distance");
                    if (listed.above != listed.below) {
                        matrix.at(to, from) = matrix.at(from, to);
                    }
                }
            }
        }
        return {.data = std::move(matrix)};
    }

    Scanner scanner_;
    Index size_ = 0;
    std::string weight_type_;
    std::string weight_format_;
};

}  // namespace

Space read_tsplib(const TextFile& file) {
    return TsplibParser(file).parse();
}

}  // namespace circa::host
