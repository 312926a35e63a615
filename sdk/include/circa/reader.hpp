/// Writing a reader; ext/readers.h documents each field and call.
#pragma once

#include <circa/ext/readers.h>
#include <circa/lists.hpp>

#include <functional>
#include <map>

namespace circa {

struct ReadRequest {
    std::string path{};
    std::string sheet{};
    std::string crs{};
    bool wants_lines = false;
    std::string travel{};
    std::map<std::string, double> speeds{};  ///< By class of road.

    static ReadRequest from_abi(const circa_read_request& raw) {
        ReadRequest request{raw.path, raw.sheet, raw.crs, raw.wants_lines != 0};
        if (CIRCA_HAS_FIELD(&raw, circa_read_request, speed_count)) {
            request.travel = raw.travel;
            for (std::size_t i = 0; i < raw.speed_count; ++i) {
                request.speeds[raw.road_classes[i]] = raw.speeds[i];
            }
        }
        return request;
    }
};

using RoadSegment = circa_road_segment;

/// As circa_roads defines them.
struct Roads {
    std::vector<double> places{};
    std::vector<RoadSegment> segments{};
    std::string profile{};
    std::string credit{};
};

/// Where a reader puts what it reads. A call throws a Refusal if the host does not take the data.
class ReadSink {
public:
    using Texts = std::vector<std::string>;

    explicit ReadSink(const circa_read_sink& raw) : raw_(&raw) {}

    /// Without names, the host looks for the header among the rows.
    void table(const Texts& names, const std::string& crs = "", const char* unit = "row") const {
        require(raw_->table(raw_->self, detail::name_list(names).data(), names.size(), crs.c_str(),
                            unit));
    }

    void row(const Texts& cells, std::int64_t number) const {
        require(raw_->row(raw_->self, detail::name_list(cells).data(), cells.size(), number));
    }

    void matrix(Index size, std::span<const double> values, const Texts& ids = {}) const {
        require_sizes(std::ssize(values) == std::int64_t{size} * size, size, ids);
        require(raw_->matrix(raw_->self, size, values.data(),
                             ids.empty() ? nullptr : detail::name_list(ids).data()));
    }

    /// `ends` has two entries for each edge. Without `lengths`, each has the length 1.
    void graph(Index size, std::span<const Index> ends, std::span<const double> lengths = {},
               const Texts& ids = {}) const {
        require_sizes(lengths.empty() || 2 * lengths.size() == ends.size(), size, ids);
        require(raw_->graph(raw_->self, size, ends.data(),
                            lengths.empty() ? nullptr : lengths.data(), ends.size() / 2,
                            ids.empty() ? nullptr : detail::name_list(ids).data()));
    }

    void roads(const Roads& given) const {
        if (!CIRCA_HAS_FIELD(raw_, circa_read_sink, roads)) {
            throw Fault("it needs a newer circa");
        }
        const circa_roads raw{sizeof(circa_roads),   given.places.data(),   given.places.size() / 2,
                              given.segments.data(), given.segments.size(), given.profile.c_str(),
                              given.credit.c_str()};
        require(raw_->roads(raw_->self, &raw));
    }

    void warn(const std::string& text) const { raw_->warn(raw_->self, text.c_str()); }

    /// Throws once the time is up, or the user has interrupted.
    void stop_if_asked() const {
        if (CIRCA_HAS_FIELD(raw_, circa_read_sink, may_go_on)) {
            require(raw_->may_go_on(raw_->self));
        }
    }

private:
    static void require(circa_code code) {
        if (code != CIRCA_OK) {
            throw Refusal("the host did not take the data");
        }
    }

    static void require_sizes(bool values_fit, Index size, const Texts& ids) {
        if (!values_fit || (!ids.empty() && size_of(ids) != size)) {
            throw Fault("it passed lists whose lengths do not fit");
        }
    }

    const circa_read_sink* raw_;
};

/// A reader, as circa_reader defines it. `read` throws a Refusal for a bad file.
struct ReaderType {
    std::string name{};
    std::string summary{};
    std::vector<std::string> extensions{};
    std::function<void(const ReadRequest&, const ReadSink&)> read{};
};

namespace detail {

/// A ReaderType as a circa_reader. It points into itself, so it never moves.
class ExportedReader {
public:
    explicit ExportedReader(ReaderType type)
        : type_(std::move(type)),
          extensions_(name_list(type_.extensions)),
          raw_{sizeof(circa_reader), &type_,
               type_.name.c_str(),   type_.summary.c_str(),
               extensions_.data(),   type_.read ? read : nullptr} {}
    ExportedReader(const ExportedReader&) = delete;
    ExportedReader& operator=(const ExportedReader&) = delete;

    const circa_reader* abi() const { return &raw_; }

private:
    static circa_code read(void* self, const circa_read_request* request,
                           const circa_read_sink* sink, circa_message* why) {
        return guarded(why, [&] {
            static_cast<ReaderType*>(self)->read(ReadRequest::from_abi(*request), ReadSink(*sink));
        });
    }

    ReaderType type_;
    std::vector<const char*> extensions_;
    circa_reader raw_;
};

}  // namespace detail
}  // namespace circa
