#include "io/formats/plugin_reader.hpp"

#include "core/text/strings.hpp"
#include "io/formats/readers.hpp"
#include "io/tables/limits.hpp"
#include "io/text/escape.hpp"

#include <fmt/format.h>
#include <cmath>

namespace circa::host {
namespace {

std::vector<std::string> copied_texts(const char* const* texts, std::size_t count) {
    std::vector<std::string> copy;
    for (const char* text : std::span(texts, texts != nullptr ? count : 0)) {
        copy.emplace_back(text != nullptr ? text : "");
    }
    return copy;
}

/// The host's side of a circa_read_sink. It trusts the reader as little as a file.
class Collector {
public:
    Collector(const std::string& path, const ReadWishes& wishes, std::vector<std::string>& warnings)
        : file_{path, ""}, wishes_(wishes), warnings_(warnings) {}

    circa_read_sink sink() {
        return {.struct_size = sizeof(circa_read_sink),
                .self = this,
                .table = checked<&Collector::start_table>,
                .row = checked<&Collector::add_row>,
                .matrix = checked<&Collector::set_matrix>,
                .graph = checked<&Collector::set_graph>,
                .warn = [](void* self, const char* text) { checked<&Collector::warn>(self, text); },
                .roads = checked<&Collector::set_roads>,
                .may_go_on = checked<&Collector::ask_watch>};
    }

    /// Throws what made a call fail, which says more than the reader's echo of it.
    void rethrow() const {
        if (failure_) {
            std::rethrow_exception(failure_);
        }
    }

    Source finish() && {
        if (space_) {
            return std::move(*space_);
        }
        if (streets_) {
            return std::move(*streets_);
        }
        if (rows_ == 0) {
            file_.refuse(0, "it holds no data");
        }
        if (grid_) {
            return Table(std::move(*grid_), std::move(names_), crs_);
        }
        return std::move(file_);
    }

private:
    template <auto Method, class... Arguments>
    static circa_code checked(void* self, Arguments... arguments) {
        auto& collector = *static_cast<Collector*>(self);
        try {
            (collector.*Method)(arguments...);
            return CIRCA_OK;
        } catch (...) {
            collector.failure_ = collector.failure_ ? collector.failure_ : std::current_exception();
            return CIRCA_REFUSED;
        }
    }

    void start(std::int64_t size, std::int64_t most, const char* what) {
        if (std::exchange(started_, true)) {
            throw Fault("its reader gave more than one table, matrix or graph");
        }
        if (size < 0 || size > most) {
            file_.refuse(0, fmt::format("it has {} {}, but the limit is {}", size, what, most));
        }
    }

    void start_table(const char* const* names, std::size_t count, const char* crs,
                     const char* unit) {
        start(static_cast<std::int64_t>(count), limits::columns, "columns");
        file_.unit = unit != nullptr ? unit : "row";
        file_.delimiter = ',';
        names_ = copied_texts(names, count);
        crs_ = crs != nullptr ? crs : "";
        if (!names_.empty()) {
            grid_.emplace(file_);
        }
    }

    void add_row(const char* const* given, std::size_t count, std::int64_t number) {
        if (file_.delimiter == 0) {
            throw Fault("its reader gave a row without a table");
        }
        const std::vector<std::string> cells = copied_texts(given, count);
        if (number > limits::points ||
            (grid_ ? grid_->file() : file_).text.size() > limits::file_bytes) {
            file_.refuse(0, fmt::format("it is larger than the limit of {} rows and {} GiB",
                                        limits::points, limits::file_bytes >> 30U));
        }
        if (grid_) {
            grid_->add_row(cells, std::max<std::int64_t>(number, 0));
            ++rows_;
            return;
        }
        // Empty lines keep each row at its own number, for messages.
        file_.text.append(std::max<std::int64_t>(0, number - 1 - rows_), '\n');
        file_.text += cells.empty() ? "\n" : csv_line(cells);
        rows_ = std::max(number, rows_ + 1);
    }

    void require_length(double value, const std::string& place, bool may_be_infinite) const {
        if (!is_usable(value, Sign::not_negative) && !(may_be_infinite && value == infinity)) {
            file_.refuse(0, place + ": " + why_unusable(value, brief(value), "a distance"));
        }
    }

    void set_matrix(Index size, const double* values, const char* const* ids) {
        start(size == 0 ? -1 : size, limits::matrix_side, "rows");
        DistanceMatrix matrix{{values, values + std::int64_t{size} * size}, size};
        for (Index from = 0; from < size; ++from) {
            for (Index to = 0; to < size; ++to) {
                if (from != to && !is_usable(matrix.at(from, to), Sign::not_negative)) {
                    require_length(matrix.at(from, to),
                                   fmt::format("row {}, column {}", from + 1, to + 1), true);
                }
            }
        }
        std::vector<std::string> names = copied_texts(ids, size);
        check_components(file_, matrix, names);
        space_ = Space{std::move(matrix), std::move(names)};
    }

    void set_graph(Index size, const Index* ends, const double* lengths, std::size_t count,
                   const char* const* ids) {
        start(size == 0 ? -1 : size, limits::points, "vertices");
        EdgeList list{size, {}};
        for (std::size_t i = 0; i < count; ++i) {
            const Edge edge{ends[2 * i], ends[2 * i + 1], lengths != nullptr ? lengths[i] : 1};
            if (std::min(edge.a, edge.b) < 0 || std::max(edge.a, edge.b) >= size) {
                file_.refuse(0, fmt::format("edge {} has an end that is no vertex", i + 1));
            }
            if (!is_usable(edge.length, Sign::not_negative)) {
                require_length(edge.length, fmt::format("edge {}", i + 1), false);
            }
            list.edges.push_back(edge);
        }
        space_ = Space{std::move(list), copied_texts(ids, size)};
    }

    void set_roads(const circa_roads* given) {
        start(static_cast<std::int64_t>(given->vertex_count), limits::points, "vertices");
        if (!wishes_.lines) {
            file_.refuse(0, "it is a street map, which only --network takes");
        }
        if (given->segment_count == 0) {
            file_.refuse(0, "it has no road for this way of travel");
        }
        StreetMap map{{static_cast<Index>(given->vertex_count)},
                      {{given->places, given->places + 2 * given->vertex_count}, 2},
                      true,
                      given->profile,
                      given->credit};
        const auto is_speed = [](float speed) { return speed >= 0 && std::isfinite(speed); };
        for (const auto& [from, to, forward, backward, traits] :
             std::span(given->segments, given->segment_count)) {
            if (std::min(from, to) < 0 || std::max(from, to) >= map.graph.vertex_count ||
                !is_speed(forward) || !is_speed(backward)) {
                throw Fault("its reader gave a road without a vertex or a speed");
            }
            map.graph.roads.push_back({from, to, forward, backward, traits});
        }
        if (!std::ranges::all_of(map.vertices.values,
                                 [](double angle) { return std::abs(angle) <= 360; })) {
            throw Fault("its reader gave a place that is not in degrees");
        }
        streets_ = std::move(map);
    }

    void ask_watch() const { wishes_.watch("reading the roads"); }

    void warn(const char* text) {
        warnings_.push_back(printable(file_.name + ": " + (text != nullptr ? text : "")));
    }

    TextFile file_;
    const ReadWishes& wishes_;
    std::vector<std::string>& warnings_;
    bool started_ = false;
    std::int64_t rows_ = 0;
    std::vector<std::string> names_;
    std::string crs_;
    std::optional<Grid> grid_;
    std::optional<Space> space_;
    std::optional<StreetMap> streets_;
    std::exception_ptr failure_;
};

}  // namespace

Source read_with_plugin(const ReaderEntry& reader, const std::string& path,
                        const ReadWishes& wishes, std::vector<std::string>& warnings) {
    const TextFile named{path, ""};
    std::error_code error;
    const std::filesystem::path local = std::filesystem::canonical(path, error);
    if (error || !std::filesystem::is_regular_file(local, error)) {
        named.refuse(0,
                     "cannot read it: " + (error ? error.message() : "it is not a regular file"));
    }
    Collector collector(path, wishes, warnings);
    const circa_read_sink sink = collector.sink();
    // Not the canonical path: a link's own name has the extension, and its neighbours beside it.
    const std::string absolute = std::filesystem::absolute(path).string();
    std::vector<const char*> classes;
    std::vector<double> speeds;
    for (const auto& [name, speed] : wishes.speeds) {
        classes.push_back(name.c_str());
        speeds.push_back(speed);
    }
    const circa_read_request request{
        sizeof(request),    absolute.c_str(),     wishes.sheet.c_str(),
        wishes.crs.c_str(), wishes.lines ? 1 : 0, wishes.travel.c_str(),
        classes.data(),     speeds.data(),        speeds.size()};
    try {
        detail::checked([&](circa_message* why) {
            return reader.raw->read(reader.raw->self, &request, &sink, why);
        });
    } catch (const Refusal& refusal) {
        collector.rethrow();
        named.refuse(0, printable(refusal.what()));
    } catch (const Fault& fault) {
        collector.rethrow();
        throw Fault(fmt::format("the reader {} failed on {}: {}", reader.name, printable(path),
                                fault.what()));
    }
    collector.rethrow();
    return std::move(collector).finish();
}

}  // namespace circa::host
