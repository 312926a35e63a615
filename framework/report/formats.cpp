#include "report/formats.hpp"

#include "core/run/verify.hpp"
#include "core/text/strings.hpp"
#include "report/mps.hpp"
#include "report/page/page_html.hpp"
#include "report/picture/picture_svg.hpp"
#include "report/result_json.hpp"
#include "report/shapes/feature_writer.hpp"
#include "report/shapes/shape_reporting.hpp"
#include "report/sheets/result_sheets.hpp"
#include "report/sheets/xlsx.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

std::string rows_csv(const Input& input, const Result& result) {
    return csv_of(item_sheet("", input, result, RowsFor::csv), input.source->rows.get());
}

std::string result_workbook(const Input& input, const Result& result) {
    std::vector<Sheet> sheets = reporting_for(input.instance).sheets(input, result);
    sheets.insert(sheets.begin(), summary_sheet(input, result));
    return xlsx_of(sheets, input.presentation);
}

std::string program_mps(const Input& input, const Result& /*result*/) {
    return mps_text(input.problem.name, program_of(input.problem, input.instance));
}

struct ResultFormat {
    const char* extension;
    std::string (*write)(const Input&, const Result&);
};

constexpr std::array result_formats{
    ResultFormat{".json", result_json},       ResultFormat{".csv", rows_csv},
    ResultFormat{".geojson", result_geojson}, ResultFormat{".svg", picture_svg},
    ResultFormat{".html", page_html},         ResultFormat{".xlsx", result_workbook},
    ResultFormat{".mps", program_mps}};

}  // namespace

std::vector<std::string> result_extensions() {
    std::vector<std::string> extensions;
    std::ranges::transform(result_formats, std::back_inserter(extensions),
                           &ResultFormat::extension);
    return extensions;
}

std::string format_obstacle(const std::string& extension, const Input& input) {
    if (extension == sites_form && view_of(input.instance).capacity.empty()) {
        return "--sites-output is for the problems that choose sites";
    }
    if (extension == ".mps" && !has_program(input.problem)) {
        return input.problem.name + " has no program for a general solver";
    }
    if (extension == ".xlsx" && input.instance.size() > most_sheet_rows) {
        return "a sheet holds at most " + many(most_sheet_rows, "row") + "; .csv has no limit";
    }
    return extension == ".geojson" && input.source->places.size() == 0
               ? "GeoJSON needs two coordinates for each point; .svg and .html can project this "
                 "input"
               : "";
}

std::string format_loss(const std::string& extension, const Input& input, const Result& result) {
    std::vector<Index> idle;
    for (const OpenFacility& site : open_facilities(result)) {
        if (site.clients == 0 && !input.instance.facility().is_required(site.index)) {
            idle.push_back(site.index);
        }
    }
    if (extension != ".csv" || idle.empty()) {
        return "";
    }
    return fmt::format(
        "the CSV has a row for each client, so it cannot show that the idle site {} is open{}; to "
        "keep the whole plan, write it as .json too",
        in_quotes(input.instance.facility().facility_id(idle[0])),
        idle.size() > 1 ? fmt::format(", nor {} more", idle.size() - 1) : "");
}

std::string result_as(const std::string& extension, const Input& input, const Result& result) {
    if (extension == sites_form) {
        return csv_of(site_sheet(input, result, false), input.source->site_rows.get());
    }
    for (const ResultFormat& format : result_formats) {
        if (extension == format.extension) {
            return format.write(input, result);
        }
    }
    throw Refusal(unknown_name("extension", extension, result_extensions()));
}

std::string result_geojson(const Input& input, const Result& result) {
    if (const std::string obstacle = format_obstacle(".geojson", input); !obstacle.empty()) {
        throw Refusal(obstacle);
    }
    FeatureWriter features(*input.source);
    reporting_for(input.instance).add_features(input, result, features);
    return std::move(features).finish();
}

}  // namespace circa::host
