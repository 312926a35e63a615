/// What a user asks to have read, and the files of it.
#pragma once

#include "core/loader/registry.hpp"
#include "io/formats/plugin_reader.hpp"
#include "io/text/option_values.hpp"

namespace circa::host {

/// The key of the file of points or clients. Any other file has its option's name as its key.
inline constexpr const char* main_file = "data";

/// The key of a plan's file, and the role of its column.
inline constexpr const char* plan_file = "plan";

struct RoadMemory;

struct InputRequest {
    ProblemEntry problem{};
    OptionValues options{};  ///< Those of the input, the shape and the problem; others are ignored.
    std::string path{};      ///< Of the main file, which --costs may stand in for.
    std::map<std::string, Source> in_memory{};  ///< In place of paths.
    bool has_baseline = false;  ///< The caller will call with_baseline(), if a rule waits for that.
    bool reads_roads_as_released =
        false;  ///< To verify a result that does not say how its network was read.
    ReadWatch watch{};
    std::shared_ptr<RoadMemory>
        road_memory{};  ///< Null unless several requests may share their network.
};

/// The options that say how to read any input.
std::vector<Option> reading_options();

/// What the options say about a plan: its "sheet", and its "column".
OptionValues plan_options(const OptionValues& options);

/// Opens a request's files, each with a built-in format or a plugin's reader.
class InputFiles {
public:
    InputFiles(InputRequest& request, Registry& registry);

    /// The format is empty if it names a plugin's reader.
    const ReadOptions& reading() const { return reading_; }

    const InputRequest& request() const { return request_; }
    bool has(const std::string& key) const;

    /// Call it once for each file, which may be standard input. With a `crs`, the file is read
    /// again, in that coordinate system.
    Source open(const std::string& key, const ReadWishes& wishes = {});
    bool can_reproject(const std::string& key) const { return reader_of(key).has_value(); }

    /// A source that is text, as a table. Refuses a matrix or a graph.
    Table as_table(const std::string& key, Source source);

    /// The same table in another coordinate system, if a plugin can read it so.
    std::optional<Table> reprojected(const std::string& key, const std::string& crs);

    /// Adds what the plugins' readers have said, and refuses a --sheet that no file took.
    void finish(ReadNotes& notes) const;

private:
    std::string path_of(const std::string& key) const;
    std::optional<ReaderEntry> reader_of(const std::string& key) const;

    Source read_with(const ReaderEntry& reader, const std::string& key, ReadWishes wishes);
    void warn_of_shared_sheet(const std::string& key, const std::string& sheet);

    InputRequest& request_;
    Registry& registry_;
    ReadOptions reading_;
    std::optional<ReaderEntry> chosen_reader_;
    std::vector<std::string> warnings_;
    /// For each path and sheet that a plugin has read, the key of the first file.
    std::map<std::pair<std::string, std::string>, std::string> sheets_read_;
};

}  // namespace circa::host
